import { InputError } from '../../input/error.js';
import { isList, readNumber, wholeNumber, wrongValue } from '../../input/fields.js';
import { adjoint, combination, type ComplexMatrix, zeroMatrix } from '../../linalg/complex-matrix.js';
import { isHermitian } from '../../linalg/hermitian.js';
import { checkConicLimit, checkLength } from '../program.js';

/** A real matrix: a list of its rows, or an ml-matrix `Matrix`. */
export type RealMatrix =
  | readonly ArrayLike<number>[]
  | {
      /** Gives the list of rows. */
      to2DArray(): number[][];
    };

/** A constant matrix: real, a pair of real ones, rows of `{ re, im }` numbers, or flat and row-major. */
export type MatrixInput =
  | RealMatrix
  | readonly (readonly (number | Readonly<Record<'re' | 'im', number>>)[])[]
  | {
      /** Real parts. */
      readonly re: RealMatrix;
      /** Imaginary parts; absent means real. */
      readonly im?: RealMatrix;
    }
  | {
      /** Rows, then columns. */
      readonly shape: readonly number[];
      /** Real parts, row-major. */
      readonly re: ArrayLike<number>;
      /** Imaginary parts, row-major; absent means real. */
      readonly im?: ArrayLike<number>;
    };

/** A matrix as lists of rows. */
export interface MatrixValue {
  /** Real parts, `[row][column]`. */
  readonly re: number[][];
  /** Imaginary parts, `[row][column]`; all 0 for a real matrix. */
  readonly im: number[][];
}

const WANTED = 'a matrix: a list of rows, or { re, im }';

export function readMatrix(value: unknown, path: string): ComplexMatrix {
  if (typeof value !== 'object' || value === null) throw wrongValue(value, path, WANTED);
  if (!('re' in value)) return readRows(value, path);
  const { shape, re, im } = value as Record<string, unknown>;
  if (shape !== undefined) return readFlat(shape, { re, im }, path);
  const real = readRows(re, `${path}.re`);
  if (im === undefined) return real;
  return { ...real, im: checkShape(readRows(im, `${path}.im`), real.shape, `${path}.im`).re };
}

export function checkShape<Matrix extends Pick<ComplexMatrix, 'shape'>>(
  matrix: Matrix,
  [rows, columns]: readonly number[],
  path: string,
): Matrix {
  if (matrix.shape[0] === rows && matrix.shape[1] === columns) return matrix;
  throw new InputError(
    'shape-mismatch',
    path,
    `is ${matrix.shape.join(' × ')}, but must be ${rows} × ${columns}`,
  );
}

/** A Hermitian matrix, of the given order if there is one. */
export function readHermitian(value: unknown, path: string, order?: number): ComplexMatrix {
  const matrix = readMatrix(value, path);
  checkShape(matrix, [order ?? matrix.shape[0], order ?? matrix.shape[0]], path);
  if (!isHermitian(matrix, matrix.shape[0])) {
    throw new InputError(
      'invalid-value',
      path,
      'is not symmetric or Hermitian; give (A + Aᴴ)/2 if that is meant',
    );
  }
  return combination(0.5, matrix, 0.5, adjoint(matrix));
}

export function toRows({ shape: [rows, columns], re, im }: ComplexMatrix): MatrixValue {
  const split = (part: Float64Array): number[][] =>
    Array.from({ length: rows }, (_, i) => Array.from(part.subarray(i * columns, (i + 1) * columns)));
  return { re: split(re), im: split(im) };
}

function readRows(value: unknown, path: string): ComplexMatrix {
  const rows = (value as Partial<{ to2DArray(): unknown }> | undefined)?.to2DArray?.() ?? value;
  if (!Array.isArray(rows)) throw wrongValue(value, path, WANTED);
  const columns = isList(rows[0]) ? rows[0].length : 0;
  checkConicLimit(rows.length * columns, 'entries', path);
  const matrix = zeroMatrix(rows.length, columns);
  for (let i = 0; i < rows.length; i++) {
    const row: unknown = rows[i];
    if (!isList(row)) throw wrongValue(row, `${path}[${i}]`, 'a row of numbers');
    checkLength(row, columns, `${path}[${i}]`, 'the first row has that many');
    for (let j = 0; j < columns; j++) {
      const entry = row[j];
      const { re, im = 0 } = (typeof entry === 'object' && entry !== null ? entry : { re: entry }) as Record<
        string,
        unknown
      >;
      matrix.re[i * columns + j] = Number.isFinite(re)
        ? (re as number)
        : readNumber(re, `${path}[${i}][${j}]`);
      matrix.im[i * columns + j] = Number.isFinite(im)
        ? (im as number)
        : readNumber(im, `${path}[${i}][${j}].im`);
    }
  }
  return matrix;
}

function readFlat(shape: unknown, parts: Record<'re' | 'im', unknown>, path: string): ComplexMatrix {
  if (!isList(shape) || shape.length !== 2) throw wrongValue(shape, `${path}.shape`, '[rows, columns]');
  const [rows, columns] = [0, 1].map((axis) =>
    readNumber(shape[axis], `${path}.shape[${axis}]`, wholeNumber(0)),
  );
  checkConicLimit(rows * columns, 'entries', path);
  const matrix = zeroMatrix(rows, columns);
  for (const name of parts.im === undefined ? (['re'] as const) : (['re', 'im'] as const)) {
    const part = parts[name];
    if (!isList(part)) throw wrongValue(part, `${path}.${name}`, 'an array of numbers');
    checkLength(part, rows * columns, `${path}.${name}`, `the shape is ${rows} × ${columns}`);
    for (let p = 0; p < part.length; p++) {
      matrix[name][p] = Number.isFinite(part[p])
        ? (part[p] as number)
        : readNumber(part[p], `${path}.${name}[${p}]`);
    }
  }
  return matrix;
}
