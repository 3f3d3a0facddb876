// The conic solver beside CSDP on SDPLIB, one thread each. Both read the file; CSDP also starts a process.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { parseSdpa, solveConic } from '../../src/conic/index.js';
import { collection, matchesSdplib } from '../conic/collections.js';
import { geometricMean, printTable, target, timed } from './report.js';

const REPEATS = 5;
const env = { ...process.env, OPENBLAS_NUM_THREADS: '1', OMP_NUM_THREADS: '1' };
const fastest = (work: () => unknown) => Math.min(...Array.from({ length: REPEATS }, () => timed(work).ms));

function csdp(...args: string[]): void {
  const { error } = spawnSync('csdp', args, { env });
  if (error) throw new Error("cannot run csdp; install Debian's coinor-csdp", { cause: error });
}

const files = collection('sdplib', '.dat-s').map((file) => {
  const solve = () => solveConic(parseSdpa(readFileSync(file.path)));
  return { ...file, solve, first: timed(solve) };
});
const runs = files.map((file) => ({
  ...file,
  ours: fastest(file.solve),
  peer: fastest(() => csdp(file.path)),
}));
const startMs = fastest(() => csdp());

printTable(
  `SDPLIB, ms, fastest of ${REPEATS}`,
  runs.map(({ name, first, ours, peer }) => ({
    name,
    status: first.result.status,
    steps: first.result.iterations,
    'first run': first.ms.toFixed(1),
    solveConic: ours.toFixed(1),
    CSDP: peer.toFixed(1),
    ratio: (ours / peer).toFixed(2),
  })),
);
const ratio = (of: (run: (typeof runs)[number]) => number, among = runs) => geometricMean(among.map(of));
const long = runs.filter(({ peer }) => peer > 3 * startMs);
console.log(`\nCSDP takes ${startMs.toFixed(1)} ms to start.`);
console.log(
  `Without that, on the ${long.length} files where it takes 3 times as long: ${ratio(({ ours, peer }) => ours / (peer - startMs), long).toFixed(2)}`,
);
console.log(
  `First runs, while the JavaScript is still being compiled: ${ratio(({ first, peer }) => first.ms / peer).toFixed(2)}`,
);
target(
  'files that miss their published optimum',
  runs.filter((run) => !matchesSdplib(run.first.result, run.published)).length,
  '<=',
  0,
);
target(
  "time over CSDP's, geometric mean",
  ratio(({ ours, peer }) => ours / peer),
  '<=',
  2,
);

const small = parseSdpa(readFileSync(files.find(({ name }) => name === 'truss1')!.path));
const memoryAfter = (solves: number) => {
  for (let i = 0; i < solves; i++) solveConic(small);
  return process.memoryUsage().rss / 2 ** 20;
};
const settled = memoryAfter(2000);
target('memory after 10,000 more solves, over that before', memoryAfter(10_000) / settled, '<=', 1.1);
