// Fresh problems from across the space, with floors planted 3% under a known point. IRS_URLLC_FIRST_DRAW draws others.
import { drawProblem, drawTraits, withFloorsUnder, withOtherWeights } from '../support/drawn-problems.js';
import { found, missed, sideBySide } from '../support/side-by-side.js';
import { geometricMean, mean, percent, printTable, target } from './report.js';

const { evaluate, parseProblem, serializeProblem, solveIrsUrllc } = await import('irs-urllc');
const FIRST_DRAW = Number(process.env.IRS_URLLC_FIRST_DRAW ?? 730_000);
const DRAWS = 300;
const LONG_EFFORT = 5;
/** The most L·K·Q·N·(M + K), which keeps the run to minutes. */
const MAX_COST = 1e5;
const FAMILIES = {
  'one subcarrier': ({ L }) => L === 1,
  'L ≥ 16': ({ L }) => L >= 16,
  'K ≥ 8': ({ K }) => K >= 8,
  'Q ≥ 4': ({ Q }) => Q >= 4,
  'no surface': ({ M }) => M === 0,
  'M ≥ 100': ({ M }) => M >= 100,
  Rayleigh: ({ ricianFactor }) => ricianFactor === 0,
  'Rician factor ≥ 10': ({ ricianFactor }) => ricianFactor >= 10,
  'SNR < 10 dB': ({ snrDb }) => snrDb < 10,
  'SNR ≥ 50 dB': ({ snrDb }) => snrDb >= 50,
  coherent: ({ combining }) => combining === 'coherent',
  masks: ({ masks }) => masks !== 'none',
  grids: ({ phaseBits }) => phaseBits !== undefined,
  all: () => true,
};

const results = Array.from({ length: DRAWS }, (_, draw) => {
  const seed = FIRST_DRAW + draw;
  const traits = drawTraits(seed, MAX_COST);
  const [plain, weighted] = [drawProblem(seed, traits)].flatMap((problem) => [
    problem,
    withOtherWeights(problem, seed),
  ]);
  const planted = solveIrsUrllc(parseProblem(serializeProblem(weighted)), { effort: LONG_EFFORT, seed: 0 });
  const problem = withFloorsUnder(plain, planted);
  const known = evaluate(parseProblem(serializeProblem(problem)), planted);
  if (!known.feasible) throw new Error(`the planted point of draw ${seed} is not feasible`);
  const { now, released } = sideBySide(problem, [1]);
  if (missed(now.bits) > 0) console.log(`not found: draw ${seed}, ${JSON.stringify(traits)}`);
  const best = Math.max(known.objectiveBits, ...found([...now.bits, ...released.bits]));
  const share = ({ bits: [bits] }) => (best > 0 ? bits / best : bits + 1);
  return { traits, now: share(now), released: share(released), timeRatio: now.ms / released.ms };
});

printTable(
  'Planted floors: how often no feasible point is found, and the mean share of the best known where one is',
  Object.entries(FAMILIES).map(([family, holds]) => {
    const group = results.filter(({ traits }) => holds(traits));
    const [now, released] = [group.map((one) => one.now), group.map((one) => one.released)];
    return {
      family,
      draws: group.length,
      'released: not found': missed(released),
      'released: share': percent(mean(found(released))),
      'not found': missed(now),
      share: percent(mean(found(now))),
      'time over released': geometricMean(group.map(({ timeRatio }) => timeRatio)).toFixed(2),
    };
  }),
);
target('share not found', missed(results.map(({ now }) => now)) / DRAWS, '<=', 0.0099);
