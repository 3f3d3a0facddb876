// The default method on problems unlike the paper's, beside the released main, and against certified optima.
import { matthiesenDraws, referenceCases } from '../support/cases.js';
import { found, missed, sideBySide } from '../support/side-by-side.js';
import { geometricMean, groupsOf, mean, percent, printTable, target } from './report.js';

const { parseProblem, serializeProblem, solveIrsUrllc } = await import('irs-urllc');
const SEEDS = [1, 2, 3, 4, 5];
const LONG_EFFORT = 10;
const solve = (problem, options = {}) => solveIrsUrllc(parseProblem(serializeProblem(problem)), options);

const results = referenceCases('hard').map(({ name, problem, best }) => {
  const { now, released } = sideBySide(problem, SEEDS);
  const long = solve(problem, { effort: LONG_EFFORT });
  const shares = (bits: number[]) => bits.map((value) => value / best.objectiveBits);
  return {
    family: name.replace(/-\d+$/, ''),
    now: shares(now.bits),
    released: shares(released.bits),
    long: shares([long.status === 'feasible' ? long.objectiveBits : 0]),
    ms: now.ms,
    timeRatio: now.ms / released.ms,
  };
});

function cell(shares: number[]): string {
  const values =
    found(shares).length > 0
      ? `${percent(mean(found(shares)))} (${percent(Math.min(...found(shares)), 1)})`
      : '';
  return [values, missed(shares) > 0 && `${missed(shares)} not found`].filter(Boolean).join(', ');
}

const all = (part: 'now' | 'released' | 'long', of = results) => of.flatMap((result) => result[part]);
printTable(
  'Mean (worst) share of the best known',
  [...groupsOf(results, ({ family }) => family), ['all', results] as const].map(([family, group]) => ({
    family,
    released: cell(all('released', group)),
    now: cell(all('now', group)),
    ms: geometricMean(group.map(({ ms }) => ms)).toFixed(0),
    'time over released': geometricMean(group.map(({ timeRatio }) => timeRatio)).toFixed(2),
    [`effort ${LONG_EFFORT}`]: percent(mean(all('long', group))),
  })),
);
target('not found', missed(all('now')), '<=', 0);
target('mean share', mean(found(all('now'))), '>=', 0.985);
target('worst share', Math.min(...found(all('now'))), '>=', 0.93);
target('time over the released main', geometricMean(results.map(({ timeRatio }) => timeRatio)), '<=', 3);
target(`mean share at effort ${LONG_EFFORT}`, mean(all('long')), '>=', 0.995);

const draws = matthiesenDraws().map(({ links, problem, optimumBits }) => {
  const { now, released } = sideBySide(problem, SEEDS);
  const [reached, releasedReached] = [now, released].map(({ bits }) =>
    mean(bits.map((value) => Number(value >= optimumBits - 0.01))),
  );
  return { links, reached, releasedReached, ms: now.ms };
});
printTable(
  "Matthiesen et al.'s draws: certified optima reached, to 0.01 bit",
  groupsOf(draws, ({ links }) => links).map(([links, group]) => ({
    links,
    draws: group.length,
    released: percent(mean(group.map((draw) => draw.releasedReached)), 1),
    now: percent(mean(group.map((draw) => draw.reached)), 1),
    ms: mean(group.map(({ ms }) => ms)).toFixed(0),
  })),
);
target('share of the certified optima', mean(draws.map(({ reached }) => reached)), '>=', 0.99);
