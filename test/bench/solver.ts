// The default method's quality and speed on the reference cases, beside SciPy and the released main, one thread each.
import { execFileSync } from 'node:child_process';
import { guoDraws, PYTHON, referenceCases } from '../support/cases.js';
import { sideBySide } from '../support/side-by-side.js';
import { dataPath, geometricMean, mean, percent, printTable, target } from './report.js';

const SEEDS = Array.from({ length: 20 }, (_, index) => index + 1);
/** Two searches that end at the same optimum differ by about this share. */
const SAME_VALUE = 1e-4;

const results = referenceCases().map(({ name, path, problem, best }) => {
  const output = execFileSync(PYTHON, ['-B', dataPath('reference/baseline.py'), path], { encoding: 'utf8' });
  const peer = JSON.parse(output);
  const { now, released } = sideBySide(problem, SEEDS);
  const sharesOf = ({ bits }) => bits.map((value) => value / best.objectiveBits || 0);
  return {
    name,
    shares: sharesOf(now),
    ms: now.ms,
    releasedShares: sharesOf(released),
    timeRatio: now.ms / released.ms,
    peerShare: peer.objectiveBits / best.objectiveBits,
    peerMs: 1000 * peer.seconds,
  };
});
printTable(
  'The reference cases, as shares of the best known',
  results.map(({ name, shares, ms, releasedShares, timeRatio, peerShare, peerMs }) => ({
    case: name,
    mean: percent(mean(shares)),
    worst: percent(Math.min(...shares)),
    ms: ms.toFixed(1),
    released: percent(mean(releasedShares)),
    'time over released': timeRatio.toFixed(2),
    SciPy: percent(peerShare),
    'times as fast': (peerMs / ms).toFixed(0),
  })),
);
const shares = results.flatMap((result) => result.shares);
console.log(`SciPy's mean share: ${percent(mean(results.map((result) => result.peerShare)))}`);
target('mean share', mean(shares), '>=', 0.998);
target('worst share', Math.min(...shares), '>=', 0.98);
target('times as fast as SciPy', geometricMean(results.map(({ ms, peerMs }) => peerMs / ms)), '>=', 20);
target('time over the released main', geometricMean(results.map(({ timeRatio }) => timeRatio)), '<=', 0.5);

const draws = guoDraws().map((draw) => ({ ...draw, ...sideBySide(draw.problem, SEEDS) }));
const [ours, released] = ['now', 'released'].map(
  (side) => Math.LN2 * mean(draws.flatMap((draw) => draw[side].bits)),
);
const [authors, best] = ['authorsNats', 'bestNats'].map((column) => mean(draws.map((draw) => draw[column])));
const columns = { ours, released, "the authors' method": authors, 'best known': best };
printTable("Guo et al.'s draws, mean nats", [
  Object.fromEntries(Object.entries(columns).map(([column, nats]) => [column, nats.toFixed(4)])),
]);
target('share of the best known', ours / best, '>=', 0.997);
target('value over the released main', ours / released, '>=', 1 - SAME_VALUE);
target(
  'time over the released main',
  geometricMean(draws.map((draw) => draw.now.ms / draw.released.ms)),
  '<=',
  1,
);
