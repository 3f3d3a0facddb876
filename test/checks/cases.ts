// The default method, the exact model and the rates against the reference data. The reference checker judges.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { evaluate, serializeSolution, solveIrsUrllc } from '../../src/index.js';
import { normalApproximation } from '../../src/rate/index.js';
import { dataPath, mean, target } from '../bench/report.js';
import { guoDraws, matthiesenDraws, PYTHON, readTable, referenceCases } from '../support/cases.js';
import { scratch } from '../support/installed.js';

/** Solves, and returns the bits that the reference checker finds. It exits with 1 on any fault, which throws here. */
function checkedBits({ path, problem }): number {
  const file = join(scratch, 'solution.json');
  writeFileSync(file, serializeSolution(solveIrsUrllc(problem)));
  const verdict = execFileSync(PYTHON, ['-B', dataPath('reference/check.py'), path, file], {
    encoding: 'utf8',
  });
  return Number(/objective (\S+) bits, 0 faults/.exec(verdict)![1]);
}

const cases = referenceCases();
const shares = cases.map((one) => checkedBits(one) / one.best.objectiveBits);
target('mean share of the best known', mean(shares), '>=', 0.995);
target('worst share of the best known', Math.min(...shares), '>=', 0.98);

const hardShares = referenceCases('hard').map((one) => checkedBits(one) / one.best.objectiveBits);
target('mean share on the hard problems', mean(hardShares), '>=', 0.985);
target('worst share on the hard problems', Math.min(...hardShares), '>=', 0.93);

const reached = matthiesenDraws().map(({ problem, optimumBits }) =>
  Number(solveIrsUrllc(problem).objectiveBits >= optimumBits - 0.01),
);
target("share of Matthiesen et al.'s certified optima", mean(reached), '>=', 0.99);

const errors = cases.flatMap(({ problem, best }) => {
  const { objectiveBits, userBits, feasible } = evaluate(problem, best);
  assert.ok(feasible);
  return [objectiveBits / best.objectiveBits, ...userBits.map((bits, k) => bits / best.userBits[k])];
});
target('relative error of evaluate', Math.max(...errors.map((ratio) => Math.abs(ratio - 1))), '<=', 1e-9);

const draws = guoDraws();
const nats = mean(draws.map((draw) => checkedBits(draw) * Math.LN2));
target(
  "mean nats on Guo et al.'s draws, over their method's",
  nats / mean(draws.map((draw) => draw.authorsNats)),
  '>=',
  1,
);

// That curve is for n real uses, which are n/2 symbols, and it adds ½·log₂n bits.
const curve = readTable(dataPath('public/awgn-10db-bounds.csv'), ',').map((row) => {
  const bits = normalApproximation({ sinr: 10, symbolsPerFrame: row.n_real / 2, errorProbability: 1e-3 });
  return { ...row, ours: (bits + Math.log2(row.n_real) / 2) / row.n_real };
});
const furthest = (column: string) => Math.max(...curve.map((row) => Math.abs(row.ours - row[column])));
target(
  'distance from the AWGN curve as computed, to four decimals',
  furthest('normal_approx_formula'),
  '<=',
  5e-5,
);
target('distance from the AWGN curve as read off its plot', furthest('normal_approx_plot'), '<=', 1e-3);
