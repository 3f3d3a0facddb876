import type { ComplexMatrix } from './complex-matrix.js';

/**
 * Whether entries (i, j) and (j, i) differ by no more than rounding, in any units. `local` is the larger of the
 * two, or √|Aᵢᵢ·Aⱼⱼ|, so that a large entry elsewhere hides no more than its own last digits.
 */
export function isRoundingMismatch(mismatch: number, local: number, largest: number): boolean {
  return mismatch <= Math.max(1e-14 * largest, Math.min(1e-9 * largest, 1e-6 * local));
}

/** Whether a square matrix of this order is Hermitian, but for rounding. */
export function isHermitian({ re, im }: Pick<ComplexMatrix, 're' | 'im'>, order: number): boolean {
  const sizes = re.map((value, p) => Math.hypot(value, im[p]));
  const largest = sizes.reduce((most, size) => Math.max(most, size), 0);
  for (let i = 0; i < order; i++) {
    for (let j = i; j < order; j++) {
      const [upper, lower] = [i * order + j, j * order + i];
      const mismatch = Math.hypot(re[upper] - re[lower], im[upper] + im[lower]);
      const diagonal = Math.sqrt(sizes[i * order + i]) * Math.sqrt(sizes[j * order + j]);
      if (!isRoundingMismatch(mismatch, Math.max(sizes[upper], sizes[lower], diagonal), largest))
        return false;
    }
  }
  return true;
}
