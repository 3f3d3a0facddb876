import type { ComplexMatrix } from './complex-matrix.js';
import { packedLength } from './square-matrices.js';

/** How the real or imaginary part of entry (a, b) of R·X·Rᴴ depends on the entries of X, in packed order. */
export function congruenceWeights(
  R: ComplexMatrix,
  a: number,
  b: number,
  imaginary: boolean,
  weights: Float64Array,
): Float64Array {
  const n = R.shape[1];
  const { re, im } = R;
  const other = b * n;
  // The imaginary part of a number is the real part of −j times it.
  const [x, y, sign] = imaginary ? [im, re, -1] : [re, im, 1];
  for (let i = 0, real = 0, skew = packedLength(n, false); i < n; i++) {
    const xi = x[a * n + i];
    const yi = sign * y[a * n + i];
    const ui = re[other + i];
    const vi = im[other + i];
    weights[real++] = xi * ui + yi * vi;
    for (let j = i + 1; j < n; j++) {
      const xj = x[a * n + j];
      const yj = sign * y[a * n + j];
      weights[real++] = xi * re[other + j] + xj * ui + (yi * im[other + j] + yj * vi);
      weights[skew++] = xi * im[other + j] - xj * vi + (yj * ui - yi * re[other + j]);
    }
  }
  return weights;
}
