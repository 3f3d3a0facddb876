import { EigenvalueDecomposition, Matrix, SingularValueDecomposition } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import {
  abs,
  asMatrix,
  block,
  conicModel,
  dot,
  exp,
  geoMean,
  identity,
  invPos,
  lambdaMax,
  log,
  logDet,
  logSumExp,
  max,
  min,
  multiply,
  norm,
  norm1,
  normInf,
  normNuclear,
  quadForm,
  quadOverLin,
  relEntr,
  sqrt,
  sum,
  sumSquares,
} from '../../src/conic/index.js';
import { createRandom } from '../../src/problem/random.js';
import { refusal } from '../support/problems.js';

const random = createRandom(5);
const draw = (rows, columns) => Matrix.rand(rows, columns, { random: random.normal });
const complex = (rows, columns) => ({ re: draw(rows, columns), im: draw(rows, columns) });
/** The real matrix that acts as a complex one does. It has each eigenvalue and singular value twice. */
const embedded = ({ re, im }) =>
  new Matrix([
    ...re.to2DArray().map((row, i) => [...row, ...im.getRow(i).map((x) => -x)]),
    ...im.to2DArray().map((row, i) => [...row, ...re.getRow(i)]),
  ]);
const gram = ({ re, im }) => ({
  re: re.mmul(re.transpose()).add(im.mmul(im.transpose())),
  im: im.mmul(re.transpose()).sub(re.mmul(im.transpose())),
});
const eigenvalues = (P) =>
  new EigenvalueDecomposition(embedded(P), { assumeSymmetric: true }).realEigenvalues;
const total = (values) => values.reduce((a, b) => a + b);

const [A, z] = [complex(3, 4), complex(3, 1)];
const P = gram(A);
const moduli = [0, 1, 2].map((i) => Math.hypot(z.re.get(i, 0), z.im.get(i, 0)));
const stacked = Matrix.columnVector([...z.re.to1DArray(), ...z.im.to1DArray()]);
const form = stacked.dot(embedded(P).mmul(stacked));
const x = [0.3, 2, 1.1];

describe.each([
  ['abs', 1, ({ x }) => abs(x[0].minus(x[1])), 1.7],
  ['a complex abs', 1, ({ z }) => abs(z.row(1)), moduli[1]],
  ['max', 1, ({ x }) => max([...x, 1.5]), 2],
  ['min', -1, ({ x }) => min(x), 0.3],
  ['norm', 1, ({ z }) => norm(z), Math.hypot(...moduli)],
  ['norm1', 1, ({ x }) => norm1(x.map((one) => one.minus(1))), 1.8],
  ['a complex norm1', 1, ({ z }) => norm1(z), total(moduli)],
  ['normInf', 1, ({ x }) => normInf(x.map((one) => one.minus(1.9))), 1.6],
  ['a complex normInf', 1, ({ z }) => normInf(z.adjoint()), Math.max(...moduli)],
  [
    'normNuclear',
    1,
    ({ A }) => normNuclear(A),
    total(new SingularValueDecomposition(embedded(A), { autoTranspose: true }).diagonal.slice(0, 6)) / 2,
  ],
  ['sumSquares', 1, ({ A }) => sumSquares(A), embedded(A).norm() ** 2 / 2],
  ['quadForm', 1, ({ z }) => quadForm(z, P), form],
  [
    'a concave quadForm',
    -1,
    ({ x }) =>
      quadForm(x, [
        [-1, 1, 0],
        [1, -1, 0],
        [0, 0, 0],
      ]),
    -(1.7 ** 2),
  ],
  ['quadForm of a matrix variable', 1, ({ P }) => quadForm(z, P), form],
  ['quadOverLin', 1, ({ x, z }) => quadOverLin(z, x[1]), Math.hypot(...moduli) ** 2 / 2],
  ['sqrt', -1, ({ x }) => sqrt(x[1]), Math.SQRT2],
  ['invPos', 1, ({ x }) => invPos(x[0]), 1 / 0.3],
  ['geoMean', -1, ({ x }) => geoMean(x), Math.cbrt(0.66)],
  ['logSumExp', 1, ({ x }) => logSumExp(x), Math.log(total(x.map(Math.exp)))],
  ['relEntr', 1, ({ x }) => relEntr(x[0], x[1]), 0.3 * Math.log(0.15)],
  ['logDet', -1, ({ P }) => logDet(P), total(eigenvalues(P).map(Math.log)) / 2],
  ['lambdaMax', 1, ({ P }) => lambdaMax(P), Math.max(...eigenvalues(P))],
  ['log of log', -1, ({ x }) => log(log(x[1]).plus(1)), Math.log(1 + Math.LN2)],
  ['exp of a norm', 1, ({ x }) => exp(norm(x)), Math.exp(Math.hypot(...x))],
  ['invPos of sqrt', 1, ({ x }) => invPos(sqrt(x[1])), Math.SQRT1_2],
  ['the square of a max with 0', 1, ({ x }) => sumSquares([max([x[1].minus(0.5), 0])]), 2.25],
  [
    'a norm of negative concave parts',
    1,
    ({ x }) => norm([min([x[0].minus(1), 0]), abs(x[2])]),
    Math.hypot(0.7, 1.1),
  ],
  [
    'quadOverLin over a geoMean',
    1,
    ({ x }) => quadOverLin(x[2], geoMean([x[0], x[1]])),
    1.21 / Math.sqrt(0.6),
  ],
])('%s', (_, curvature, of, expected) => {
  it('has its value both as an optimum and when evaluated', () => {
    const model = conicModel();
    const variables = {
      x: model.vector(3),
      z: model.complexVector(3),
      A: model.complexMatrix(3, 4),
      P: model.hermitian(3),
    };
    Object.entries({ x, z, A, P }).forEach(([name, value]) => model.equal(variables[name], value));
    const f = of(variables);
    model[curvature > 0 ? 'minimize' : 'maximize'](f);
    const result = model.solve();
    expect(result.status).toBe('optimal');
    expect(result.objective / expected).toBeCloseTo(1, 6);
    expect(result.value(f) / expected).toBeCloseTo(1, 6);
  });
});

describe('a function that breaks the rules of convexity', () => {
  const model = conicModel();
  const [u, v] = model.vector(2);

  it.each([
    [() => log(exp(u)), 'log', /must be concave.*holds exp, which is convex/],
    [() => max([u, sqrt(v)]), 'max[1]', /must be convex.*holds sqrt/],
    [() => invPos(log(u).times(-1)), 'invPos', /falls with it.*holds −log, which is convex/],
    [() => norm([u, exp(v).minus(1)]), 'norm[1]', /must be affine.*holds exp/],
    [() => relEntr(sqrt(u), v), 'relEntr[0]', /must be affine/],
    [
      () =>
        quadForm(
          [u, v],
          [
            [1e-20, 0],
            [0, -1],
          ],
        ),
      'quadForm.P',
      /both signs/,
    ],
    [() => multiply([[u]], [[v]]), 'multiply', /product of two expressions/],
    [() => model.atMost([u, geoMean([u, v])], 1), 'atMost', /geoMean is concave/],
    [() => model.maximize(lambdaMax([[1]]).plus(norm1([u]))), 'maximize', /norm1 is convex/],
    [() => model.atMost(model.complexVector(2), 1), 'atMost.left', /complex/],
    [() => model.atMost([u, v], [1, 2, 3]), 'atMost.right', /3 × 1/],
    [() => norm(model.matrix(2, 2)), 'norm', /takes a vector/],
    [
      () =>
        model.semidefinite(
          block([
            [u, v],
            [u, 1],
          ]),
        ),
      'semidefinite.left.re[1][0]',
      /must be entry/,
    ],
    [() => block([[identity(2), u]]), 'block[0][1]', /call for 2 × 1/],
  ])('is refused by the name of its part (%#)', (write, path, message) => {
    expect(refusal(write)).toMatchObject({ path, message: expect.stringMatching(message) });
  });
});

it('multiplies, transposes and cuts complex matrices as their real embeddings do', () => {
  const model = conicModel();
  const X = model.complexMatrix(4, 2);
  const [X0, B] = [complex(4, 2), complex(3, 2)];
  model.equal(X, X0);
  const Y = multiply(multiply(A, X), asMatrix(B).adjoint()).times({ re: 0, im: 1 });
  const { re, im } = model.solve().value(Y.transpose().submatrix([2, 0]));
  const expected = embedded(A).mmul(embedded(X0)).mmul(embedded(B).transpose());
  [2, 0].forEach((j, row) =>
    [0, 1, 2].forEach((i) => {
      expect(re[row][i]).toBeCloseTo(-expected.get(3 + i, j), 6);
      expect(im[row][i]).toBeCloseTo(expected.get(i, j), 6);
    }),
  );
});

it('gives the Schur complement of a block matrix', () => {
  const model = conicModel();
  const t = model.scalar();
  model.semidefinite(
    block([
      [P, z, 0],
      [asMatrix(z).adjoint(), t, 0],
      [0, 0, identity(2)],
    ]),
  );
  model.minimize(t);
  expect(
    model.solve().objective / stacked.dot(new SingularValueDecomposition(embedded(P)).solve(stacked)),
  ).toBeCloseTo(1, 6);
});

it('bounds entry by entry, and gives an infinite bound a dual of 0', () => {
  const model = conicModel();
  const p = model.vector(3);
  const caps = model.atMost(p, [1, Infinity, 3]);
  const free = model.atLeast(p[1], -Infinity);
  model.atLeast(p, 0);
  model.atMost(sum(p), 10);
  model.maximize(dot([3, 1, 2], p));
  const result = model.solve();
  [
    [1, 6, 3],
    [2, 0, 1],
  ].forEach((expected, which) =>
    [result.value(p), result.dual(caps)][which].forEach((value, i) =>
      expect(value).toBeCloseTo(expected[i], 6),
    ),
  );
  expect(result.dual(free)).toBe(0);
  model.atLeast(p[0], Infinity);
  expect(model.solve().status).toBe('primal-infeasible');
});

it.each([1, 1e-13])('fills water over the eigenmodes by logDet, at a noise of %d W', (noiseW) => {
  const model = conicModel();
  const S = model.hermitian(4);
  model.semidefinite(S);
  model.atMost(S.trace(), 0.5);
  const H = { re: Matrix.mul(A.re, Math.sqrt(noiseW)), im: Matrix.mul(A.im, Math.sqrt(noiseW)) };
  model.maximize(logDet(S.congruence(H).plus(identity(3, noiseW))).minus(3 * Math.log(noiseW)));
  const floors = eigenvalues(P)
    .filter((_, i) => i % 2)
    .map((gain) => 1 / gain)
    .sort((a, b) => a - b);
  const level = Math.min(...floors.map((_, i) => (0.5 + total(floors.slice(0, i + 1))) / (i + 1)));
  const { status, objective } = model.solve();
  expect(status).toBe('optimal');
  expect(objective).toBeCloseTo(total(floors.map((floor) => Math.max(0, Math.log(level / floor)))), 5);
});

it('writes a function that is used many times only once', () => {
  const model = conicModel();
  const u = model.scalar();
  let f = abs(u.minus(2));
  for (let depth = 0; depth < 40; depth++) f = max([f, f.minus(1)]);
  model.minimize(f.plus(1));
  expect(model.program().c.length).toBe(42);
  expect(model.solve().value(f)).toBeCloseTo(0, 6);
});
