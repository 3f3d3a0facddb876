import type { Algebra } from '../linalg/kernels.js';
import { Embedding } from './embedding.js';
import type { Findings, Iterate } from './findings.js';
import { Measurer, type Measures } from './measure.js';
import { progressOf } from './outcome.js';
import { PredictorCorrector } from './predictor-corrector.js';
import { NEAR_RAY, Progress } from './progress.js';
import { projection } from './projection.js';
import type { Settings } from './settings.js';
import type { WorkingForm } from './working-form.js';

const NEAR_SOLUTION = 1e-5;
const MANY_ROWS = 2000;
const CHECK_INTERVAL = 5;

/** The central path of one working form, followed until it gives a checked answer or its progress ends. */
export class Path {
  steps = 0;
  /** The iterate nearest to a solution. */
  nearest?: Iterate;
  private nextCheck = 0;

  constructor(
    private readonly findings: Findings,
    private readonly settings: Settings,
  ) {}

  /** Yields after each step, and gives the iterate at which it ends. */
  *follow(algebra: Algebra, form: WorkingForm): Generator<void, Iterate> {
    const { findings, settings } = this;
    const embedding = new Embedding(algebra, form.program);
    const measurer = new Measurer(form);
    const stepper = new PredictorCorrector(embedding);
    const progress = new Progress(settings.looseTolerance);
    const projected: Iterate['projected'] = (as) => {
      const tau = as === 'point' ? embedding.tau : 0;
      return form.toGiven(projection(embedding, tau), tau);
    };
    yield;
    for (; ; this.steps++) {
      const measures = measurer.measure(embedding);
      const iterate = snapshot(embedding, measures, form);
      settings.onIteration?.(progressOf(findings.assess(iterate), this.steps));
      const checkedError = this.considerSolution(iterate, projected, form);
      const rayError = Math.min(measures.infeasibility, measures.unboundedness);
      if (embedding.kappa > embedding.tau && rayError <= NEAR_RAY && this.isCheckDue(rayError, form)) {
        if (measures.infeasibility <= NEAR_RAY)
          findings.offerRay({ ...iterate, projected }, 'primal-infeasible');
        if (measures.unboundedness <= NEAR_RAY)
          findings.offerRay({ ...iterate, projected }, 'dual-infeasible');
      }
      progress.record(measures, embedding, checkedError);
      const done = findings.certificate !== undefined || checkedError <= settings.tolerance;
      if (
        done ||
        this.steps >= settings.maxIterations ||
        progress.ended ||
        !stepper.advance(measures.error <= NEAR_SOLUTION)
      )
        return iterate;
      yield;
    }
  }

  /** Checks an iterate that seems optimal, or that is near and no longer improving fast. Gives its error, or ∞. */
  private considerSolution(iterate: Iterate, projected: Iterate['projected'], form: WorkingForm): number {
    const { tolerance, looseTolerance } = this.settings;
    const { error } = iterate.measures;
    // A solution of a relaxation says nothing of the program, and only ends the search for a certificate.
    if (form.relaxed) return error;
    const before = this.nearest?.measures.error ?? Infinity;
    if (!this.nearest || error < before) this.nearest = iterate;
    const isWorthChecking = error <= tolerance || (error <= looseTolerance && error > before / 2);
    if (!isWorthChecking || !this.isCheckDue(error, form)) return Infinity;
    return this.findings.offerSolution({ ...iterate, projected }).cancellationError;
  }

  /** A check costs a large program as much as a few steps, so short of the tolerance it gets one only now and then. */
  private isCheckDue(error: number, { program }: WorkingForm): boolean {
    if (error > this.settings.tolerance && this.steps < this.nextCheck) return false;
    if (program.b.length > MANY_ROWS) this.nextCheck = this.steps + CHECK_INTERVAL;
    return true;
  }
}

function snapshot(embedding: Embedding, measures: Measures, form: WorkingForm): Iterate {
  const [point, tau] = [embedding.point(), embedding.tau];
  return { measures, given: (as) => form.toGiven(point, as === 'point' ? tau : 0) };
}
