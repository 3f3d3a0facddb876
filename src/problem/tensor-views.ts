import { Complex } from 'complex.js';
import { Matrix } from 'ml-matrix';
import { type ComplexTensor, entryCount } from './tensor.js';

/** Nested arrays with one level for each axis in `Shape`. */
export type Nested<Entry, Shape extends readonly number[]> = Shape extends readonly []
  ? Entry
  : Shape extends readonly [number, ...infer Inner extends readonly number[]]
    ? Nested<Entry, Inner>[]
    : (Entry | Nested<Entry, Shape>)[];

/** A complex matrix as two ml-matrix matrices. */
export interface MatrixPair {
  /** Real parts. */
  readonly re: Matrix;
  /** Imaginary parts. */
  readonly im: Matrix;
}

function nest(shape: readonly number[], entry: (index: number) => unknown, first = 0): unknown {
  if (shape.length === 0) return entry(first);
  const inner = shape.slice(1);
  return Array.from({ length: shape[0] }, (_, i) => nest(inner, entry, first + i * entryCount(inner)));
}

/** A tensor as nested arrays of numbers. For beams that is `re[q][k][l][n]` and `im[q][k][l][n]`. */
export function toNestedArrays<Shape extends readonly number[]>(
  tensor: ComplexTensor<Shape>,
): Record<'re' | 'im', Nested<number, Shape>> {
  const part = (values: Float64Array): Nested<number, Shape> =>
    nest(tensor.shape, (i) => values[i]) as Nested<number, Shape>;
  return { re: part(tensor.re), im: part(tensor.im) };
}

/** A tensor as nested arrays of complex.js values. For beams that is `[q][k][l][n]`. */
export function toComplexArrays<Shape extends readonly number[]>(
  tensor: ComplexTensor<Shape>,
): Nested<Complex, Shape> {
  return nest(tensor.shape, (i) => new Complex(tensor.re[i], tensor.im[i])) as Nested<Complex, Shape>;
}

/** A tensor with its last two axes as ml-matrix pairs. For beams, `[q][k]` is L × N. */
export function toMatrixPairs<Outer extends readonly number[]>(
  tensor: ComplexTensor<readonly [...Outer, number, number]>,
): Nested<MatrixPair, Outer> {
  const [rows, columns] = tensor.shape.slice(-2);
  const matrix = (part: Float64Array, i: number): Matrix =>
    Matrix.from1DArray(rows, columns, part.subarray(i * rows * columns, (i + 1) * rows * columns));
  const pair = (i: number): MatrixPair => ({ re: matrix(tensor.re, i), im: matrix(tensor.im, i) });
  return nest(tensor.shape.slice(0, -2), pair) as Nested<MatrixPair, Outer>;
}
