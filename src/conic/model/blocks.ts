// Matrices from other matrices.
import { InputError } from '../../input/error.js';
import { readList } from '../../input/fields.js';
import { checkConicLimit, checkLength } from '../program.js';
import { combine, constantOf, type Scalar } from './expression.js';
import {
  readRectangular,
  Rectangular,
  type RectangularExpression,
  type RectangularInput,
} from './rectangular.js';

/** A constant, a Hermitian expression, or a list or rows of affine scalars, as a matrix with all the methods of one. */
export function asMatrix(value: RectangularInput | Scalar): RectangularExpression {
  return readRectangular(value, 'asMatrix');
}

/** The product of two matrices, of which one is constant. */
export function multiply(left: RectangularInput, right: RectangularInput): RectangularExpression {
  const [A, B] = [readRectangular(left, 'multiply.left'), readRectangular(right, 'multiply.right')];
  if (A.columns !== B.rows) {
    const detail = `is ${B.rows} × ${B.columns}, but the left factor is ${A.rows} × ${A.columns}; a list is a column, so use adjoint() for a row`;
    throw new InputError('shape-mismatch', 'multiply.right', detail);
  }
  if (A.isConstant) return afterConstant(A, B);
  if (B.isConstant) return afterConstant(B.transpose(), A.transpose()).transpose();
  throw new InputError(
    'invalid-value',
    'multiply',
    'a product of two expressions is not convex; make one factor constant',
  );
}

function afterConstant(A: Rectangular, X: Rectangular): Rectangular {
  checkConicLimit(
    A.rows * X.parts().reduce((count, { variables }) => count + variables.length, 0),
    'entries',
    'multiply',
  );
  const columns = Array.from({ length: X.columns }, (_, j) => X.column(j)).map(({ real, imaginary }) => [
    ...real,
    ...imaginary,
  ]);
  return Rectangular.build(A.rows, X.columns, A.complex || X.complex, (i, j, imaginary) => {
    const [re, im] = [A.real, A.imaginary].map((part) =>
      part.slice(i * A.columns, (i + 1) * A.columns).map(({ constant }) => constant),
    );
    return combine(columns[j], imaginary ? [...im, ...re] : [...re, ...im.map((value) => -value)]);
  });
}

/** A matrix from rows of blocks. A scalar is a block of 1 × 1, except that the number 0 fills a block of any size. */
export function block(rows: readonly (readonly (RectangularInput | Scalar)[])[]): RectangularExpression {
  const blocks = readList(rows, 'block', (row, path) =>
    readList(row, path, (one, at) => (one === 0 ? undefined : readRectangular(one, at))),
  );
  blocks.forEach((row, i) =>
    checkLength(row, blocks[0].length, `block[${i}]`, 'the first row has that many blocks'),
  );
  const heights = blocks.map((row) => row.find(Boolean)?.rows ?? 1);
  const widths = (blocks[0] ?? []).map((_, j) => blocks.find((row) => row[j])?.[j]?.columns ?? 1);
  blocks.forEach((row, i) =>
    row.forEach((one, j) => {
      if (!one || (one.rows === heights[i] && one.columns === widths[j])) return;
      const detail = `is ${one.rows} × ${one.columns}, but its neighbours call for ${heights[i]} × ${widths[j]}`;
      throw new InputError('shape-mismatch', `block[${i}][${j}]`, detail);
    }),
  );
  const [down, across] = [heights, widths].map((sizes) =>
    sizes.flatMap((size, index) => Array.from({ length: size }, (_, within) => ({ index, within }))),
  );
  return Rectangular.build(
    down.length,
    across.length,
    blocks.flat().some((one) => one?.complex),
    (i, j, imaginary) =>
      blocks[down[i].index][across[j].index]?.part(down[i].within, across[j].within, imaginary) ??
      constantOf(0),
  );
}
