// Large networks beside the released main, and on two threads beside one.
import * as now from 'irs-urllc';
import { releasedLibrary } from '../support/released.js';
import { percent, printTable, target } from './report.js';

const released = await releasedLibrary();

const LARGE = {
  'Q = 3, K = 8, N = 4, L = 64, M = 128': {
    stations: 3,
    users: 8,
    antennas: 4,
    subcarriers: 64,
    elements: 128,
  },
  'Q = 4, K = 16, N = 8, L = 64, M = 256': {
    stations: 4,
    users: 16,
    antennas: 8,
    subcarriers: 64,
    elements: 256,
  },
};

async function run(library, scenario, options = {}) {
  const problem = library.paperScenario(scenario);
  const began = performance.now();
  const { status, objectiveBits } = await library.solveIrsUrllcAsync(problem, options);
  return { seconds: (performance.now() - began) / 1000, bits: status === 'feasible' ? objectiveBits : 0 };
}

for (const library of [released, now]) await run(library, {});
const rows = [];
for (const [problem, scenario] of Object.entries(LARGE)) {
  const [before, one, two] = [
    await run(released, scenario),
    await run(now, scenario),
    await run(now, scenario, { workers: 2 }),
  ];
  target(`${problem}: speed over the released main`, before.seconds / one.seconds, '>=', 5);
  target(`${problem}: share of its bits`, one.bits / before.bits, '>=', 0.995);
  target(`${problem}: two threads over one`, one.seconds / two.seconds, '>=', 1.6);
  rows.push({
    problem,
    'released, s': before.seconds.toFixed(1),
    'one thread, s': one.seconds.toFixed(1),
    'two threads, s': two.seconds.toFixed(1),
    "share of the released main's bits": percent(one.bits / before.bits),
  });
}
printTable('Large networks', rows);
