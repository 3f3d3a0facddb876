import type { Algebra } from '../linalg/kernels.js';
import { Embedding } from './embedding.js';
import { equilibrate, type Equilibrated, restore, unscaled } from './equilibrate.js';
import { Gauge, type Measures } from './measure.js';
import { PredictorCorrector } from './predictor-corrector.js';
import type { Program } from './program.js';
import type { Settings } from './settings.js';
import type { ConicProgress, ConicResult, ConicStatus } from './types.js';

export type Outcome = Omit<ConicResult, 'backend'>;

/** How nearly a certificate must hold. It does not loosen with `tolerance`, since a status must be true. */
const CERTAINTY = 1e-8;
/** After this many steps that bring neither a solution nor a certificate nearer, progress has ended. */
const PATIENCE = 8;

/** The main loop. It yields after each step. `offset` is a constant in the objective. */
export function* interiorPoint(
  algebra: Algebra,
  program: Program,
  settings: Settings,
  offset = 0,
): Generator<void, Outcome> {
  const scaling = settings.equilibrate ? equilibrate(program) : unscaled(program);
  const gauge = new Gauge(scaling, offset);
  const iterate = new Embedding(algebra, scaling.program);
  const stepper = new PredictorCorrector(iterate);
  const certainty = Math.min(CERTAINTY, settings.tolerance);
  let now = gauge.measure(iterate);
  let best = { measures: now, point: iterate.point(), tau: iterate.tau };
  let [iterations, idle, nearestCertificate] = [0, 0, Infinity];
  let status: ConicStatus = 'stalled';
  for (;;) {
    settings.onIteration?.(progressOf(now, iterations));
    if (now.error < best.measures.error) {
      best = { measures: now, point: iterate.point(), tau: iterate.tau };
      idle = 0;
    }
    const certificate = Math.min(now.infeasibility, now.unboundedness);
    if (iterate.kappa > iterate.tau && certificate <= certainty)
      return certificateOf(iterate, scaling, now, iterations);
    if (certificate < 0.99 * nearestCertificate) [idle, nearestCertificate] = [0, certificate];

    if (now.error <= settings.tolerance) status = 'optimal';
    else if (iterations >= settings.maxIterations) status = 'iteration-limit';
    else if (performance.now() >= settings.deadline) status = 'time-limit';
    else if (
      idle++ < (best.measures.error <= settings.looseTolerance ? PATIENCE / 2 : 3 * PATIENCE) &&
      stepper.advance()
    ) {
      iterations++;
      now = gauge.measure(iterate);
      yield;
      continue;
    } else if (best.measures.error <= settings.looseTolerance) status = 'almost-optimal';
    return {
      status,
      ...progressOf(best.measures, iterations),
      ...restore(scaling, best.point, best.tau, best.tau),
    };
  }
}

function progressOf(
  { objective, dualObjective, primalResidual, dualResidual, gap }: Measures,
  iterations: number,
): ConicProgress {
  return { iterations, objective, dualObjective, primalResidual, dualResidual, gap };
}

function certificateOf(
  iterate: Embedding,
  scaling: Equilibrated,
  now: Measures,
  iterations: number,
): Outcome {
  const { kernels } = iterate.algebra;
  const { n, m } = iterate.system;
  const infeasible = now.infeasibility <= now.unboundedness;
  const objective = infeasible ? Infinity : -Infinity;
  const unit = scaling.rows[m] * scaling.columns[n];
  const primalDivisor = infeasible ? Infinity : -kernels.dot(n, iterate.c, iterate.x) / unit;
  const dualDivisor = infeasible ? -kernels.dot(m, iterate.b, iterate.z) / unit : Infinity;
  return {
    status: infeasible ? 'primal-infeasible' : 'dual-infeasible',
    iterations,
    objective,
    dualObjective: objective,
    primalResidual: infeasible ? 0 : now.unboundedness,
    dualResidual: infeasible ? now.infeasibility : 0,
    gap: 0,
    ...restore(scaling, iterate.point(), primalDivisor, dualDivisor),
  };
}
