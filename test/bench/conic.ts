// The conic solver beside CSDP on SDPLIB, one thread each. Both read the file; CSDP also starts a process.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { collection, matchesSdplib } from '../conic/collections.js';
import { geometricMean, printTable, target, timed } from './report.js';

const { conicModel, parseSdpa, solveConic, sum } = await import('irs-urllc/conic');
const REPEATS = 3;
const env = { ...process.env, OPENBLAS_NUM_THREADS: '1', OMP_NUM_THREADS: '1' };
const fastest = (work: () => unknown) => Math.min(...Array.from({ length: REPEATS }, () => timed(work).ms));

function csdp(...args: string[]): void {
  const { error } = spawnSync('csdp', args, { env });
  if (error) throw new Error("cannot run csdp; install Debian's coinor-csdp", { cause: error });
}

const small = collection('sdplib', '.dat-s');
const LARGER = [
  'arch0',
  'mcp250-1',
  'truss8',
  ...collection('sdplib-large', '.dat-s').map(({ name }) => name),
];
const files = [...small, ...collection('sdplib-large', '.dat-s')].map((file) => {
  const solve = () => solveConic(parseSdpa(readFileSync(file.path)));
  return { ...file, solve, first: timed(solve) };
});
const runs = files.map((file) => ({
  ...file,
  ours: fastest(file.solve),
  peer: fastest(() => csdp(file.path)),
}));

const larger = runs.filter(({ name }) => LARGER.includes(name));
printTable(
  `The larger files of SDPLIB, ms, fastest of ${REPEATS}`,
  larger.map(({ name, first, ours, peer }) => ({
    name,
    status: first.result.status,
    steps: first.result.iterations,
    'first run': first.ms.toFixed(0),
    solveConic: ours.toFixed(0),
    CSDP: peer.toFixed(0),
    ratio: (ours / peer).toFixed(2),
  })),
);
const ratios = (among: typeof runs) => among.map(({ ours, peer }) => ours / peer);
const smaller = runs.filter((run) => !larger.includes(run));
console.log(
  `\nOn the ${smaller.length} smaller files: ${geometricMean(ratios(smaller)).toFixed(2)}; CSDP takes ${fastest(() => csdp()).toFixed(0)} ms to start.`,
);
target(
  'files that miss their published optimum',
  runs.filter((run) => !matchesSdplib(run.first.result, run.published)).length,
  '<=',
  0,
);
target("time over CSDP's on the larger files, geometric mean", geometricMean(ratios(larger)), '<=', 1.5);
target('the same at worst', Math.max(...ratios(larger)), '<=', 3);

/** A log-sum-exp over all pairs of 100 variables. CBF files give each cone's entries variables of their own. */
function pairsStepMs(hasOwnVariables: boolean): number {
  const model = conicModel();
  const [x, t] = [model.vector(100), model.scalar()];
  const shares = x.flatMap((one, i) =>
    x.slice(0, i).map((other) => {
      const entries = [one.minus(other).minus(t), 1, model.scalar()];
      const own = hasOwnVariables ? model.vector(3) : entries;
      if (hasOwnVariables) model.equal(own, entries);
      model.inCone('exponential', own);
      return entries[2];
    }),
  );
  model.atLeast(x, 0);
  model.atMost([...x, sum(shares)], 1);
  model.minimize(t);
  const { result, ms } = timed(() => model.solve());
  return result.status === 'optimal' ? ms / result.iterations : NaN;
}
const inPlaceMs = pairsStepMs(false);
target(
  'a step on exponential cones with variables of their own, over one without',
  pairsStepMs(true) / inPlaceMs,
  '<=',
  3,
);

const truss = parseSdpa(readFileSync(files.find(({ name }) => name === 'truss1')!.path));
const memoryAfter = (solves: number) => {
  for (let i = 0; i < solves; i++) solveConic(truss);
  return process.memoryUsage().rss / 2 ** 20;
};
const settled = memoryAfter(2000);
target('memory after 10,000 more solves, over that before', memoryAfter(10_000) / settled, '<=', 1.1);
