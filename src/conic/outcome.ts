import type { Ray } from './check/certificate.js';
import type { Point, Program } from './program.js';
import type { ConicProgress, ConicResult, ConicStatus } from './types.js';

export type Outcome = Omit<ConicResult, 'backend'>;

export function progressOf(
  { objective, dualObjective, primalResidual, dualResidual, gap }: Omit<ConicProgress, 'iterations'>,
  iterations: number,
): ConicProgress {
  return { iterations, objective, dualObjective, primalResidual, dualResidual, gap };
}

export function outcomeOf(
  status: ConicStatus,
  point: Point & Omit<ConicProgress, 'iterations'>,
  iterations: number,
): Outcome {
  return { status, ...progressOf(point, iterations), x: point.x, s: point.s, z: point.z };
}

export function certifiedOutcome({ kind, residual, x, s, z }: Ray, iterations: number): Outcome {
  const infeasible = kind === 'primal-infeasible';
  const objective = infeasible ? Infinity : -Infinity;
  const [primalResidual, dualResidual] = infeasible ? [0, residual] : [residual, 0];
  return {
    status: kind,
    iterations,
    objective,
    dualObjective: objective,
    primalResidual,
    dualResidual,
    gap: 0,
    x,
    s,
    z,
  };
}

/** Zeros, for a solve that ended before it had a point. They are not measured, since there may be no time to. */
export function emptyOutcome(status: ConicStatus, { b, c }: Program, iterations: number): Outcome {
  const [x, s, z] = [c, b, b].map(({ length }) => new Float64Array(length));
  return { status, iterations, objective: 0, ...NO_BOUND, primalResidual: Infinity, x, s, z };
}

/** What is reported of the dual side where nothing is known of it. */
export const NO_BOUND = { dualObjective: -Infinity, dualResidual: Infinity, gap: Infinity } as const;
