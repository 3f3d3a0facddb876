import { checkDeadline } from './deadline.js';
import type { Algebra } from './kernels.js';

const MOST_STEPS = 80;
/** The estimate is compared with that of this many steps before. */
const STRIDE = 4;
const BISECTIONS = 30;

/**
 * About the largest eigenvalue of −U⁻ᵀ·D·U⁻¹, or `least` if that is larger, by Lanczos's method. Both matrices are read
 * from their upper triangles. It stops once the estimate rises by less than the share `accuracy`, and adds that rise.
 */
export function steepestFall(
  algebra: Algebra,
  n: number,
  U: number,
  D: number,
  least: number,
  accuracy: number,
): number {
  const { kernels, heap } = algebra;
  const { top } = heap;
  let [before, now, next] = [0, 1, 2].map(() => heap.allocate(n));
  const solved = heap.allocate(n);
  heap.top = top;
  const { f64 } = heap;
  // Any start will do that no structure in the matrices can be orthogonal to.
  for (let i = 0; i < n; i++) f64[now + i] = Math.sin(i * i + 1);
  let norm = Math.sqrt(kernels.dot(n, now, now));
  const [diagonal, beside]: number[][] = [[], []];
  for (let step = 1, estimate = -Infinity; ; step++) {
    checkDeadline(algebra.deadline);
    kernels.scale(n, 1 / norm, now, now);
    kernels.scale(n, 1, now, solved);
    kernels.solveUpper(n, U, n, 0, solved);
    f64.fill(0, next, next + n);
    kernels.symv(n, -1, D, n, 1, solved, next);
    kernels.solveUpper(n, U, n, 1, next);
    kernels.axpy(n, -norm, before, next);
    const overlap = kernels.dot(n, now, next);
    kernels.axpy(n, -overlap, now, next);
    norm = Math.sqrt(kernels.dot(n, next, next));
    if (!Number.isFinite(norm)) return Infinity;
    diagonal.push(overlap);
    const isExact = norm <= 1e-10 * least;
    if (isExact || step % STRIDE === 0) {
      const rise = -estimate + (estimate = largestEigenvalue(diagonal, beside));
      if (isExact) return Math.max(least, estimate);
      if (step >= MOST_STEPS || rise <= accuracy * Math.max(least, estimate))
        return Math.max(least, estimate + rise);
    }
    beside.push(norm);
    [before, now, next] = [now, next, before];
  }
}

/** Of a symmetric tridiagonal matrix T, by bisection on whether x·I − T has positive pivots. */
function largestEigenvalue(diagonal: readonly number[], beside: readonly number[]): number {
  let low = Math.max(...diagonal);
  let high = low + 2 * Math.max(0, ...beside);
  for (let round = 0; round < BISECTIONS; round++) {
    const x = (low + high) / 2;
    let pivot = x - diagonal[0];
    for (let i = 1; i < diagonal.length && pivot > 0; i++)
      pivot = x - diagonal[i] - beside[i - 1] ** 2 / pivot;
    if (pivot > 0) high = x;
    else low = x;
  }
  return high;
}
