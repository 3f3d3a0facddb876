import { factorUpper } from './cholesky.js';
import { checkDeadline } from './deadline.js';
import { ACCUMULATE, type Algebra, UPPER } from './kernels.js';

/** From this order on, a row is long enough to pay for a kernel's call. */
const LARGE_ORDER = 24;

/** The doubles that hold a packed real symmetric or complex Hermitian matrix. */
export function packedLength(order: number, complex: boolean): number {
  return complex ? order * order : (order * (order + 1)) / 2;
}

/**
 * Visits the entries of a packed matrix in order: the real upper triangle row by row, and then, if it is
 * complex, the imaginary one without its diagonal.
 */
export function forEachPacked(
  order: number,
  complex: boolean,
  visit: (row: number, column: number, imaginary: boolean, index: number) => void,
): void {
  let index = 0;
  for (let i = 0; i < order; i++) for (let j = i; j < order; j++) visit(i, j, false, index++);
  for (let i = 0; complex && i < order; i++) for (let j = i + 1; j < order; j++) visit(i, j, true, index++);
}

/** The index of the real part of entry (row, column) in a packed matrix, for row ≤ column. */
export function packedIndex(order: number, row: number, column: number): number {
  return row * order - (row * (row - 1)) / 2 + column - row;
}

/**
 * Real or complex square matrices of one order on the heap. Each is row-major, and a complex one has its
 * imaginary parts one `plane` after its real parts.
 */
export class SquareMatrices {
  readonly plane: number;
  readonly length: number;

  constructor(
    readonly algebra: Algebra,
    readonly order: number,
    readonly complex: boolean,
  ) {
    this.plane = order * order;
    this.length = complex ? 2 * this.plane : this.plane;
  }

  allocate(): number {
    return this.algebra.heap.allocate(this.length);
  }

  /** C = A·B, with either factor replaced by its adjoint. Both have `depth` rows if only A is adjoint. */
  // prettier-ignore
  multiply(a: number, adjointA: boolean, b: number, adjointB: boolean, c: number, flags = 0, depth = this.order): void {
    const { order: n, plane } = this;
    const { kernels } = this.algebra;
    checkDeadline(this.algebra.deadline);
    const aRow = adjointA ? 1 : n;
    const aColumn = adjointA ? n : 1;
    const bRow = adjointB ? 1 : n;
    const bColumn = adjointB ? n : 1;
    kernels.gemm(n, n, depth, 1, a, aRow, aColumn, b, bRow, bColumn, c, n, flags);
    if (!this.complex) return;
    const signA = adjointA ? -1 : 1;
    const signB = adjointB ? -1 : 1;
    const adding = flags | ACCUMULATE;
    kernels.gemm(n, n, depth, -signA * signB, a + plane, aRow, aColumn, b + plane, bRow, bColumn, c, n, adding);
    kernels.gemm(n, n, depth, signB, a, aRow, aColumn, b + plane, bRow, bColumn, c + plane, n, flags);
    kernels.gemm(n, n, depth, signA, a + plane, aRow, aColumn, b, bRow, bColumn, c + plane, n, adding);
  }

  /** Replaces the whole Hermitian A by the upper triangle of R·A·Rᴴ, or of Rᴴ·A·R. */
  congruence(R: number, adjoint: boolean, a: number, scratch: number): void {
    this.multiply(R, adjoint, a, false, scratch);
    this.multiply(scratch, false, R, !adjoint, a, UPPER);
  }

  /** Expands a packed vector, whose entries off the diagonal carry a factor √2, into a whole matrix. */
  unpack(packed: number, a: number): void {
    const { order: n, plane } = this;
    const { kernels, heap } = this.algebra;
    const { f64 } = heap;
    for (let i = 0; i < n; packed += n - i++) {
      const diagonal = a + i * n + i;
      f64[diagonal] = f64[packed];
      if (n >= LARGE_ORDER) kernels.scale(n - i - 1, Math.SQRT1_2, packed + 1, diagonal + 1);
      else
        for (let j = 1; j < n - i; j++)
          f64[diagonal + j] = f64[diagonal + j * n] = Math.SQRT1_2 * f64[packed + j];
    }
    if (n >= LARGE_ORDER) kernels.symmetrize(n, a, 1, 0);
    for (let i = 0; this.complex && i < n; i++) {
      f64[a + plane + i * n + i] = 0;
      for (let j = i + 1; j < n; j++) {
        const value = Math.SQRT1_2 * f64[packed++];
        f64[a + plane + i * n + j] = value;
        f64[a + plane + j * n + i] = -value;
      }
    }
  }

  /** The inverse of `unpack`; it reads the upper triangle. */
  pack(a: number, packed: number): void {
    const { order: n, plane } = this;
    const { kernels, heap } = this.algebra;
    const { f64 } = heap;
    for (let i = 0; i < n; packed += n - i++) {
      const diagonal = a + i * n + i;
      f64[packed] = f64[diagonal];
      if (n >= LARGE_ORDER) kernels.scale(n - i - 1, Math.SQRT2, diagonal + 1, packed + 1);
      else for (let j = 1; j < n - i; j++) f64[packed + j] = Math.SQRT2 * f64[diagonal + j];
    }
    for (let i = 0; this.complex && i < n; i++) {
      for (let j = i + 1; j < n; j++) f64[packed++] = Math.SQRT2 * f64[a + plane + i * n + j];
    }
  }

  /** Overwrites A, read from its upper triangle, with U such that A = UᴴU. False unless A ≻ 0. */
  cholesky(a: number): boolean {
    const { order: n, plane, complex } = this;
    const { kernels, heap } = this.algebra;
    const { f64 } = heap;
    if (!complex && n >= LARGE_ORDER) {
      const isDefinite = factorUpper(this.algebra, n, a);
      for (let i = 1; i < n; i++) f64.fill(0, a + i * n, a + i * n + i);
      return isDefinite;
    }
    for (let i = 0; i < n; i++) {
      checkDeadline(this.algebra.deadline);
      const above = a + i;
      const row = above + i * n;
      kernels.addRows(i, n - i, -1, above, n, above, n, row);
      if (complex) {
        kernels.addRows(i, n - i, -1, above + plane, n, above + plane, n, row);
        kernels.addRows(i, n - i, -1, above + plane, n, above, n, row + plane);
        kernels.addRows(i, n - i, 1, above, n, above + plane, n, row + plane);
      }
      if (!(f64[row] > 0 && f64[row] < Infinity)) return false;
      const inverseRoot = 1 / Math.sqrt(f64[row]);
      kernels.scale(n - i, inverseRoot, row, row);
      for (let j = row - i; j < row; j++) f64[j] = 0;
      if (!complex) continue;
      kernels.scale(n - i, inverseRoot, row + plane, row + plane);
      for (let j = row - i; j <= row; j++) f64[j + plane] = 0;
    }
    return true;
  }
}
