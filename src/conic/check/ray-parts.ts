// A program with no interior, or with an unbounded set of solutions, has an exact ray that proves nothing, since its
// bᵀz or cᵀx is 0. Any direction of descent that is added to it, if small enough, is lost in that ray's rounding, and
// the sum passes for a certificate. So a ray must also hold without its parts that give no descent.
import { forEachCone, isSeparable, type Point } from '../program.js';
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
  const { A, b, c, cones } = equations.program;
  // Rows and then columns, joined by cones and by the terms that stand out.
  const parts = new Partition(b.length + c.length);
  forEachCone(cones, (cone, first, count) => {
    for (let i = 1; i < count && !isSeparable(cone); i++) parts.join(first, first + i);
  });
  for (let i = 0; i < b.length; i++) {
    for (let p = A.starts[i]; p < A.starts[i + 1]; p++) {
      const j = A.indices[p];
      const share = ratio(
        A.values[p] * (ofMultipliers ? z[i] : x[j]),
        residuals.scales[ofMultipliers ? j : i],
      );
      if (share > DISTINCT * noise) parts.join(i, b.length + j);
    }
  }
  const [data, entries, offset] = ofMultipliers ? [b, z, 0] : [c, x, b.length];
  const descents = new Float64Array(b.length + c.length);
  data.forEach((value, k) => (descents[parts.rootOf(offset + k)] -= value * entries[k]));
  const least = IDLE * descents.reduce((sum, descent) => sum + descent, 0);
  const active = (vector: Float64Array, from: number): Float64Array =>
    vector.map((value, k) => (Math.abs(descents[parts.rootOf(from + k)]) < least ? 0 : value));
  const { error } = ofMultipliers
    ? equations.dual(active(z, 0), 0)
    : equations.primal(active(x, b.length), active(s, 0), 0);
  return error <= 10 * DISTINCT * noise;
}

/** Disjoint sets of the numbers below a count. */
class Partition {
  private readonly parents: Int32Array;

  constructor(count: number) {
    this.parents = new Int32Array(count).map((_, member) => member);
  }

  rootOf(member: number): number {
    const { parents } = this;
    while (parents[member] !== member) member = parents[member] = parents[parents[member]];
    return member;
  }

  join(one: number, other: number): void {
    this.parents[this.rootOf(other)] = this.rootOf(one);
  }
}
