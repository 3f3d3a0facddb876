// What a second worker gains, and whether memory grows with the trials. Each run is the built command, start to end.
import { writeFileSync } from 'node:fs';
import { Workplace } from '../cli/command.js';
import { printTable, target } from './report.js';

const place = new Workplace();
let runs = 0;

function measure(study: string, trials: number, workers: number) {
  const out = `run-${runs++}`;
  const line = `${study} --trials ${trials} --workers ${workers} --out ${out} --quiet`;
  const { ms, peakMb } = place.measure(line);
  return { study, trials, workers, seconds: ms / 1000, peakMb, summary: place.read(`${out}/summary.csv`) };
}

try {
  const small = {
    scenario: { subcarriers: 4, antennas: 2, elements: 16 },
    sweep: { parameter: 'maxPowerDbm', values: [35, 45] },
    solver: { effort: 0.2 },
  };
  writeFileSync(
    place.path('small.json'),
    JSON.stringify({ format: 'irs-urllc/study', version: 1, trials: 1, ...small }),
  );
  const [one, two] = [1, 2].map((workers) => measure('reproduce power', 80, workers));
  // V8 takes some seconds to compile the solver and size its heap, so the shorter run must last that long too.
  const [few, many] = [500, 5000].map((trials) => measure('sweep small.json', trials, 2));
  if (one.summary !== two.summary) throw new Error('one worker and two give different summaries');

  printTable(
    'Studies',
    [one, two, few, many].map(({ study, trials, workers, seconds, peakMb }) => ({
      command: study,
      'trials at each value': trials,
      workers,
      seconds: seconds.toFixed(1),
      'peak MB': peakMb.toFixed(0),
    })),
  );
  target('two workers against one', one.seconds / two.seconds, '>=', 1.7);
  target('peak memory at ten times the trials', many.peakMb / few.peakMb, '<=', 1.15);
} finally {
  place.remove();
}
