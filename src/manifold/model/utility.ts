import type { Requirement } from '../../problem/objectives/forms.js';

/** Below this share of the present rate, a utility goes on along its tangent. */
const KNEE = 0.1;

/** How the objective depends on one user's rate, near the present point. */
export interface Utility {
  /** The present rate, and the objective's slope there. */
  readonly rate: number;
  readonly slope: number;
  /** α: the slope falls as the rate to the power −α. It is 0 for a sum, and about 1 for a logarithm. */
  readonly elasticity: number;
  /** Where the objective is the least of the users' levels, it has no slope, and asks this of the user instead. */
  readonly requirement?: Requirement;
}

/** What a rate is worth to the objective, up to a constant. */
export function worthOfRate({ rate: present, slope, elasticity }: Utility, rate: number): number {
  if (elasticity === 0) return slope * rate;
  const ratio = Math.max(rate / present, KNEE);
  const power = 1 - elasticity || 1e-9;
  const logarithm = power * Math.log(ratio);
  return (
    slope *
    present *
    (Math.expm1(logarithm) / power + (Math.exp(logarithm) * (rate / present - ratio)) / ratio)
  );
}
