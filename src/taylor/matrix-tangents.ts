import { type MatrixInput, readHermitian } from '../conic/model/constant-matrix.js';
import { readPair } from '../dc/lifting.js';
import { readBalance } from '../dc/splits.js';
import { combination, type ComplexMatrix, innerProduct, scaled } from '../linalg/complex-matrix.js';

/**
 * The affine function constant + tr(beamGradient·W) + tr(gainGradient·X). Since X = R·V·Rᴴ, its gradient in V
 * is Rᴴ·gainGradient·R.
 */
export interface MatrixTangent {
  /** Its value at W = X = 0. */
  readonly constant: number;
  /** Its gradient in W, Hermitian, N × N. */
  readonly beamGradient: ComplexMatrix;
  /** Its gradient in X, Hermitian, N × N. */
  readonly gainGradient: ComplexMatrix;
  /** Its value at (W, X). */
  at(W: MatrixInput, X: MatrixInput): number;
}

/** The tangent to `f3` at (W₀, X₀): a lower bound everywhere. */
export function linearizeF3(W: MatrixInput, X: MatrixInput, balance = 1): MatrixTangent {
  const [beam, gain] = readPair(W, X);
  const sum = combination(2 * readBalance(balance), beam, 2 / balance, gain);
  return quadraticTangent(beam, gain, scaled(balance, sum), scaled(1 / balance, sum));
}

/** The tangent to `f6` at (W₀, X₀): a lower bound everywhere. */
export function linearizeF6(W: MatrixInput, X: MatrixInput, balance = 1): MatrixTangent {
  const [beam, gain] = readPair(W, X);
  return quadraticTangent(
    beam,
    gain,
    scaled(2 * readBalance(balance) ** 2, beam),
    scaled(2 / balance ** 2, gain),
  );
}

/** A quadratic form is half its gradient times the point, and its tangent there is minus that at 0. */
function quadraticTangent(
  beam: ComplexMatrix,
  gain: ComplexMatrix,
  beamGradient: ComplexMatrix,
  gainGradient: ComplexMatrix,
): MatrixTangent {
  const linear = (W: ComplexMatrix, X: ComplexMatrix): number =>
    innerProduct(beamGradient, W) + innerProduct(gainGradient, X);
  const constant = -linear(beam, gain) / 2;
  const [order] = beam.shape;
  return {
    constant,
    beamGradient,
    gainGradient,
    at: (W, X) => constant + linear(readHermitian(W, 'W', order), readHermitian(X, 'X', order)),
  };
}
