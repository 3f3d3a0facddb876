// Cholesky's factor and the inverse of a large real matrix, row-major on the heap. Most of the work is in products.
import { checkDeadline } from './deadline.js';
import { ACCUMULATE, type Algebra, UPPER } from './kernels.js';

const LEAF_ROWS = 8;
const STRIP_ROWS = 64;

/** Where to halve some rows, so that the first part fills whole tiles of a product. */
export const middleOf = (from: number, to: number): number => from + 4 * Math.ceil((to - from) / 8);

/** Overwrites the upper triangle of A with U such that A = UᵀU. False unless A ≻ 0. */
export function factorUpper(algebra: Algebra, n: number, a: number, from = 0, to = n): boolean {
  const { kernels, heap } = algebra;
  checkDeadline(algebra.deadline);
  if (to - from > LEAF_ROWS) {
    const middle = middleOf(from, to);
    if (!factorUpper(algebra, n, a, from, middle)) return false;
    const done = a + from * n + middle;
    // prettier-ignore
    kernels.gemm(to - middle, n - middle, middle - from, -1, done, 1, n, done, n, 1, a + middle * (n + 1), n, ACCUMULATE | UPPER);
    return factorUpper(algebra, n, a, middle, to);
  }
  for (let i = from; i < to; i++) {
    const above = a + from * n + i;
    const diagonal = a + i * (n + 1);
    kernels.addRows(i - from, n - i, -1, above, n, above, n, diagonal);
    const pivot = heap.f64[diagonal];
    if (!(pivot > 0 && pivot < Infinity)) return false;
    kernels.scale(n - i, 1 / Math.sqrt(pivot), diagonal, diagonal);
  }
  return true;
}

/** Writes the whole of (UᵀU)⁻¹ = XᵀX, with X = U⁻ᵀ as scratch. */
export function invertFactored(algebra: Algebra, n: number, U: number, X: number, out: number): void {
  const { kernels, heap } = algebra;
  heap.f64.fill(0, X, X + n * n);
  heap.f64.fill(0, out, out + n * n);
  invertRows(algebra, n, U, X, 0, n);
  for (let from = 0; from < n; from += STRIP_ROWS) {
    checkDeadline(algebra.deadline);
    const [to, strip] = [Math.min(n, from + STRIP_ROWS), X + from * n];
    kernels.gemm(to, to, to - from, 1, strip, 1, n, strip, n, 1, out, n, ACCUMULATE | UPPER);
  }
  kernels.symmetrize(n, out, 1, 0);
}

/** Forward substitution for some rows of Uᵀ·X = I. */
function invertRows(algebra: Algebra, n: number, U: number, X: number, from: number, to: number): void {
  const { kernels, heap } = algebra;
  checkDeadline(algebra.deadline);
  if (to - from > LEAF_ROWS) {
    const middle = middleOf(from, to);
    invertRows(algebra, n, U, X, from, middle);
    // prettier-ignore
    kernels.gemm(to - middle, middle, middle - from, -1, U + from * n + middle, 1, n, X + from * n, n, 1, X + middle * n, n, ACCUMULATE);
    return invertRows(algebra, n, U, X, middle, to);
  }
  for (let i = from; i < to; i++) {
    const row = X + i * n;
    kernels.addRows(i - from, i, -1, X + from * n, n, U + from * n + i, n, row);
    heap.f64[row + i] = 1;
    kernels.scale(i + 1, 1 / heap.f64[U + i * (n + 1)], row, row);
  }
}
