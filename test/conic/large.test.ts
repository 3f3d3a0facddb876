import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { conicModel, identity, sum } from '../../src/conic/index.js';
import { Model } from '../../src/conic/model/model.js';
import { readSettings } from '../../src/conic/settings.js';
import { runToEnd } from '../../src/linalg/run-to-end.js';
import { LiftedSurface } from '../../src/irma/lifted-surface.js';
import { submatrix, identityMatrix, outer } from '../../src/linalg/complex-matrix.js';
import { minimumDegree } from '../../src/linalg/minimum-degree.js';
import { Pattern } from '../../src/linalg/pattern.js';
import { createRandom } from '../../src/problem/random.js';
import { randomTensor } from '../support/problems.js';
import { indices } from '../support/reference-model.js';

describe.each(['simd', 'plain'] as const)('a large matrix on the %s kernels', (backend) => {
  it.each([0.04, 1])('gives the largest eigenvalue and its eigenvector, at a density of %d', (density) => {
    const random = createRandom(1);
    const half = Matrix.rand(70, 70, { random: () => (random.uniform() < density ? random.normal() : 0) });
    const C = Matrix.add(half, half.transpose());
    const model = conicModel();
    const t = model.scalar();
    const bound = model.semidefinite(identity(70, t), C);
    model.minimize(t);
    const result = model.solve({ backend });
    const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(C);
    const leading = eigenvectorMatrix.getColumnVector(69);
    expect(result.status).toBe('optimal');
    expect(result.objective / realEigenvalues[69]).toBeCloseTo(1, 7);
    expect(new Matrix(result.dual(bound).re).sub(leading.mmul(leading.transpose())).norm()).toBeLessThan(
      1e-5,
    );
  });

  const ring = (n, constrain?) => {
    const model = conicModel();
    const X = model.symmetric(n);
    model.semidefinite(X);
    model.equal(X.diagonal(), 1);
    model.maximize(sum(indices(n).map((i) => X.re(i, (i + 1) % n))).times(-1));
    constrain?.(model, X);
    return model;
  };

  it("gives an odd ring's relaxed cut, and proves a higher one infeasible", () => {
    expect(ring(61).solve({ backend }).objective).toBeCloseTo(61 * Math.cos(Math.PI / 61), 5);
    expect(ring(61, (model, X) => model.atLeast(X.re(3, 40), 1.01)).solve({ backend }).status).toBe(
      'primal-infeasible',
    );
  });

  it("gives a ring's relaxed bisection, where no point lies inside the cone", () => {
    const model = ring(48, (own, X) => {
      own.equal(X.inner(Matrix.ones(48, 48)), 0);
      own.maximize(sum(indices(48).map((i) => X.re(i, (i + 1) % 48))));
    });
    const { status, objective, iterations } = model.solve({ backend });
    expect(status).toBe('optimal');
    expect(iterations).toBeLessThan(20);
    expect(objective / (48 * Math.cos((2 * Math.PI) / 48))).toBeCloseTo(1, 5);
  });
});

it.each([2, 9])('eliminating a V of order %d first takes the same steps as its dense block', (order) => {
  const random = createRandom(order);
  const model = new Model();
  const surface = new LiftedSurface(model, order);
  for (const m of indices(order)) surface.equate(submatrix(identityMatrix(order), [m]), [sum([1])]);
  const gains = [1, 3].map((rows) => {
    const X = model.hermitian(rows);
    surface.equate(randomTensor([rows, order], random), X.entries);
    return X.inner(outer(randomTensor([rows, 1], random)));
  });
  model.maximize(sum(gains).minus(surface.r.times(20)));
  const settings = { ...readSettings({ equilibrate: false }), prescaled: true };
  const [dense, eliminated] = [undefined, surface].map((bound) => runToEnd(model.steps(settings, bound)));
  expect([eliminated.status, eliminated.iterations]).toEqual(['optimal', dense.iterations]);
  expect(eliminated.objective / dense.objective).toBeCloseTo(1, 7);
});

it('does not join the equalities that copy shared variables into cones', () => {
  const [shared, pairs] = [30, indices(30).flatMap((i) => indices(i).map((j) => [j, i]))];
  const pattern = new Pattern(shared + pairs.length);
  for (const variable of indices(shared + pairs.length)) pattern.addClique(Int32Array.of(variable));
  pairs.forEach((pair, k) => pattern.addStar(Int32Array.of(...pair, shared + k), -1, true));
  expect(
    Math.max(...minimumDegree(pattern).map(({ pivots, boundary }) => pivots.length + boundary.length)),
  ).toBeLessThanOrEqual(shared);
});
