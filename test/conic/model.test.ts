import { Matrix, solve } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import {
  type ConicModel,
  conicModel,
  dot,
  exp,
  identity,
  log,
  matrixOf,
  multiple,
  norm,
  solveConic,
  sum,
  sumSquares,
} from '../../src/conic/index.js';
import {
  combination,
  type ComplexMatrix,
  congruence,
  eigenpairs,
  frobeniusNorm,
  identityMatrix,
  innerProduct,
  outer,
  scaled,
  zeroMatrix,
} from '../../src/linalg/complex-matrix.js';
import { createRandom } from '../../src/problem/random.js';
import { inner, list, peak } from './programs.js';

const random = createRandom(3);

function randomComplex(rows: number, columns = rows): ComplexMatrix {
  const { shape, re, im } = zeroMatrix(rows, columns);
  return { shape, re: re.map(random.normal), im: im.map(random.normal) };
}

function expectMatrix(value: { re: number[][]; im: number[][] }, wanted: ComplexMatrix, tolerance = 1e-6) {
  const flat = {
    shape: wanted.shape,
    re: Float64Array.from(value.re.flat()),
    im: Float64Array.from(value.im.flat()),
  };
  expect(frobeniusNorm(combination(1, flat, -1, wanted))).toBeLessThan(tolerance * frobeniusNorm(wanted));
}

describe('Hermitian matrices', () => {
  it('minimising Re tr(C·X) with X ⪰ A has the dual C', () => {
    const [C, A] = [
      outer(randomComplex(4, 6)),
      combination(1, outer(randomComplex(4)), -3, identityMatrix(4)),
    ];
    const model = conicModel();
    const X = model.hermitian(4);
    const bound = model.semidefinite(X, A);
    model.minimize(X.inner(C));
    const result = model.solve();
    expect(result.objective / innerProduct(C, A)).toBeCloseTo(1, 7);
    expectMatrix(result.value(X), A);
    expectMatrix(result.dual(bound), C);
  });

  it.each([2, 5])("telling two states of dimension %d apart reaches Helstrom's bound", (n) => {
    const [first, second] = list(2, () => outer(randomComplex(n))).map((A) =>
      scaled(1 / innerProduct(A, identityMatrix(n)), A),
    );
    const model = conicModel();
    const E = model.hermitian(n);
    model.semidefinite(E);
    model.semidefinite(identity(n), E);
    model.maximize(E.inner(first).plus(identity(n).minus(E).inner(second)).times(0.5));
    const traceNorm = eigenpairs(combination(1, first, -1, second)).values.reduce(
      (total, x) => total + Math.abs(x),
      0,
    );
    expect(model.solve().objective).toBeCloseTo(0.5 + traceNorm / 4, 7);
  });

  it('congruence, entries, submatrix and packed mean what they say', () => {
    const [A, R] = [outer(randomComplex(3)), randomComplex(2, 3)];
    const model = conicModel();
    const [X, S] = [model.hermitian(3), model.symmetric(3)];
    model.equal(X, A);
    model.equal(S, { shape: A.shape, re: A.re });
    const result = model.solve();
    expectMatrix(result.value(X.congruence(R)), congruence(R, A));
    expectMatrix(result.value(S.congruence(R)), congruence(R, { ...A, im: new Float64Array(9) }));
    expect(result.value(X.im(2, 0))).toBeCloseTo(A.im[6], 6);
    expect(result.value(X.submatrix([2, 1]).im(0, 1))).toBeCloseTo(A.im[7], 6);
    expect(result.value(sumSquares(X.packed())) / innerProduct(A, A)).toBeCloseTo(1, 7);
  });
});

describe('water-filling matches its closed form', () => {
  const spreads = [
    list(13, (i) => 10 ** (i - 6)),
    [1e-6, 1e6],
    [1e-6, 2e-6, 3e-6],
    [1e6, 5e5],
    list(200, () => 10 ** (12 * random.uniform() - 6)),
  ];
  it.each(spreads.flatMap((gains) => [1e-3, 1, 1e3].map((budget) => [gains.length, budget, gains] as const)))(
    'on %d channels with a budget of %d',
    (_, budget, gains) => {
      const floors = gains.map((gain) => 1 / gain).sort((a, b) => a - b);
      const level = Math.min(
        ...floors.map((_, i) => (budget + floors.slice(0, i + 1).reduce((a, b) => a + b)) / (i + 1)),
      );
      const wanted = gains.map((gain) => Math.max(0, level - 1 / gain));
      const capacity = wanted.reduce((total, power, i) => total + Math.log1p(power * gains[i]), 0);

      const model = conicModel();
      const powers = model.vector(gains.length);
      model.inCone('nonnegative', powers);
      const total = model.atMost(sum(powers), budget);
      model.maximize(sum(powers.map((power, i) => log(power.times(gains[i]).plus(1)))));
      const result = model.solve();
      expect(result.status).toBe('optimal');
      expect(Math.abs(result.objective - capacity)).toBeLessThan(1e-7 * Math.max(1, capacity));
      // Where all the bits together are below the tolerance, no split of the power is better than another.
      if (capacity < 1e-3) return;
      expect(peak(result.value(powers).map((power, i) => power - wanted[i]))).toBeLessThan(1e-4 * budget);
      expect(result.dual(total) * level).toBeCloseTo(1, 3);
    },
  );
});

describe('scalar models', () => {
  it('least squares agrees with ml-matrix, by norm and by sum of squares', () => {
    const A = new Matrix(list(30, () => list(5, random.normal)));
    const b = list(30, random.normal);
    const fit = A.mmul(solve(A, Matrix.columnVector(b))).to1DArray();
    const least = Math.hypot(...fit.map((value, i) => value - b[i]));
    for (const [measure, wanted] of [
      [norm, least],
      [sumSquares, least ** 2],
    ] as const) {
      const model = conicModel();
      const x = model.vector(5);
      model.minimize(measure(b.map((value, i) => dot(A.getRow(i), x).minus(value))));
      expect(model.solve().objective / wanted).toBeCloseTo(1, 7);
    }
  });

  it('duals are the rates at which the objective improves', () => {
    const model = conicModel();
    const [x, y] = model.vector(2);
    const [floor, tie] = [model.atLeast(x, 1), model.equal(y, 2)];
    model.minimize(exp(x).plus(y.times(3)).plus(10));
    const result = model.solve();
    expect(result.objective).toBeCloseTo(Math.E + 16, 6);
    expect(result.dual(floor)).toBeCloseTo(Math.E, 3);
    expect(result.dual(tie)).toBeCloseTo(3, 6);
    expect(solveConic(model.program()).objective).toBeCloseTo(Math.E + 6, 6);
  });

  it('matrix inequalities can be written by entries or by coefficients', () => {
    const model = conicModel();
    const [t, u] = model.vector(2);
    model.semidefinite(
      matrixOf(
        [
          [t, 3],
          [3, 1],
        ],
        [
          [0, 4],
          [-4, 0],
        ],
      ),
    );
    model.semidefinite(
      multiple(
        u,
        new Matrix([
          [2, 0],
          [0, 2],
        ]),
      ),
      [
        [0, 6],
        [6, 0],
      ],
    );
    model.minimize(t.plus(u));
    model
      .solve()
      .value([t, u])
      .forEach((value, i) => expect(value).toBeCloseTo([25, 3][i], 5));
  });

  it('an unbounded maximum is +∞, and an infeasible one −∞', () => {
    const model = conicModel();
    const x = model.scalar();
    model.maximize(x);
    expect(model.solve()).toMatchObject({ status: 'dual-infeasible', objective: Infinity });
    model.atMost(sumSquares([x]), -1);
    expect(model.solve()).toMatchObject({ status: 'primal-infeasible', objective: -Infinity });
  });
});

describe.each([1e-13, 1e-6, 1e6, 1e13])('units of %d inside a cone change nothing', (size) => {
  const cases: Record<string, (model: ConicModel) => number> = {
    logarithms(model) {
      const x = model.vector(3);
      model.atMost(dot([1, 2, 3], x), 3 * size);
      model.maximize(sum(x.map(log)));
      return Math.log(size ** 3 / 6);
    },
    entropy(model) {
      const [x, t] = model.vector(2);
      model.inCone('exponential', [t, x, 1]);
      model.equal(x, size);
      model.maximize(t);
      return -size * Math.log(size);
    },
    squares(model) {
      const x = model.vector(2);
      model.atLeast(sum(x), 2 * size);
      model.minimize(sumSquares(x));
      return 2 * size ** 2;
    },
    'a Schur complement'(model) {
      const t = model.scalar();
      model.semidefinite(
        matrixOf([
          [t, size],
          [size, 1],
        ]),
      );
      model.minimize(t);
      return size ** 2;
    },
  };
  it.each(Object.keys(cases))('%s', (name) => {
    const model = conicModel();
    const optimum = cases[name](model);
    const result = model.solve();
    expect(result.status).toBe('optimal');
    expect(result.objective / optimum).toBeCloseTo(1, 6);
    expect(-inner(model.program().b, solveConic(model.program()).z) / optimum).toSatisfy(
      (ratio) => Math.abs(Math.abs(ratio) - 1) < 1e-6,
    );
  });
});

it('refuses what it cannot mean', () => {
  const model = conicModel();
  const [x, X] = [model.scalar(), model.symmetric(2)];
  const result = model.solve();
  expect(() => model.minimize(log(x))).toThrow('log is concave');
  expect(() => model.atLeast(norm([x]), 1)).toThrow('norm is convex');
  expect(() => model.equal(exp(x), 1)).toThrow('must be affine');
  expect(() => x.times(x as never)).toThrow('product of two expressions');
  expect(() => x.plus(NaN)).toThrow('finite');
  expect(() => (x as never as number) + 1).toThrow('use plus');
  expect(() => x.plus(conicModel().scalar())).toThrow('two models');
  expect(() => conicModel().atMost(x, 1)).toThrow('two models');
  expect(() =>
    X.plus([
      [1, 2],
      [3, 4],
    ]),
  ).toThrow('not symmetric');
  expect(() => X.inner([[1]])).toThrow('must be 2 × 2');
  expect(() =>
    matrixOf([
      [1, x],
      [0, 1],
    ]),
  ).toThrow('must be entry [0][1]');
  expect(() => model.hermitian(1e5)).toThrow('past the limit');
  expect(() => result.value(model.scalar())).toThrow('after the solve');
});
