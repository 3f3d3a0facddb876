import type { Workspace } from './workspace.js';

/** A flag of `gemm`: add to C instead of overwriting it. */
export const ACCUMULATE = 1;
/** A flag of `gemm`: only C's upper triangle is wanted, and what lies below it is left undefined. */
export const UPPER = 2;

/**
 * Real linear algebra on a heap. Vectors and matrices are offsets into `heap.f64`, index lists are offsets
 * into `heap.i32`, and entry (i, j) of a matrix lies at i·rowStep + j·columnStep.
 */
// prettier-ignore
export interface Kernels {
  /** xᵀy */
  dot(n: number, x: number, y: number): number;
  /** y += α·x */
  axpy(n: number, alpha: number, x: number, y: number): void;
  /** y = α·x */
  scale(n: number, alpha: number, x: number, y: number): void;
  /** (x, y) = (cos·x − sin·y, sin·x + cos·y) */
  rotate(n: number, cos: number, sin: number, x: number, y: number): void;
  /** y += α·Aᵀx, for A of m × n. */
  addRows(m: number, n: number, alpha: number, a: number, rowStep: number, x: number, xStep: number, y: number): void;
  /** y += α·A·x from A's upper triangle; `mirror` is 1 for a symmetric A and −1 for a skew one. */
  symv(n: number, alpha: number, a: number, rowStep: number, mirror: number, x: number, y: number): void;
  /** A += α·x·yᵀ + β·u·vᵀ, for A of m × n; on its upper triangle alone if `upper` is 1. */
  rank2(
    m: number, n: number, a: number, rowStep: number, upper: number,
    alpha: number, x: number, y: number,
    beta: number, u: number, v: number,
  ): void;
  /** C = α·A·B, for A of m × k and B of k × n, with k ≥ 1. */
  gemm(
    m: number, n: number, k: number, alpha: number,
    a: number, aRowStep: number, aColumnStep: number,
    b: number, bRowStep: number, bColumnStep: number,
    c: number, cRowStep: number, flags: number,
  ): void;
  /** Overwrites x with U⁻¹·x, or with U⁻ᵀ·x if `transposed` is 1, for an upper triangular U. */
  solveUpper(n: number, u: number, rowStep: number, transposed: number, x: number): void;
  /** B = Aᵀ, for A of m × n. */
  transpose(m: number, n: number, a: number, aRowStep: number, b: number, bRowStep: number): void;
  /** Sets Aᵢⱼ and Aⱼᵢ to upper·Aᵢⱼ + lower·Aⱼᵢ, for i ≤ j. With `lower` 0, the lower triangle is not read. */
  symmetrize(n: number, a: number, upper: number, lower: number): void;
  /** y[p] = entry (rows[p], columns[p]) of A·Bᵀ, where the rows of A and of B have `depth` entries. */
  sampleProduct(count: number, rows: number, columns: number, depth: number, a: number, b: number, y: number): void;
  /** out[owner] += α·value·(x[row]·y[column] + y[row]·x[column]) for each entry, listed as a row, a column and an owner. */
  addEntryProducts(count: number, entries: number, values: number, alpha: number, x: number, y: number, out: number): void;
  /** y = A·x, for A in compressed rows with ascending indices. */
  sparseTimes(rows: number, starts: number, indices: number, values: number, x: number, y: number): void;
  /** y += Aᵀx, for the same. */
  addSparseRows(rows: number, starts: number, indices: number, values: number, x: number, y: number): void;
  /** y[indices[p]] += α·x[p] */
  scatter(n: number, alpha: number, x: number, indices: number, y: number): void;
}

/** The kernels and their heap. */
export interface Algebra extends Pick<Workspace<Kernels>, 'heap' | 'kernels'> {
  /** Long computations pass this to `checkDeadline` as they go. */
  readonly deadline?: number;
}

/** Copies integers to the heap, and gives their offset in `heap.i32`. */
export function storeIntegers({ heap }: Algebra, values: ArrayLike<number>): number {
  const offset = 2 * heap.allocate(Math.ceil(values.length / 2));
  heap.i32.set(values, offset);
  return offset;
}

/** Copies doubles to the heap, and gives their offset. */
export function storeDoubles({ heap }: Algebra, values: ArrayLike<number>): number {
  const offset = heap.allocate(values.length);
  heap.f64.set(values, offset);
  return offset;
}
