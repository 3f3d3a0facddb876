import type { ComplexMatrix } from './complex-matrix.js';
import { largest } from './vectors.js';

/**
 * Whether entries (i, j) and (j, i) differ by no more than rounding, in any units. `local` is the larger of the
 * two, or √|Aᵢᵢ·Aⱼⱼ|. `most` is the largest entry of all, which hides no more than its own last digits.
 */
export function isRoundingMismatch(mismatch: number, local: number, most: number): boolean {
  return mismatch <= Math.max(1e-14 * most, Math.min(1e-9 * most, 1e-6 * local));
}

/** Whether a square matrix of this order is Hermitian, but for rounding. */
export function isHermitian({ re, im }: Pick<ComplexMatrix, 're' | 'im'>, order: number): boolean {
  const sizes = re.map((value, p) => Math.hypot(value, im[p]));
  const most = largest(sizes);
  for (let i = 0; i < order; i++) {
    for (let j = i; j < order; j++) {
      const [upper, lower] = [i * order + j, j * order + i];
      const mismatch = Math.hypot(re[upper] - re[lower], im[upper] + im[lower]);
      const diagonal = Math.sqrt(sizes[i * order + i]) * Math.sqrt(sizes[j * order + j]);
      if (!isRoundingMismatch(mismatch, Math.max(sizes[upper], sizes[lower], diagonal), most)) return false;
    }
  }
  return true;
}
