// The default method's quality and speed on the reference cases, beside the SciPy baseline, one thread each.
import { execFileSync } from 'node:child_process';
import { guoDraws, PYTHON, referenceCases } from '../support/cases.js';
import { dataPath, geometricMean, mean, printTable, target, timed } from './report.js';

const { solveIrsUrllc } = await import('irs-urllc');
const SEEDS = [1, 2, 3, 4, 5];
const percent = (share: number) => `${(100 * share).toFixed(2)}%`;
const bitsOf = (solution) => (solution.status === 'feasible' ? solution.objectiveBits : 0);

const cases = referenceCases();
// The first solves of a process wait for the compiler; the latency benchmark reports that.
for (const { problem } of cases) solveIrsUrllc(problem, { seed: 0 });
const results = cases.map(({ name, path, problem, best }) => {
  const output = execFileSync(PYTHON, ['-B', dataPath('reference/baseline.py'), path], { encoding: 'utf8' });
  const peer = JSON.parse(output);
  const runs = SEEDS.map((seed) => timed(() => solveIrsUrllc(problem, { seed })));
  const shares = runs.map(({ result }) => bitsOf(result) / best.objectiveBits);
  const ms = mean(runs.map((run) => run.ms));
  return {
    name,
    shares,
    ms,
    peerShare: peer.objectiveBits / best.objectiveBits,
    peerMs: 1000 * peer.seconds,
  };
});
printTable(
  'The reference cases, as shares of the best known',
  results.map(({ name, shares, ms, peerShare, peerMs }) => ({
    case: name,
    mean: percent(mean(shares)),
    worst: percent(Math.min(...shares)),
    ms: ms.toFixed(1),
    SciPy: percent(peerShare),
    'SciPy ms': peerMs.toFixed(0),
    'times as fast': (peerMs / ms).toFixed(0),
  })),
);
const shares = results.flatMap((result) => result.shares);
console.log(`SciPy's mean share: ${percent(mean(results.map((result) => result.peerShare)))}`);
target('mean share', mean(shares), '>=', 0.995);
target('worst share', Math.min(...shares), '>=', 0.98);
target(
  'times as fast, geometric mean',
  geometricMean(results.map(({ ms, peerMs }) => peerMs / ms)),
  '>=',
  20,
);

const draws = guoDraws();
const ours = mean(draws.map(({ problem }) => bitsOf(solveIrsUrllc(problem)) * Math.LN2));
const [authors, best] = [
  mean(draws.map((draw) => draw.authorsNats)),
  mean(draws.map((draw) => draw.bestNats)),
];
printTable("Guo et al.'s draws, mean nats", [
  { ours: ours.toFixed(4), "the authors' method": authors.toFixed(4), 'best known': best.toFixed(4) },
]);
target('share of the best known', ours / best, '>=', 0.997);
