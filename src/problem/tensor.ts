import { allocating } from '../input/memory.js';

/** A complex array in row-major order: the last axis varies fastest. */
export interface ComplexTensor<Shape extends readonly number[] = readonly number[]> {
  /** The length of each axis. */
  readonly shape: Shape;
  /** Real parts. */
  readonly re: Float64Array;
  /** Imaginary parts. */
  readonly im: Float64Array;
}

/** A complex array with three axes. */
export type Tensor3 = ComplexTensor<readonly [number, number, number]>;
/** A complex array with four axes. */
export type Tensor4 = ComplexTensor<readonly [number, number, number, number]>;

/** A real matrix, such as ml-matrix's `Matrix`. */
export interface MatrixLike {
  /** The number of rows. */
  readonly rows: number;
  /** The number of columns. */
  readonly columns: number;
  /** One entry. */
  get(row: number, column: number): number;
}

/** Real numbers in nested arrays. A typed array may be the last axis, and a matrix the last two. */
export type RealArray = number | ArrayLike<number> | MatrixLike | readonly RealArray[];

/**
 * A complex array in any form that the library reads:
 *
 * - flat and row-major, `{ shape, re, im }`, with plain or typed arrays;
 * - nested arrays of real numbers, complex.js values or any `{ re, im }`;
 * - a pair `{ re, im }` of nested arrays or of ml-matrix matrices, or nested arrays of such pairs.
 *
 * An absent `im` means real.
 */
export type TensorInput =
  | {
      /** The length of each axis, if `re` and `im` are flat. */
      readonly shape?: readonly number[];
      /** Real parts. */
      readonly re: RealArray;
      /** Imaginary parts. */
      readonly im?: RealArray;
    }
  | RealArray
  | readonly TensorInput[];

export function entryCount(shape: readonly number[]): number {
  return shape.reduce((product, length) => product * length, 1);
}

export function zeroTensor<const Shape extends readonly number[]>(shape: Shape): ComplexTensor<Shape> {
  const count = entryCount(shape);
  return allocating(() =>
    Object.freeze({
      shape: Object.freeze(shape.slice()) as Shape,
      re: new Float64Array(count),
      im: new Float64Array(count),
    }),
  );
}

export function formatShape(shape: readonly (number | string)[]): string {
  return `[${shape.join(', ')}]`;
}

export function sameShape(a: readonly number[], b: readonly number[]): boolean {
  return a.length === b.length && a.every((length, axis) => length === b[axis]);
}
