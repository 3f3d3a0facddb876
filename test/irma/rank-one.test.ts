import { expect, it } from 'vitest';
import { sum } from '../../src/conic/index.js';
import { maximizeRankOne } from '../../src/irma/index.js';
import { type ComplexMatrix, innerProduct, outer } from '../../src/linalg/complex-matrix.js';
import { createRandom } from '../../src/problem/random.js';
import { randomTensor } from '../support/problems.js';
import { indices } from '../support/reference-model.js';

it.each([1, 2, 3])('finds unit-modulus entries where the relaxation has higher rank (seed %d)', (seed) => {
  const n = 16;
  const C = outer(randomTensor([n, 60], createRandom(seed), 1e3) as unknown as ComplexMatrix);
  const result = maximizeRankOne({
    order: n,
    build(V, model) {
      for (const entry of V.diagonal()) model.equal(entry, 1);
      return V.inner(C);
    },
  });
  expect(result.history[0].rankResidual).toBeGreaterThan(0.01);
  expect(result.status).toBe('rank-one');
  const { re, im } = result.vector;
  re.forEach((x, i) => expect(Math.hypot(x, im[i])).toBeCloseTo(1, 5));
  const value = innerProduct(
    C,
    outer({ shape: [n, 1], re: Float64Array.from(re), im: Float64Array.from(im) }),
  );
  expect(value / result.objective).toBeCloseTo(1, 5);
  expect(value).toBeLessThan(result.upperBound);
  expect(value).toBeGreaterThan(0.95 * result.upperBound);
});

it('finds the best cut of a weighted ring, over the reals', () => {
  const weights = [3, 2, 4, 2.5, 3.5];
  const result = maximizeRankOne({
    order: 5,
    field: 'real',
    build(V, model) {
      for (const entry of V.diagonal()) model.equal(entry, 1);
      return sum(
        weights.map((weight, i) =>
          V.re(i, (i + 1) % 5)
            .minus(1)
            .times(-weight / 2),
        ),
      );
    },
  });
  expect(result.status).toBe('rank-one');
  expect(result.objective).toBeCloseTo(13, 4);
  expect(result.vector.im.map(Math.abs)).toEqual(indices(5).map(() => 0));
});

it('says when there is no answer', () => {
  const statusOf = (build) => maximizeRankOne({ order: 2, build }).status;
  expect(statusOf((V, model) => (model.equal(V.trace(), -1), 0))).toBe('infeasible');
  expect(statusOf((V) => V.trace())).toBe('unbounded');
  expect(
    statusOf(
      (V, model) => (
        model.equal(V, [
          [2, 0],
          [0, 1],
        ]),
        0
      ),
    ),
  ).toBe('higher-rank');
  expect(() => statusOf(() => undefined)).toThrow('problem.build()');
});
