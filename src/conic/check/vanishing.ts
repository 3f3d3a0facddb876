// An interior point is never exactly 0. Where all of a row's terms tend to 0, as in x ≥ 0 at x = 0, its residual
// shrinks only as fast as they do, and the row holds at its own scale only once they are set to 0.
import type { SparseRows } from '../../linalg/sparse-rows.js';
import type { Equations, Residuals } from './residuals.js';

/** Zeros spread from row to row, in sweeps that run forward and back in turn. */
const SWEEPS = 8;

/** Sets the unknowns of each row that misses by more than `threshold` to 0, in place. */
export function clearPrimal(
  equations: Equations,
  { x, s }: { x: Float64Array; s: Float64Array },
  weight: number,
  threshold: number,
): Residuals {
  const { cones, program } = equations;
  const { A, b } = program;
  const settled = new Uint8Array(x.length);
  const clearRow = (i: number, scale: number): boolean => {
    const excess = rowTimes(A, i, x) - weight * b[i];
    if ((cones.inequality[i] ? excess : Math.abs(excess + s[i])) <= threshold * scale) return false;
    const slack = s[i];
    cones.clear(s, i, 'primal');
    if (s[i] !== 0) return false;
    // A constant too small for the iterate to have noticed is left to the row's largest term.
    let largest = -1;
    for (let p = A.starts[i], most = -1; p < A.starts[i + 1]; p++) {
      const j = A.indices[p];
      if (settled[j]) continue;
      if (Math.abs(A.values[p] * x[j]) > most) [largest, most] = [p, Math.abs(A.values[p] * x[j])];
      [x[j], settled[j]] = [0, 1];
    }
    if (largest >= 0) x[A.indices[largest]] = (weight * b[i] - rowTimes(A, i, x)) / A.values[largest] + 0;
    return largest >= 0 || slack !== 0;
  };
  return sweep(() => equations.primal(x, s, weight), clearRow, threshold);
}

/** {@link clearPrimal} for the multipliers. */
export function clearDual(
  equations: Equations,
  z: Float64Array,
  weight: number,
  threshold: number,
): Residuals {
  const clearColumn = (j: number, scale: number): boolean => {
    const { cones, columns, program } = equations;
    if (Math.abs(rowTimes(columns, j, z) + weight * program.c[j]) <= threshold * scale) return false;
    let changed = false;
    for (let p = columns.starts[j]; p < columns.starts[j + 1]; p++) {
      const i = columns.indices[p];
      if (z[i] === 0) continue;
      cones.clear(z, i, 'dual');
      changed ||= z[i] === 0;
    }
    return changed;
  };
  return sweep(() => equations.dual(z, weight), clearColumn, threshold);
}

function sweep(
  measure: () => Residuals,
  clear: (row: number, scale: number) => boolean,
  threshold: number,
): Residuals {
  let residuals = measure();
  for (let pass = 0; pass < SWEEPS && residuals.error > threshold; pass++) {
    const { scales } = residuals;
    let changed = false;
    for (let k = 0; k < scales.length; k++) {
      const row = pass % 2 === 0 ? k : scales.length - 1 - k;
      if (clear(row, scales[row])) changed = true;
    }
    if (!changed) break;
    residuals = measure();
  }
  return residuals;
}

function rowTimes({ starts, indices, values }: SparseRows, row: number, u: Float64Array): number {
  let sum = 0;
  for (let p = starts[row]; p < starts[row + 1]; p++) sum += values[p] * u[indices[p]];
  return sum;
}
