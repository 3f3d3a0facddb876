import type { Point } from '../program.js';
import type { ConicProgress } from '../types.js';
import { type Objectives, objectivesOf } from './gap.js';
import type { Equations } from './residuals.js';
import { type Dual, dualVersions, type Primal, primalVersions, type Tolerances } from './versions.js';

/** An objective in doubt by this share of itself may be 0. */
const ZERO_DOUBT = 1e-5;

/** A point of the program as given, with how nearly it is optimal. */
export interface Candidate extends Point, Objectives, Omit<ConicProgress, 'iterations'> {
  /** The worst of the residuals and the gap, which decides the status. */
  readonly error: number;
  /** The same where terms cancel, which is never less. The solver goes on while it can lower this. */
  readonly cancellationError: number;
}

/** A point just as it is. */
export function plainCandidate(equations: Equations, { x, s, z }: Point, tolerance: number): Candidate {
  const primal = { x, s, residuals: equations.primal(x, s, 1) };
  return candidateOf(equations, primal, { z, residuals: equations.dual(z, 1) }, tolerance);
}

/** A point with s in K and z in K*, and the versions of its two sides. */
interface Versions {
  readonly point: Point;
  readonly primals: readonly Primal[];
  readonly duals: readonly Dual[];
}

export function versionsOf(equations: Equations, point: Point, tolerances: Tolerances): Versions {
  return {
    point,
    primals: primalVersions(equations, point, 1, tolerances),
    duals: dualVersions(equations, point, 1, tolerances),
  };
}

/** The best pair that can be made from the versions of some points. */
export function bestCandidate(
  equations: Equations,
  versions: readonly Versions[],
  tolerances: Tolerances,
): Candidate {
  const { tolerance, looseTolerance } = tolerances;
  const primals = versions.flatMap((one) => one.primals);
  const duals = versions.flatMap((one) => one.duals);
  const bestPair = (): Candidate =>
    primals
      .flatMap((primal) => duals.map((dual) => candidateOf(equations, primal, dual, tolerance)))
      .reduce((one, other) => (isBetter(other, one, tolerance) ? other : one));
  const best = bestPair();
  if (best.cancellationError <= tolerance || best.objectiveDoubt < ZERO_DOUBT * Math.abs(best.objective))
    return best;
  const holds = ({ residuals }: Primal | Dual): boolean =>
    residuals.error <= Math.max(tolerance, looseTolerance);
  for (const { point } of versions) {
    const zeroed = versionsOf(equations, withZeroObjectives(equations, point), tolerances);
    primals.push(...zeroed.primals.filter(holds));
    duals.push(...zeroed.duals.filter(holds));
  }
  return bestPair();
}

/** Once the error is within the tolerance, it is cancellation that tells two points apart. */
export function isBetter(one: Candidate, other: Candidate, tolerance: number): boolean {
  if (one.error <= tolerance && other.error <= tolerance)
    return one.cancellationError < other.cancellationError;
  return one.error < other.error;
}

/** An optimum of 0 has no relative error, but is shown by a feasible point at which each of its terms is 0. */
function withZeroObjectives({ program: { b, c }, cones }: Equations, point: Point): Point {
  const z = point.z.slice();
  for (let i = 0; i < b.length; i++) if (b[i] !== 0) cones.clear(z, i, 'dual');
  return { x: point.x.map((value, j) => (c[j] === 0 ? value : 0)), s: point.s, z };
}

function candidateOf(equations: Equations, primal: Primal, dual: Dual, tolerance: number): Candidate {
  const { cancellationError, ...objectives } = objectivesOf(equations, primal, dual, tolerance);
  const [primalResidual, dualResidual] = [primal.residuals.error, dual.residuals.error];
  return {
    x: primal.x,
    s: primal.s,
    z: dual.z,
    ...objectives,
    primalResidual,
    dualResidual,
    error: Math.max(primalResidual, dualResidual, objectives.gap),
    cancellationError: Math.max(
      primal.residuals.cancellationError,
      dual.residuals.cancellationError,
      cancellationError,
    ),
  };
}
