import { InputError } from '../../input/error.js';
import { isList, readNumber, wholeNumber, wrongValue } from '../../input/fields.js';
import { identityMatrix } from '../../linalg/complex-matrix.js';
import { isRoundingMismatch } from '../../linalg/hermitian.js';
import { forEachPacked, packedLength } from '../../linalg/square-matrices.js';
import { checkConicLimit, checkLength } from '../program.js';
import { type MatrixInput, readHermitian } from './constant-matrix.js';
import { combine, readAffine, type Scalar, type Terms } from './expression.js';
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
  checkHermitian(parts);
  return MatrixForm.build(re.length, im !== undefined, (i, j, imaginary) =>
    combine([parts[+imaginary][i][j]], [1]),
  );
}

/** The key of an expression's constant among its variables. */
const CONSTANT = -1;

function forEachTerm(
  { constant, variables, coefficients }: Terms,
  visit: (key: number, value: number) => void,
): void {
  visit(CONSTANT, constant);
  variables.forEach((variable, p) => visit(variable, coefficients[p]));
}

/** The largest coefficient of each variable among some entries. */
function sizesOf(entries: readonly Terms[]): Map<number, number> {
  const sizes = new Map<number, number>();
  for (const entry of entries) {
    forEachTerm(entry, (key, value) => sizes.set(key, Math.max(sizes.get(key) ?? 0, Math.abs(value))));
  }
  return sizes;
}

/** Each variable has units of its own, so the matrix of its coefficients is judged alone, and so is the constants'. */
function checkHermitian(parts: readonly Terms[][][]): void {
  const largest = sizesOf(parts.flat(2));
  const diagonals = parts[0].map((row, i) => sizesOf([row[i]]));
  forEachPacked(diagonals.length, false, (i, j) => {
    const pair = sizesOf(parts.flatMap((part) => [part[i][j], part[j][i]]));
    parts.forEach((part, imaginary) => {
      const mismatches = new Map<number, number>();
      forEachTerm(combine([part[i][j], part[j][i]], [1, imaginary ? 1 : -1]), (key, value) =>
        mismatches.set(key, (mismatches.get(key) ?? 0) + value),
      );
      for (const [key, mismatch] of mismatches) {
        const [own, first, second, most] = [pair, diagonals[i], diagonals[j], largest].map(
          (of) => of.get(key) ?? 0,
        );
        if (isRoundingMismatch(Math.abs(mismatch), Math.max(own, Math.sqrt(first) * Math.sqrt(second)), most))
          continue;
        const path = `matrixOf.${imaginary ? 'im' : 're'}[${j}][${i}]`;
        throw new InputError('invalid-value', path, `must be ${imaginary ? 'minus ' : ''}entry [${i}][${j}]`);
      }
    });
  });
}
