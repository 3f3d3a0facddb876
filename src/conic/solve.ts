import { algebraPool } from '../linalg/pool.js';
import { dualize } from './dualize.js';
import { interiorPoint } from './interior-point.js';
import { type Program, readProgram } from './program.js';
import { after, readSettings, type Settings } from './settings.js';
import type { ConicOptions, ConicProgram, ConicProgress, ConicResult, ConicStatus } from './types.js';

/**
 * Solves a conic program by a primal-dual interior-point method. Bad input throws an `InputError`; every
 * numerical outcome is a `status`.
 */
export function solveConic(program: ConicProgram, options?: ConicOptions): ConicResult {
  const settings = readSettings(options);
  return runToEnd(conicSteps(readProgram(program), settings));
}

export function runToEnd<Result>(steps: Generator<void, Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** {@link solveConic} for checked input, which yields after each interior-point step. */
export function* conicSteps(program: Program, settings: Settings): Generator<void, ConicResult> {
  const result = yield* solveCheaperSide(program, settings);
  if (result.status !== 'dual-infeasible') return result;
  // A ray proves the objective unbounded only if there is a feasible point for it to start from.
  const { iterations } = result;
  const feasibility = yield* solveCheaperSide(
    { ...program, c: new Float64Array(program.c.length) },
    after(iterations, settings),
  );
  const total = iterations + feasibility.iterations;
  if (feasibility.status === 'iteration-limit' || feasibility.status === 'time-limit') {
    const objective = program.c.reduce((sum, cost, j) => sum + cost * feasibility.x[j], 0);
    return {
      ...feasibility,
      iterations: total,
      objective,
      dualObjective: -Infinity,
      dualResidual: Infinity,
      gap: Infinity,
    };
  }
  return { ...(feasibility.status === 'primal-infeasible' ? feasibility : result), iterations: total };
}

const MIRRORED: Partial<Record<ConicStatus, ConicStatus>> = {
  'primal-infeasible': 'dual-infeasible',
  'dual-infeasible': 'primal-infeasible',
};

function* solveCheaperSide(program: Program, settings: Settings): Generator<void, ConicResult> {
  const workspace = algebraPool.acquire(settings.backend);
  const { backend } = workspace;
  try {
    const dual = dualize(program);
    if (!dual) return { ...(yield* interiorPoint(workspace, program, settings)), backend };
    const onIteration = (progress: ConicProgress): void => settings.onIteration?.(mirror(progress));
    const outcome = yield* interiorPoint(workspace, dual.program, { ...settings, onIteration }, dual.offset);
    const ray = MIRRORED[outcome.status];
    return {
      status: ray ?? outcome.status,
      ...mirror(outcome),
      ...dual.recover(outcome, ray ? 0 : 1),
      backend,
    };
  } finally {
    workspace.release();
  }
}

/** The progress of a program, from that of its dual. */
function mirror(progress: ConicProgress): ConicProgress {
  return {
    iterations: progress.iterations,
    objective: -progress.dualObjective,
    dualObjective: -progress.objective,
    primalResidual: progress.dualResidual,
    dualResidual: progress.primalResidual,
    gap: progress.gap,
  };
}
