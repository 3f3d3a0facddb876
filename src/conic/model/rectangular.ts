import { InputError } from '../../input/error.js';
import { isList, readList, readNumber, wholeNumber } from '../../input/fields.js';
import { checkConicLimit, checkLength } from '../program.js';
import { checkShape, type MatrixInput, readMatrix } from './constant-matrix.js';
import {
  combine,
  constantOf,
  type Expression,
  type Form,
  isExpression,
  readAffine,
  readFactor,
  type Scalar,
  type Terms,
  ZERO,
} from './expression.js';
import { checkHermitian } from './hermitian-check.js';
import { isMatrixForm, type MatrixExpression, MatrixForm } from './matrix-expression.js';

/** A real or complex matrix of any shape, whose entries are affine in a model's variables. A vector has one column. */
export interface RectangularExpression {
  /** Its height. */
  readonly rows: number;
  /** Its width. */
  readonly columns: number;
  /** The real part of an entry; indices count from 0. A vector needs no column. */
  re(row: number, column?: number): Expression;
  /** The imaginary part of an entry. */
  im(row: number, column?: number): Expression;
  /** This plus another matrix of its shape. */
  plus(other: RectangularInput): RectangularExpression;
  /** This minus another. */
  minus(other: RectangularInput): RectangularExpression;
  /** This times a real or a complex number. For a product of matrices, use {@link multiply}. */
  times(factor: number | Readonly<Record<'re' | 'im', number>>): RectangularExpression;
  /** Xᴴ, the conjugate transpose. */
  adjoint(): RectangularExpression;
  /** Xᵀ */
  transpose(): RectangularExpression;
  /** One row, as a matrix of 1 × n. */
  row(index: number): RectangularExpression;
  /** One column. */
  column(index: number): RectangularExpression;
  /** The rows and the columns with these indices. A list that is left out means all. */
  submatrix(rows?: readonly number[], columns?: readonly number[]): RectangularExpression;
  /** Re tr(Cᴴ·X) for a constant C of its shape, which for vectors is Re(cᴴ·x). */
  inner(C: RectangularInput): Expression;
  /** The real parts row by row, and then any imaginary parts, so that `norm(X.parts())` is ‖X‖_F. */
  parts(): Expression[];
}

/** Anything that stands for a matrix: an expression, a constant, rows of affine scalars, or a list of them as a column. */
export type RectangularInput =
  | RectangularExpression
  | MatrixExpression
  | MatrixInput
  | readonly (Scalar | Readonly<Record<'re' | 'im', number>>)[]
  | readonly (readonly Scalar[])[]
  | Readonly<Record<'re' | 'im', ArrayLike<number>>>;

const indices = (count: number): number[] => Array.from({ length: count }, (_, i) => i);

/** The one implementation of a rectangular expression. Its entries are row-major. */
export class Rectangular implements RectangularExpression {
  readonly complex: boolean;
  readonly imaginary: readonly Form[];

  constructor(
    readonly rows: number,
    readonly columns: number,
    readonly real: readonly Form[],
    imaginary?: readonly Form[],
  ) {
    this.complex = imaginary !== undefined;
    this.imaginary = imaginary ?? real.map(() => ZERO);
  }

  static build(
    rows: number,
    columns: number,
    complex: boolean,
    entry: (row: number, column: number, imaginary: boolean) => Form,
  ): Rectangular {
    checkConicLimit(rows * columns, 'rows', 'rows × columns');
    const part = (imaginary: boolean): Form[] =>
      Array.from({ length: rows * columns }, (_, p) =>
        entry(Math.floor(p / columns), p % columns, imaginary),
      );
    return new Rectangular(rows, columns, part(false), complex ? part(true) : undefined);
  }

  part(row: number, column: number, imaginary: boolean): Form {
    return (imaginary ? this.imaginary : this.real)[row * this.columns + column];
  }

  re(row: number, column?: number): Form {
    return this.real[this.place(row, column, 're')];
  }

  im(row: number, column?: number): Form {
    return this.imaginary[this.place(row, column, 'im')];
  }

  plus(other: RectangularInput): Rectangular {
    return this.add(1, other, 'plus');
  }

  minus(other: RectangularInput): Rectangular {
    return this.add(-1, other, 'minus');
  }

  times(factor: number | Readonly<Record<'re' | 'im', number>>): Rectangular {
    const isComplex = typeof factor === 'object' && typeof factor?.re === 'number';
    const [x, y] = isComplex
      ? [readNumber(factor.re, 'times.re'), readNumber(factor.im ?? 0, 'times.im')]
      : [readFactor(factor, 'times'), 0];
    return Rectangular.build(this.rows, this.columns, this.complex || y !== 0, (i, j, imaginary) =>
      combine([this.part(i, j, false), this.part(i, j, true)], imaginary ? [y, x] : [x, -y]),
    );
  }

  adjoint(): Rectangular {
    return Rectangular.build(this.columns, this.rows, this.complex, (i, j, imaginary) =>
      this.part(j, i, imaginary).times(imaginary ? -1 : 1),
    );
  }

  transpose(): Rectangular {
    return Rectangular.build(this.columns, this.rows, this.complex, (i, j, imaginary) =>
      this.part(j, i, imaginary),
    );
  }

  row(index: number): Rectangular {
    return this.submatrix([readNumber(index, 'row', wholeNumber(0, this.rows - 1))]);
  }

  column(index: number): Rectangular {
    return this.submatrix(undefined, [readNumber(index, 'column', wholeNumber(0, this.columns - 1))]);
  }

  submatrix(
    rows = indices(this.rows) as readonly number[],
    columns = indices(this.columns) as readonly number[],
  ): Rectangular {
    const read = (list: unknown, axis: 'rows' | 'columns'): number[] =>
      readList(list, `submatrix.${axis}`, (index, path) =>
        readNumber(index, path, wholeNumber(0, this[axis] - 1)),
      );
    const [down, across] = [read(rows, 'rows'), read(columns, 'columns')];
    return Rectangular.build(down.length, across.length, this.complex, (i, j, imaginary) =>
      this.part(down[i], across[j], imaginary),
    );
  }

  inner(C: RectangularInput): Form {
    const other = this.alike(C, 'inner');
    if (!other.isConstant)
      throw new InputError(
        'invalid-value',
        'inner',
        'must be constant; a product of two expressions is not convex',
      );
    return combine(
      [...this.real, ...this.imaginary],
      [...other.real, ...other.imaginary].map(({ constant }) => constant),
    );
  }

  parts(): Form[] {
    return this.complex ? [...this.real, ...this.imaginary] : [...this.real];
  }

  get isConstant(): boolean {
    return this.parts().every(({ variables }) => variables.length === 0);
  }

  /** The same matrix, if it is symmetric or Hermitian. */
  toHermitian(path: string): MatrixForm {
    const { rows, columns } = this;
    if (rows !== columns)
      throw new InputError('shape-mismatch', path, `is ${rows} × ${columns}, but must be square`);
    const rowsOf = (part: readonly Form[]): Terms[][] =>
      indices(rows).map((i) => part.slice(i * rows, (i + 1) * rows));
    checkHermitian((this.complex ? [this.real, this.imaginary] : [this.real]).map(rowsOf), path);
    return MatrixForm.build(rows, this.complex, (i, j, imaginary) => this.part(i, j, imaginary));
  }

  private place(row: number, given: number | undefined, path: string): number {
    const column = readNumber(
      given ?? (this.columns === 1 ? 0 : given),
      `${path}.column`,
      wholeNumber(0, this.columns - 1),
    );
    return readNumber(row, `${path}.row`, wholeNumber(0, this.rows - 1)) * this.columns + column;
  }

  private alike(value: unknown, path: string): Rectangular {
    const other = readRectangular(value, path);
    checkShape({ shape: [other.rows, other.columns] }, [this.rows, this.columns], path);
    return other;
  }

  private add(weight: number, value: unknown, path: string): Rectangular {
    const other = this.alike(value, path);
    return Rectangular.build(this.rows, this.columns, this.complex || other.complex, (i, j, imaginary) =>
      combine([this.part(i, j, imaginary), other.part(i, j, imaginary)], [1, weight]),
    );
  }
}

export const isRectangular = (value: unknown): value is Rectangular =>
  typeof value === 'object' && value !== null && 'toHermitian' in value;

/** A flat list as the rows of one column. */
const asRows = (list: unknown): unknown =>
  isList(list) && list.length > 0 && !isList(list[0]) ? Array.from(list, (entry) => [entry]) : list;

export function readRectangular(value: unknown, path: string): Rectangular {
  if (isRectangular(value)) return value;
  if (isMatrixForm(value))
    return Rectangular.build(value.order, value.order, value.complex, (i, j, imaginary) =>
      imaginary ? value.im(i, j) : value.re(i, j),
    );
  const rows = typeof value === 'number' || isExpression(value) ? [[value]] : asRows(value);
  if (Array.isArray(rows) && rows.every(isList) && rows.some((row) => Array.from(row).some(isExpression))) {
    rows.forEach((row, i) =>
      checkLength(row, rows[0].length, `${path}[${i}]`, 'the first row has that many'),
    );
    return Rectangular.build(rows.length, rows[0].length, false, (i, j) =>
      combine([readAffine(rows[i][j], `${path}[${i}][${j}]`)], [1]),
    );
  }
  const pair = rows as Record<string, unknown> | undefined;
  const isPair = typeof pair === 'object' && pair !== null && 're' in pair && !('shape' in pair);
  const parts =
    isPair && (typeof pair.re === 'number' ? [[pair]] : { re: asRows(pair.re), im: asRows(pair.im) });
  const { shape, re, im } = readMatrix(parts || rows, path);
  return Rectangular.build(
    shape[0],
    shape[1],
    im.some((part) => part !== 0),
    (i, j, imaginary) => constantOf((imaginary ? im : re)[i * shape[1] + j]),
  );
}
