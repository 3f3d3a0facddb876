// What a second worker gains, and whether memory grows with the trials. Each run is the built command, start to end.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { CLI, Workplace } from '../cli/command.js';
import { printTable, target, timed } from './report.js';

const place = new Workplace();
const REPORT_MEMORY = `data:text/javascript,process.on('exit', () => console.log(process.resourceUsage().maxRSS))`;
let runs = 0;

function measure(study: string, trials: number, workers: number) {
  const out = `run-${runs++}`;
  const line = `${study} --trials ${trials} --workers ${workers} --out ${out} --quiet`;
  const { result, ms } = timed(() =>
    spawnSync(process.execPath, ['--import', REPORT_MEMORY, CLI, ...line.split(' ')], {
      cwd: place.folder,
      encoding: 'utf8',
    }),
  );
  if (result.status !== 0) throw new Error(result.stderr);
  const peakMb = Number(result.stdout.trim().split('\n').at(-1)) / 1024;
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
