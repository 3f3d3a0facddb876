import { largestProduct } from '../linalg/vectors.js';
import type { Equations } from './check/residuals.js';
import type { Equilibrated } from './equilibrate.js';
import { type Scales, wholePower } from './log-scales.js';
import type { Point } from './program.js';

/**
 * Multipliers that cancel each other can drift to any size, and count for at most this many times the objective.
 * Only those that have come near to a certificate need to be so large.
 */
const MOST_CANCELLATION = 1e4;

/**
 * The scales at which a point is of size 1, so that a new path starts at the size where the last one ended.
 * A row is divided by σ, its largest term. Where both it and its multiplier ω are too small to matter to the
 * objective's terms T, the start lies as far above the one as above the other: at √(σ·T/ω).
 */
export function scalesAtPoint(
  equations: Equations,
  { x, s, z }: Point,
  previous: Equilibrated,
  nearRay: boolean,
): Scales {
  const { A, b, c } = equations.program;
  const { first, second } = equations.cones.diagonals.primal;
  const rowSizes = equations.primal(x, s.slice(), 1).scales;
  const columnSizes = equations.dual(z, 1).scales;
  const ownTerms = largestProduct(c, x);
  const most = nearRay ? Infinity : MOST_CANCELLATION * ownTerms || Infinity;
  const terms = Math.min(Math.max(ownTerms, largestProduct(rowSizes, z)), most);
  const halves = new Float64Array(b.length);
  for (let i = 0; i < b.length; i++) {
    if (first[i] !== i) continue;
    let multiplier = Infinity;
    for (let p = A.starts[i]; p < A.starts[i + 1]; p++)
      multiplier = Math.min(multiplier, columnSizes[A.indices[p]] / Math.abs(A.values[p]));
    const balanced = Math.sqrt(rowSizes[i] / multiplier) * Math.sqrt(terms);
    const start = Math.max(rowSizes[i], usable(balanced) ? balanced : 0);
    halves[i] = wholePower(-Math.log2(usable(start) ? start : 1 / previous.rows[i]) / 2, 250);
  }
  const rows = new Float64Array(b.length + 1);
  const peaks = new Float64Array(c.length);
  for (let i = 0; i < b.length; i++) {
    rows[i] = halves[first[i]] + halves[second[i]];
    for (let p = A.starts[i]; p < A.starts[i + 1]; p++)
      peaks[A.indices[p]] = Math.max(peaks[A.indices[p]], Math.abs(A.values[p]) * 2 ** rows[i]);
  }
  rows[b.length] = usable(terms) ? wholePower(-Math.log2(terms), 500) : 0;
  const columns = new Float64Array(c.length + 1);
  peaks.forEach((peak, j) => {
    const size = peak || Math.abs(c[j]) * 2 ** rows[b.length];
    columns[j] = usable(size) ? wholePower(-Math.log2(size), 500) : 0;
  });
  return { rows, columns };
}

const usable = (size: number): boolean => size > 0 && size < Infinity;
