import { InputError } from '../../input/error.js';
import { readList, readNumber, wholeNumber } from '../../input/fields.js';
import { type ComplexMatrix, zeroMatrix } from '../../linalg/complex-matrix.js';
import { congruenceWeights } from '../../linalg/congruence.js';
import { forEachPacked, packedIndex, packedLength } from '../../linalg/square-matrices.js';
import { checkConicLimit } from '../program.js';
import { checkShape, type MatrixInput, readHermitian, readMatrix } from './constant-matrix.js';
import {
  combine,
  constantOf,
  type Expression,
  type Form,
  readFactor,
  type Terms,
  ZERO,
} from './expression.js';

/** A real symmetric or complex Hermitian matrix whose entries are affine in a model's variables. */
export interface MatrixExpression {
  /** n, for a matrix of n × n. */
  readonly order: number;
  /** The real part of an entry; indices count from 0. */
  re(row: number, column: number): Expression;
  /** The imaginary part of an entry. */
  im(row: number, column: number): Expression;
  /** The n entries of the diagonal. */
  diagonal(): Expression[];
  /** The sum of the diagonal. */
  trace(): Expression;
  /** Re tr(C·X), for a constant C of n × n. */
  inner(C: MatrixInput): Expression;
  /** This plus another symmetric or Hermitian matrix. */
  plus(other: MatrixExpression | MatrixInput): MatrixExpression;
  /** This minus another. */
  minus(other: MatrixExpression | MatrixInput): MatrixExpression;
  /** This times a number. */
  times(factor: number): MatrixExpression;
  /** R·X·Rᴴ, for a constant R with n columns. */
  congruence(R: MatrixInput): MatrixExpression;
  /** The rows and columns with these indices. */
  submatrix(indices: readonly number[]): MatrixExpression;
  /** The entries as a semidefinite cone lists them, so that `sumSquares(X.packed())` is ‖X‖²_F. */
  packed(): Expression[];
}

/** The one implementation of a matrix expression. */
export class MatrixForm implements MatrixExpression {
  /** `entries` are in packed order, without the factors √2. */
  constructor(
    readonly order: number,
    readonly complex: boolean,
    readonly entries: readonly Form[],
  ) {}

  static build(
    order: number,
    complex: boolean,
    entry: (row: number, column: number, imaginary: boolean) => Form,
  ): MatrixForm {
    checkConicLimit(packedLength(order, complex), 'rows', 'order');
    const entries: Form[] = [];
    forEachPacked(order, complex, (row, column, imaginary) => entries.push(entry(row, column, imaginary)));
    return new MatrixForm(order, complex, entries);
  }

  re(row: number, column: number): Form {
    return this.part(this.readIndex(row, 're.row'), this.readIndex(column, 're.column'), false);
  }

  im(row: number, column: number): Form {
    return this.part(this.readIndex(row, 'im.row'), this.readIndex(column, 'im.column'), true);
  }

  diagonal(): Form[] {
    return Array.from({ length: this.order }, (_, i) => this.part(i, i, false));
  }

  trace(): Form {
    return combine(this.diagonal(), new Array<number>(this.order).fill(1));
  }

  inner(C: MatrixInput): Form {
    const { order: n } = this;
    const { re, im } = checkShape(readMatrix(C, 'inner'), [n, n], 'inner');
    const weights: number[] = [];
    forEachPacked(n, this.complex, (i, j, imaginary) =>
      weights.push(imaginary ? im[i * n + j] - im[j * n + i] : re[i * n + j] + (i === j ? 0 : re[j * n + i])),
    );
    return combine(this.entries, weights);
  }

  plus(other: MatrixExpression | MatrixInput): MatrixForm {
    return this.add(1, readMatrixForm(other, 'plus', this.order));
  }

  minus(other: MatrixExpression | MatrixInput): MatrixForm {
    return this.add(-1, readMatrixForm(other, 'minus', this.order));
  }

  times(factor: number): MatrixForm {
    const weights = [readFactor(factor, 'times')];
    return new MatrixForm(
      this.order,
      this.complex,
      this.entries.map((entry) => combine([entry], weights)),
    );
  }

  congruence(given: MatrixInput): MatrixForm {
    const R = readMatrix(given, 'congruence');
    const [rows] = checkShape(R, [R.shape[0], this.order], 'congruence').shape;
    checkConicLimit(packedLength(rows, this.complex) * this.entries.length, 'entries', 'congruence');
    const weights = new Float64Array(packedLength(this.order, true));
    return MatrixForm.build(rows, this.complex || R.im.some((value) => value !== 0), (a, b, imaginary) =>
      combine(this.entries, congruenceWeights(R, a, b, imaginary, weights)),
    );
  }

  submatrix(indices: readonly number[]): MatrixForm {
    const kept = readList(indices, 'submatrix', (index, path) => this.readIndex(index, path));
    return MatrixForm.build(kept.length, this.complex, (i, j, imaginary) =>
      this.part(kept[i], kept[j], imaginary),
    );
  }

  packed(): Form[] {
    const packed: Form[] = [];
    forEachPacked(this.order, this.complex, (i, j, _imaginary, index) =>
      packed.push(i === j ? this.entries[index] : combine([this.entries[index]], [Math.SQRT2])),
    );
    return packed;
  }

  private add(weight: number, other: MatrixForm): MatrixForm {
    const longer = other.complex ? other : this;
    const entries = longer.entries.map((_, p) =>
      combine([this.entries[p] ?? ZERO, other.entries[p] ?? ZERO], [1, weight]),
    );
    return new MatrixForm(this.order, longer.complex, entries);
  }

  private part(row: number, column: number, imaginary: boolean): Form {
    const { order, entries } = this;
    const [i, j] = row < column ? [row, column] : [column, row];
    if (!imaginary) return entries[packedIndex(order, i, j)];
    if (!this.complex || i === j) return ZERO;
    const entry = entries[packedLength(order, false) + packedIndex(order - 1, i, j - 1)];
    return row < column ? entry : entry.times(-1);
  }

  private readIndex(index: unknown, path: string): number {
    return readNumber(index, path, wholeNumber(0, this.order - 1));
  }
}

export function isMatrixForm(value: unknown): value is MatrixForm {
  return typeof value === 'object' && value !== null && 'packed' in value;
}

/** A matrix expression, or a constant matrix as one. */
export function readMatrixForm(value: unknown, path: string, order?: number): MatrixForm {
  if (typeof value === 'object' && value !== null && 'toHermitian' in value)
    return readMatrixForm(
      (value as { toHermitian(path: string): MatrixForm }).toHermitian(path),
      path,
      order,
    );
  if (!isMatrixForm(value)) return timesScalar(readHermitian(value, path, order), constantOf(1));
  if (order === undefined || value.order === order) return value;
  throw new InputError(
    'shape-mismatch',
    path,
    `has order ${value.order}, but the other matrix has order ${order}`,
  );
}

export function timesScalar({ shape: [n], re, im }: ComplexMatrix, scalar: Terms): MatrixForm {
  const complex = im.some((value) => value !== 0);
  return MatrixForm.build(n, complex, (i, j, imaginary) =>
    combine([scalar], [(imaginary ? im : re)[i * n + j]]),
  );
}

/** The matrix with these packed entries, of which those off the diagonal are multiplied by `offDiagonal`. */
export function unpackValues(
  order: number,
  complex: boolean,
  packed: ArrayLike<number>,
  offDiagonal = 1,
): ComplexMatrix {
  const matrix = zeroMatrix(order);
  forEachPacked(order, complex, (i, j, imaginary, index) => {
    const value = i === j ? packed[index] : offDiagonal * packed[index];
    const part = imaginary ? matrix.im : matrix.re;
    part[j * order + i] = imaginary ? -value : value;
    part[i * order + j] = value;
  });
  return matrix;
}
