// A program with no interior, or with an unbounded set of solutions, has an exact ray that proves nothing, since its
// bᵀz or cᵀx is 0. Any direction of descent that is added to it, if small enough, is lost in that ray's rounding, and
// the sum passes for a certificate. So a ray must also hold without its parts that give no descent.
import type { Point } from '../program.js';
import { partsOf } from './parts.js';
import { type Equations, ratio, type Residuals } from './residuals.js';

/** A term stands out from the residuals at this many times their size. */
const DISTINCT = 100;
/** A part with less than this share of the descent gives none. */
const IDLE = 1e-3;

/** Whether a ray of z, or else of x, holds to about `noise` without its idle parts. */
export function holdsWithoutIdleParts(
  equations: Equations,
  ofMultipliers: boolean,
  { x, s, z, residuals }: Point & { readonly residuals: Residuals },
  noise: number,
): boolean {
  const { A, b, c } = equations.program;
  const { rows, columns } = partsOf(equations.program, (i, p) => {
    const j = A.indices[p];
    const [entry, scale] = ofMultipliers ? [z[i], residuals.scales[j]] : [x[j], residuals.scales[i]];
    return ratio(A.values[p] * entry, scale) > DISTINCT * noise;
  });
  const [data, entries, parts] = ofMultipliers ? [b, z, rows] : [c, x, columns];
  const descents = new Float64Array(b.length + c.length);
  data.forEach((value, k) => (descents[parts[k]] -= value * entries[k]));
  const least = IDLE * descents.reduce((sum, descent) => sum + descent, 0);
  const active = (vector: Float64Array, partOf: Int32Array): Float64Array =>
    vector.map((value, k) => (Math.abs(descents[partOf[k]]) < least ? 0 : value));
  const { error } = ofMultipliers
    ? equations.dual(active(z, rows), 0)
    : equations.primal(active(x, columns), active(s, rows), 0);
  return error <= 10 * DISTINCT * noise;
}
