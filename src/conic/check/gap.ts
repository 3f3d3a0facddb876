import { dot, largestProduct } from '../../linalg/vectors.js';
import { type Equations, ratio, SOUGHT_SHARE } from './residuals.js';
import type { Dual, Primal } from './versions.js';

/** An objective that cancels to 0 has no digits to be right in, so its gap is set against this share of its terms. */
const REPORTED_SHARE = 1e-2;
/**
 * Terms can cancel in the constraints too, as in a close fit, and their rounding then limits the objective's
 * digits. That excuses a gap of this many times the tolerance, and only for `optimal`.
 */
const MOST_EXCUSED = 1e3;
/** How far variables may be free to move, in objectives, before the dual residual has to be smaller to match. */
const ORDINARY_REACH = 100;

/** The two objectives of a primal and a dual point, and how nearly they meet. */
export interface Objectives {
  readonly objective: number;
  readonly dualObjective: number;
  /** How far their difference, the residuals and rounding may put the objective off, in its own units. */
  readonly objectiveDoubt: number;
  /** That doubt over the objective's size. */
  readonly gap: number;
  /** The same without its last excuse, which is for an objective that no start pins down. */
  readonly firmGap: number;
  /** The same where terms cancel. */
  readonly cancellationError: number;
}

export function objectivesOf(
  equations: Equations,
  primal: Primal,
  dual: Dual,
  tolerance: number,
): Objectives {
  const { b, c } = equations.program;
  const [{ x }, { z }] = [primal, dual];
  const [objective, dualObjective] = [dot(c, x), 0 - dot(b, z)];
  // The largest term of cᵀx, then of zᵀA·x as well, and then of bᵀz as well.
  const ownTerms = largestProduct(c, x);
  const variableTerms = largestProduct(dual.residuals.scales, x);
  const allTerms = Math.max(variableTerms, largestProduct(primal.residuals.scales, z));
  const differences = [
    objective - dualObjective,
    dot(primal.residuals.values, z),
    dot(dual.residuals.values, x),
  ];
  const objectiveDoubt = Math.max(...differences.map(Math.abs), Number.EPSILON * allTerms);
  const size = Math.min(Math.abs(objective), Math.abs(dualObjective));
  const gapOver = (least: number): number => ratio(objectiveDoubt, Math.max(size, least));

  const excused = gapOver(Math.min(REPORTED_SHARE * allTerms, MOST_EXCUSED * ownTerms || Infinity));
  const firmGap = excused <= tolerance || ownTerms === 0 ? excused : gapOver(REPORTED_SHARE * ownTerms);
  // Where only constants cancel, as in log(1 + p) for a tiny p, the data itself may hold no more digits.
  const besideConstants =
    variableTerms <= MOST_EXCUSED * ownTerms ? gapOver(SOUGHT_SHARE * allTerms) : Infinity;
  const gap = firmGap > tolerance && besideConstants <= tolerance ? besideConstants : firmGap;

  // A dual residual is an error in a reduced cost. However small, it can hide a better point that is far enough away.
  const reach = largestProduct(equations.reaches(primal.residuals.scales), dual.residuals.scales);
  const farShare = Math.max(SOUGHT_SHARE, Math.min(1, ratio(ORDINARY_REACH * size, reach)));
  const cancellationError = Math.max(
    firmGap,
    gapOver(SOUGHT_SHARE * allTerms),
    dual.residuals.error / farShare,
  );
  return { objective, dualObjective, objectiveDoubt, gap, firmGap, cancellationError };
}
