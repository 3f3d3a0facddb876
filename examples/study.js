// How many bits of phase resolution does the surface need? A study on worker threads, kept in a folder.
// Run it twice: the second run finds every trial done.
import { writeFileSync } from 'node:fs';
import { sweepChart } from 'irs-urllc/plot';
import { runStudy } from 'irs-urllc/study';

const study = {
  scenario: { subcarriers: 8, antennas: 2, elements: 16 },
  sweep: { parameter: 'phaseBits', values: [1, 2, 3] },
  schemes: ['proposed', 'random-phases'],
  trials: 6,
};

const result = await runStudy(study, { workers: 2, out: 'phase-bits' });
console.table(result.summary);
writeFileSync('phase-bits/chart.svg', await sweepChart(result, { title: 'Phase resolution' }));
