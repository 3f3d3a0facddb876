import { isList, readNumber, wholeNumber, wrongValue } from '../../input/fields.js';
import { identityMatrix } from '../../linalg/complex-matrix.js';
import { packedLength } from '../../linalg/square-matrices.js';
import { checkConicLimit, checkLength } from '../program.js';
import { type MatrixInput, readHermitian } from './constant-matrix.js';
import { combine, readAffine, type Scalar, type Terms } from './expression.js';
import { checkHermitian } from './hermitian-check.js';
import { type MatrixExpression, MatrixForm, timesScalar } from './matrix-expression.js';

/** An affine scalar times a constant symmetric or Hermitian matrix, as in Σ xᵢ·Fᵢ. */
export function multiple(scalar: Scalar, matrix: MatrixInput): MatrixExpression {
  return timesScalar(readHermitian(matrix, 'multiple.matrix'), readAffine(scalar, 'multiple.scalar'));
}

/** The identity matrix of an order, times an affine scalar. */
export function identity(order: number, scalar: Scalar = 1): MatrixExpression {
  checkConicLimit(
    packedLength(readNumber(order, 'identity.order', wholeNumber(0)), false),
    'rows',
    'identity.order',
  );
  return timesScalar(identityMatrix(order), readAffine(scalar, 'identity.scalar'));
}

/**
 * A matrix from its entries, as in a Schur complement `[[t, x], [x, 1]]`. It must be symmetric, or Hermitian
 * if the imaginary parts are given too.
 */
export function matrixOf(
  re: readonly (readonly Scalar[])[],
  im?: readonly (readonly Scalar[])[],
): MatrixExpression {
  if (!Array.isArray(re)) throw wrongValue(re, 'matrixOf.re', 'a list of rows');
  const read = (rows: unknown, path: string): Terms[][] => {
    const square = (list: unknown, at: string): unknown[] => {
      if (!isList(list)) throw wrongValue(list, at, 'an array');
      checkLength(list, re.length, at, 'the matrix is square');
      return Array.from(list);
    };
    return square(rows, path).map((row, i) =>
      square(row, `${path}[${i}]`).map((entry, j) => readAffine(entry, `${path}[${i}][${j}]`)),
    );
  };
  const parts = [read(re, 'matrixOf.re'), ...(im ? [read(im, 'matrixOf.im')] : [])];
  checkHermitian(parts, 'matrixOf');
  return MatrixForm.build(re.length, im !== undefined, (i, j, imaginary) =>
    combine([parts[+imaginary][i][j]], [1]),
  );
}
