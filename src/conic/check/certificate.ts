import { divided, dot, isFiniteVector, largestProduct } from '../../linalg/vectors.js';
import type { Point } from '../program.js';
import { holdsWithoutIdleParts } from './idle-rays.js';
import type { Equations } from './residuals.js';
import { dualVersions, primalVersions } from './versions.js';

/**
 * A solution whose terms cancel to one part in 1/ε looks like a certificate that holds to ε. So a ray is certain only
 * near rounding, whatever the `tolerance`, and a likely one counts only once a search for such a solution has failed.
 */
const CERTAIN = { residual: 4e-15, doubt: 1e-10 };
const LIKELY = 1e-8;
/** A ray in this much doubt proves nothing, but a solution must still answer it. */
const SUGGESTIVE = 1e-5;

export type CertificateKind = 'primal-infeasible' | 'dual-infeasible';

/** z with bᵀz = −1, or x and s with cᵀx = −1; the rest is 0. */
export interface Ray extends Point {
  readonly kind: CertificateKind;
  /** The largest residual of Aᵀz = 0, or of A·x + s = 0, over that equation's largest term. */
  readonly residual: number;
  /** The residual, or rounding, over the share of its largest term by which bᵀz or cᵀx stands clear of 0. */
  readonly doubt: number;
}

export const isCertain = ({ residual, doubt }: Ray): boolean =>
  residual <= CERTAIN.residual && doubt <= CERTAIN.doubt;
export const isLikely = ({ doubt }: Ray): boolean => doubt <= LIKELY;

/** The nearest to a certificate that can be made from some directions, unless none is near. */
export function bestRay(
  equations: Equations,
  kind: CertificateKind,
  directions: readonly Point[],
): Ray | undefined {
  const { b, c } = equations.program;
  const infeasible = kind === 'primal-infeasible';
  const zeros = {
    x: new Float64Array(c.length),
    s: new Float64Array(b.length),
    z: new Float64Array(b.length),
  };
  const tolerances = { tolerance: CERTAIN.residual, looseTolerance: SUGGESTIVE };
  let best: Ray | undefined;
  for (const direction of directions) {
    for (const version of (infeasible ? dualVersions : primalVersions)(equations, direction, 0, tolerances)) {
      const ray = { ...zeros, ...version };
      const descent = infeasible ? -dot(b, ray.z) : -dot(c, ray.x);
      const terms = infeasible ? largestProduct(b, equations.dualSizes(ray.z)) : largestProduct(c, ray.x);
      const residual = ray.residuals.error;
      const noise = Math.max(residual, Number.EPSILON);
      const doubt = noise * Math.max(1, terms / descent);
      if (!(descent > 0 && doubt < (best?.doubt ?? SUGGESTIVE))) continue;
      if (!holdsWithoutIdleParts(equations, infeasible, ray, noise)) continue;
      const [x, s, z] = [ray.x, ray.s, ray.z].map((vector) => divided(vector, descent));
      if ([x, s, z].every(isFiniteVector)) best = { kind, residual, doubt, x, s, z };
    }
  }
  return best;
}

/**
 * How much of a ray's bᵀz = −1, or cᵀx = −1, a point's residuals and rounding could make up. Near 1, the point
 * only seems to be feasible because it is so large that the constants are lost in its terms.
 */
export function unanswered(equations: Equations, ray: Ray, { x, s, z }: Point): number {
  const infeasible = ray.kind === 'primal-infeasible';
  const { values, scales } = infeasible ? equations.primal(x, s.slice(), 1) : equations.dual(z, 1);
  const weights = infeasible ? ray.z : ray.x;
  let share = 0;
  for (let i = 0; i < values.length; i++)
    share += Math.abs(weights[i]) * (Math.abs(values[i]) + Number.EPSILON * scales[i]);
  return share;
}
