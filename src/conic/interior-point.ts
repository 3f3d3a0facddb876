import type { Algebra } from '../linalg/kernels.js';
import { Embedding } from './embedding.js';
import { equilibrate, type Equilibrated, restore, unscaled } from './equilibrate.js';
import { Gauge, type Measures } from './measure.js';
import { PredictorCorrector } from './predictor-corrector.js';
import type { Point, Program } from './program.js';
import { after, type Settings } from './settings.js';
import type { ConicProgress, ConicResult, ConicStatus } from './types.js';

export type Outcome = Omit<ConicResult, 'backend'>;

/** How nearly a certificate must hold. It does not loosen with `tolerance`, since a status must be true. */
const CERTAINTY = 1e-8;
/** A huge solution looks like a certificate at first, so one is pursued this far while it keeps improving. */
const FULL_CERTAINTY = 1e-13;
/** How many steps may bring neither a solution nor a certificate nearer: when nearly done, and before that. */
const PATIENCE = { near: 4, far: 24 };

/** Factors that span more than this are drastic. */
const DRASTIC = 2 ** 12;

/** Solves a program, yielding after each step. `offset` is a constant in the objective. */
export function* interiorPoint(
  algebra: Algebra,
  program: Program,
  settings: Settings,
  offset = 0,
): Generator<void, Outcome> {
  const scaling = settings.equilibrate ? equilibrate(program) : unscaled(program);
  const first = yield* followPath(algebra, scaling, settings, offset);
  if (first.status !== 'stalled' && first.status !== 'almost-optimal') return first;
  const factors = [...scaling.rows, ...scaling.columns];
  const drastic =
    factors.reduce((a, b) => Math.max(a, b)) > DRASTIC * factors.reduce((a, b) => Math.min(a, b));
  if (!drastic) return first;
  // Rounding noise in the data can pass for tiny units, and then the program is better off as it came.
  algebra.heap.clear();
  const second = yield* followPath(algebra, unscaled(program), after(first.iterations, settings), offset);
  const errorOf = ({ primalResidual, dualResidual, gap }: Outcome): number =>
    Math.max(primalResidual, dualResidual, gap);
  const improved = second.status.endsWith('optimal') && errorOf(second) < errorOf(first);
  return { ...(improved ? second : first), iterations: first.iterations + second.iterations };
}

function* followPath(
  algebra: Algebra,
  scaling: Equilibrated,
  settings: Settings,
  offset: number,
): Generator<void, Outcome> {
  const iterate = new Embedding(algebra, scaling.program);
  const gauge = new Gauge(scaling, offset);
  const stepper = new PredictorCorrector(iterate);
  const record = new BestSoFar(scaling, iterate);
  yield;
  for (let iterations = 0; ; iterations++) {
    const now = gauge.measure(iterate);
    settings.onIteration?.(progressOf(now, iterations));
    record.consider(now);
    const near = record.error <= settings.looseTolerance;
    const patience = near || record.certificate ? PATIENCE.near : PATIENCE.far;
    let status: ConicStatus | undefined;
    if (record.error <= settings.tolerance) status = 'optimal';
    else if (iterations >= settings.maxIterations) status = 'iteration-limit';
    else if (performance.now() >= settings.deadline) status = 'time-limit';
    else if (record.certain || record.idleSteps >= patience || !stepper.advance())
      status = near ? 'almost-optimal' : 'stalled';
    if (status) return { ...(record.certificate ?? record.solution(status)), iterations };
    yield;
  }
}

/** The best solution and the best certificate among the iterates. */
class BestSoFar {
  idleSteps = 0;
  /** Present while the iterates head for one that holds. */
  certificate?: Outcome;
  private certificateError = Infinity;
  private best?: { measures: Measures; point: Point; tau: number };

  constructor(
    private readonly scaling: Equilibrated,
    private readonly iterate: Embedding,
  ) {}

  get error(): number {
    return this.best?.measures.error ?? Infinity;
  }

  get certain(): boolean {
    return this.certificate !== undefined && this.certificateError <= FULL_CERTAINTY;
  }

  consider(now: Measures): void {
    const { iterate } = this;
    this.idleSteps++;
    if (!this.best || now.error < this.error) {
      this.best = { measures: now, point: iterate.point(), tau: iterate.tau };
      this.idleSteps = 0;
    }
    const error = Math.min(now.infeasibility, now.unboundedness);
    const heading = iterate.kappa > iterate.tau;
    if (!heading) this.certificate = undefined;
    const first = heading && !this.certificate && error <= CERTAINTY;
    if (!first && !(error < 0.99 * this.certificateError)) return;
    [this.idleSteps, this.certificateError] = [0, error];
    if (heading && error <= CERTAINTY) this.certificate = certificateOf(iterate, this.scaling, now);
  }

  solution(status: ConicStatus): Outcome {
    const { measures, point, tau } = this.best as NonNullable<typeof this.best>;
    return { status, ...progressOf(measures, 0), ...restore(this.scaling, point, tau, tau) };
  }
}

function progressOf(
  { objective, dualObjective, primalResidual, dualResidual, gap }: Measures,
  iterations: number,
): ConicProgress {
  return { iterations, objective, dualObjective, primalResidual, dualResidual, gap };
}

function certificateOf(iterate: Embedding, scaling: Equilibrated, now: Measures): Outcome {
  const { kernels } = iterate.algebra;
  const { n, m } = iterate.system;
  const infeasible = now.infeasibility <= now.unboundedness;
  const objective = infeasible ? Infinity : -Infinity;
  const unit = scaling.rows[m] * scaling.columns[n];
  const primalDivisor = infeasible ? Infinity : -kernels.dot(n, iterate.c, iterate.x) / unit;
  const dualDivisor = infeasible ? -kernels.dot(m, iterate.b, iterate.z) / unit : Infinity;
  return {
    status: infeasible ? 'primal-infeasible' : 'dual-infeasible',
    iterations: 0,
    objective,
    dualObjective: objective,
    primalResidual: infeasible ? 0 : now.unboundedness,
    dualResidual: infeasible ? now.infeasibility : 0,
    gap: 0,
    ...restore(scaling, iterate.point(), primalDivisor, dualDivisor),
  };
}
