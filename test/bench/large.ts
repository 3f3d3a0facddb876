// Large networks beside the released main, and on two threads beside one.
import * as now from 'irs-urllc';
import { releasedLibrary } from '../support/released.js';
import { geometricMean, mean, percent, printTable, target } from './report.js';
import { LARGE, ONE_LINK, ONE_SUBCARRIER } from './sizes.js';

const released = await releasedLibrary();
const FIRST_SEED = Number(process.env.IRS_URLLC_FIRST_DRAW ?? 1);
const DRAWS = 3;

async function run(library, scenario, options = {}) {
  const problem = library.paperScenario(scenario);
  const began = performance.now();
  const { status, objectiveBits } = await library.solveIrsUrllcAsync(problem, options);
  return { seconds: (performance.now() - began) / 1000, bits: status === 'feasible' ? objectiveBits : 0 };
}

for (const library of [released, now]) await run(library, { users: 4, elements: 64 });
const rows = [];
for (const [problem, sizes] of Object.entries({ ...LARGE, ...ONE_LINK, ...ONE_SUBCARRIER })) {
  const draws = [];
  for (let seed = FIRST_SEED; seed < FIRST_SEED + DRAWS; seed++) {
    const scenario = { ...sizes, seed };
    const [before, one] = [await run(released, scenario), await run(now, scenario)];
    draws.push({ before, one, two: await run(now, scenario, { workers: 2 }) });
  }
  const speed = (slow: string, fast: string) =>
    geometricMean(draws.map((draw) => draw[slow].seconds / draw[fast].seconds));
  const seconds = (side: string) => mean(draws.map((draw) => draw[side].seconds)).toPrecision(2);
  const shares = draws.map(({ before, one }) => one.bits / before.bits);
  const differing = draws.filter(({ one, two }) => one.bits !== two.bits);
  if (!(problem in ONE_SUBCARRIER))
    target(`${problem}: speed over the released main`, speed('before', 'one'), '>=', 5);
  target(`${problem}: least share of its bits`, Math.min(...shares), '>=', 0.995);
  target(`${problem}: answers that two threads change`, differing.length, '<=', 0);
  if (problem in LARGE) target(`${problem}: two threads over one`, speed('one', 'two'), '>=', 1.6);
  rows.push({
    problem,
    'released, s': seconds('before'),
    'now, s': seconds('one'),
    'times as fast': speed('before', 'one').toFixed(1),
    'share of its bits': `${percent(mean(shares), 1)} (${percent(Math.min(...shares), 1)})`,
    'two threads over one': speed('one', 'two').toFixed(2),
  });
}
printTable('Large networks', rows);
