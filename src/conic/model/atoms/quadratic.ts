// The functions that a rotated second-order cone bounds: 2·u·v ≥ ‖x‖².
import { InputError } from '../../../input/error.js';
import { adjoint, type ComplexMatrix, eigenpairs, scaled } from '../../../linalg/complex-matrix.js';
import { multiply } from '../blocks.js';
import { type MatrixInput, readHermitian } from '../constant-matrix.js';
import {
  type AtomRule,
  combine,
  type ConeBuilder,
  constantOf,
  type Expression,
  readScalar,
  type Scalar,
  type Terms,
} from '../expression.js';
import { isMatrixForm, type MatrixExpression } from '../matrix-expression.js';
import { isRectangular, readRectangular, type RectangularInput } from '../rectangular.js';
import { apply, largestOf, NEVER_NEGATIVE, RISES, squaresOf, WITH_MAGNITUDE } from './apply.js';
import { readVector, type VectorInput } from './norms.js';

/** Once a matrix has a unit diagonal, an eigenvalue under this share of the largest is rounding. */
const ROUNDING = 1e-13;

function requireRotated(model: ConeBuilder, rows: readonly Terms[]): void {
  model.require({ type: 'rotated-second-order', size: rows.length }, rows);
}

const squaresRule = (name: string): AtomRule => ({
  name,
  curvature: 1,
  trend: WITH_MAGNITUDE,
  sign: NEVER_NEGATIVE,
  value: squaresOf,
  bound(model, t, x) {
    // The two leading entries are balanced for the size of the data, so that its units do not matter.
    const size = Math.sqrt(squaresOf(x.map((operand) => operand.constant))) / 10 || 1;
    requireRotated(model, [combine([t], [1 / size]), constantOf(size / 2), ...x]);
  },
});

/** The sum of the squared moduli of the entries of a vector or a matrix. It is convex. */
export function sumSquares(operands: VectorInput): Expression {
  return apply(
    squaresRule('sumSquares'),
    isRectangular(operands) ? operands.parts() : readVector(operands, 'sumSquares').parts,
  );
}

/** ‖x‖²/y, for a concave y that it keeps at 0 or above. It is convex. */
export function quadOverLin(x: Scalar | VectorInput, y: Scalar): Expression {
  const rule: AtomRule = {
    name: 'quadOverLin',
    curvature: 1,
    trend: (operand) => (operand === parts.length ? -1 : 'magnitude'),
    sign: NEVER_NEGATIVE,
    value: (all) =>
      squaresOf(all.slice(0, -1)) && squaresOf(all.slice(0, -1)) / Math.max(0, all[parts.length]),
    bound: (model, t, all) =>
      requireRotated(model, [t, combine([all[parts.length]], [0.5]), ...all.slice(0, -1)]),
  };
  const { parts } = readVector(x, 'quadOverLin.x');
  return apply(rule, [...parts, readScalar(y, 'quadOverLin.y')]);
}

/** The square root of a concave expression, which it keeps at 0 or above. It is concave. */
export function sqrt(operand: Scalar): Expression {
  const given = readScalar(operand, 'sqrt');
  const rule: AtomRule = {
    name: 'sqrt',
    curvature: -1,
    trend: RISES,
    sign: NEVER_NEGATIVE,
    value: ([x]) => Math.sqrt(given.owner ? Math.max(0, x) : x),
    bound: (model, t, [x]) => requireRotated(model, [x, constantOf(0.5), t]),
  };
  return apply(rule, [given]);
}

/** 1/x, for a concave x that it keeps above 0. It is convex. */
export function invPos(operand: Scalar): Expression {
  const rule: AtomRule = {
    name: 'invPos',
    curvature: 1,
    trend: () => -1,
    sign: NEVER_NEGATIVE,
    value: ([x]) => 1 / Math.max(0, x),
    bound: (model, t, [x]) => requireRotated(model, [t, x, constantOf(Math.SQRT2)]),
  };
  return apply(rule, [readScalar(operand, 'invPos')]);
}

/** F with Fᴴ·F = P, if P ⪰ 0. P is first scaled to a unit diagonal, so that its entries' units do not matter. */
function factorOf(P: ComplexMatrix): ComplexMatrix | undefined {
  const [n] = P.shape;
  const roots = Array.from({ length: n }, (_, i) => Math.sqrt(Math.abs(P.re[i * (n + 1)])));
  const unit = (part: Float64Array): Float64Array =>
    part.map((value, p) => value && value / roots[Math.floor(p / n)] / roots[p % n]);
  const [re, im] = [unit(P.re), unit(P.im)];
  if (![re, im].every((part) => part.every(Number.isFinite))) return undefined;
  const { values, vectors } = eigenpairs({ shape: P.shape, re, im });
  const least = ROUNDING * n * largestOf([0, ...values]);
  if (values.some((value) => value < -least)) return undefined;
  const rank = values.filter((value) => value > least).length;
  const F = adjoint(vectors);
  const factor = (part: Float64Array): Float64Array =>
    part.slice(0, rank * n).map((value, p) => value * Math.sqrt(values[Math.floor(p / n)]) * roots[p % n]);
  return { shape: [rank, n], re: factor(F.re), im: factor(F.im) };
}

/**
 * xᴴ·P·x. For an affine x it is convex if the constant P ⪰ 0, and concave if P ⪯ 0. For a constant x and a Hermitian
 * expression P it is affine.
 */
export function quadForm(x: RectangularInput, P: MatrixInput | MatrixExpression): Expression {
  const vector = readRectangular(x, 'quadForm.x');
  const matrix = isMatrixForm(P) ? P : readHermitian(P, 'quadForm.P');
  const order = 'order' in matrix ? matrix.order : matrix.shape[0];
  if (vector.rows !== order || vector.columns !== 1)
    throw new InputError(
      'shape-mismatch',
      'quadForm.x',
      `is ${vector.rows} × ${vector.columns}, but must be a column of ${order} entries, like P`,
    );
  if (vector.isConstant) return multiply(vector.adjoint(), multiply(matrix, vector)).re(0, 0);
  if ('order' in matrix)
    throw new InputError(
      'invalid-value',
      'quadForm',
      'a product of two expressions is not convex; make x or P constant',
    );
  for (const sign of [1, -1]) {
    const F = factorOf(scaled(sign, matrix));
    if (F)
      return apply(squaresRule('quadForm'), readRectangular(multiply(F, vector), 'quadForm').parts()).times(
        sign,
      );
  }
  throw new InputError(
    'invalid-value',
    'quadForm.P',
    'has eigenvalues of both signs, so xᴴ·P·x is neither convex nor concave; split it into two forms',
  );
}
