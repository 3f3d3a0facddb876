import type { Algebra } from '../linalg/kernels.js';
import { algebraPool } from '../linalg/pool.js';
import { dot } from '../linalg/vectors.js';
import { runToEnd } from '../linalg/run-to-end.js';
import { withPlainFallback } from '../linalg/workspace.js';
import { interiorPoint } from './interior-point.js';
import { NO_BOUND, type Outcome } from './outcome.js';
import { type Program, readProgram } from './program.js';
import { after, readSettings, type Settings } from './settings.js';
import type { ConicOptions, ConicProgram, ConicResult } from './types.js';

/**
 * Solves a conic program by a primal-dual interior-point method. Bad input throws an `InputError`; every
 * numerical outcome is a `status`.
 */
export function solveConic(program: ConicProgram, options?: ConicOptions): ConicResult {
  const settings = readSettings(options);
  const checked = readProgram(program);
  return runToEnd(
    withPlainFallback(settings.backend, (backend) => conicSteps(checked, { ...settings, backend })),
  );
}

/** {@link solveConic} for checked input, which yields after each interior-point step. */
export function* conicSteps(program: Program, settings: Settings): Generator<void, ConicResult> {
  const workspace = algebraPool.acquire(settings.backend);
  try {
    const outcome = yield* interiorPoint(workspace, program, settings);
    const checked =
      outcome.status === 'dual-infeasible'
        ? yield* confirmUnbounded(workspace, program, outcome, settings)
        : outcome;
    return { ...checked, backend: workspace.backend };
  } finally {
    workspace.release();
  }
}

/** A ray proves the objective unbounded only if there is a feasible point for it to start from. */
function* confirmUnbounded(
  algebra: Algebra,
  program: Program,
  ray: Outcome,
  settings: Settings,
): Generator<void, Outcome> {
  const noObjective = { ...program, c: new Float64Array(program.c.length) };
  const feasibility = yield* interiorPoint(algebra, noObjective, after(ray.iterations, settings));
  const { status, x } = feasibility;
  const iterations = ray.iterations + feasibility.iterations;
  if (status === 'optimal') return { ...ray, iterations };
  if (status === 'primal-infeasible') return { ...feasibility, iterations };
  return {
    ...feasibility,
    status: status === 'almost-optimal' ? 'stalled' : status,
    iterations,
    objective: dot(program.c, x),
    ...NO_BOUND,
  };
}
