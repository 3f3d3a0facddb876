import type { Points, SavedPoint, Vector } from '../kernels/points.js';
import type { Model } from '../model/model.js';
import { Preconditioner } from './preconditioner.js';
import { QuasiNewton } from './quasi-newton.js';
import { type DescentSettings, SEARCH_SETTINGS } from './settings.js';

/** The step into a station's slack, where it would do better with less than full power. */
const RELEASE = 0.1;
/** Multipliers are updated no sooner than the first number of steps, and, if they lag, no later than the second. */
const UPDATE_STEPS = { least: 3, most: 8 };
/** A descent is on course if this many steps at its recent pace would get there. */
const HORIZON = 8;

/** Work that yields `false` between steps, and `true` at the end of a stage. */
export type Steps<Result> = Generator<boolean, Result, void>;

/** Where a descent ended. */
export interface Candidate {
  readonly point: SavedPoint;
  /** The Lagrange multipliers, as `Multipliers` saves them. */
  readonly multipliers: Float64Array;
  /** The objective less the penalties: an estimate of the local optimum that it is heading for. */
  readonly score: number;
  readonly objective: number;
  /** The sum of the constraints' shortfalls, each as a share of its bound. */
  readonly violation: number;
  /** About how many streams it serves: Σ V(γ), in which a stream above the noise counts about 1. */
  readonly streams: number;
  /** By what share the score changes with the rates, for each share of theirs. Tight floors raise it. */
  readonly sensitivity: number;
  readonly converged: boolean;
}

/** Where a descent starts. Without multipliers, they start at 0. */
export type Start = Pick<Candidate, 'point'> & Partial<Candidate>;

/** Preconditioned quasi-Newton descent on the model's Lagrangian, which updates the multipliers as it goes. */
export class Descent {
  private settings = SEARCH_SETTINGS;
  private point: Vector;
  private trial: Vector;
  private gradient: Vector;
  private trialGradient: Vector;
  private readonly direction: Vector;
  private readonly points: Points;
  private readonly preconditioner: Preconditioner;
  private readonly memory: QuasiNewton;
  private value = 0;
  /** A fading maximum of what the last steps gained. */
  private recentGain = Infinity;
  private sinceUpdate = 0;
  private firstLength = 1;
  private stepCount = 0;
  /** The gradient is found only when a step needs it, since that after a descent's last step would be wasted. */
  private gradientIs: 'current' | 'one-step-back' | 'stale' = 'stale';
  private lastLength = 0;

  /** `onIterate` is told of every point passed, while the model still holds its measures. */
  constructor(
    private readonly model: Model,
    private readonly onIterate: (point: Vector, settings: DescentSettings) => void,
  ) {
    const points = (this.points = model.network.points);
    this.point = points.allocate();
    this.trial = points.allocate();
    this.gradient = points.allocate();
    this.trialGradient = points.allocate();
    this.direction = points.allocate();
    this.preconditioner = new Preconditioner(model);
    this.memory = new QuasiNewton(points, (out, vector) => this.preconditioner.apply(out, vector));
  }

  /** The steps and starts of all descents so far, and their other work as steps. */
  get work(): number {
    return this.stepCount;
  }

  /** The present point, to be read only. */
  get position(): Vector {
    return this.point;
  }

  /** Descends from a start to a local optimum, or as far as the settings allow. */
  descend(start: Start, settings: DescentSettings): Steps<Candidate> {
    this.begin(start, settings);
    return this.finish();
  }

  /** The first half of {@link descend}: it measures and differentiates the start, and returns the Lagrangian. */
  begin(start: Start, settings: DescentSettings): number {
    const value = this.measure(start, settings);
    this.updateGradient();
    return value;
  }

  /** {@link begin}, with the gradient left until a step needs it. */
  measure(start: Start, settings: DescentSettings): number {
    this.points.restore(this.point, start.point);
    return this.measureAt(this.point, start.multipliers, settings);
  }

  /** {@link measure} for a point that is in the kernels' memory. */
  measureAt(point: Vector, multipliers: Float64Array | undefined, settings: DescentSettings): number {
    if (point !== this.point) this.points.copy(this.point, point);
    this.model.multipliers.restore(multipliers);
    this.memory.forget();
    return this.resume(settings);
  }

  /** {@link measure} where the last descent ended, with its multipliers and the curvature that it learnt. */
  resume(settings: DescentSettings): number {
    this.settings = settings;
    this.preconditioner.begin(settings);
    this.value = this.model.begin(this.point, settings);
    this.gradientIs = 'stale';
    this.sinceUpdate = 0;
    this.recentGain = Infinity;
    this.firstLength = 1;
    this.count();
    return this.value;
  }

  /** Brings the model's prices to the present point, which takes less than the whole gradient. */
  findPrices(): void {
    if (this.gradientIs !== 'current') this.model.price(this.point, this.trialGradient, this.settings);
  }

  /** The second half: the steps. */
  *finish(): Steps<Candidate> {
    const { model, settings } = this;
    const { tolerance, untilFeasible } = settings;
    let moving = true;
    for (let step = 0; moving && step < settings.steps; step++) {
      yield false;
      moving = this.step(untilFeasible ? 0 : tolerance);
      this.count();
      if (step > 1 && HORIZON * this.recentGain - this.value < settings.toBeat * model.objective.factor)
        break;
      const settled = untilFeasible && this.recentGain <= tolerance * model.scale;
      if (settled && model.violation(settings.safety) === 0) break;
    }
    return this.candidate(!moving);
  }

  /** The present point, with its measures. */
  candidate(converged: boolean): Candidate {
    const { model } = this;
    const score = model.score(this.settings);
    return {
      point: this.points.save(this.point),
      multipliers: model.multipliers.save(),
      score: Number.isNaN(score) ? -Infinity : score,
      objective: model.objective.exact(),
      violation: model.terms.violation(0),
      streams: model.network.streams.totalDispersion(),
      sensitivity: model.scoreScale / Math.abs(score) || 1,
      converged,
    };
  }

  private count(): void {
    this.stepCount++;
    this.onIterate(this.point, this.settings);
  }

  /** Takes one step. Returns false once the Lagrangian has settled to within `tolerance` of its scale. */
  private step(tolerance: number): boolean {
    const { model, memory } = this;
    this.updateGradient();
    this.stepCount += this.preconditioner.update(this.point, this.gradient);
    const slope = memory.apply(this.direction, this.gradient) + this.releasePower();
    const before = this.value;
    const moved = slope > 1e-15 * model.scale && this.lineSearch(slope);
    if (!moved && !memory.isEmpty) {
      memory.forget();
      return true;
    }
    const gain = before - this.value;
    this.recentGain = moved
      ? Math.max(gain, this.recentGain === Infinity ? 4 * gain : this.recentGain / 2)
      : 0;
    const gap = model.multipliers.dualGap(this.settings);
    if (Math.max(gap, this.recentGain) <= tolerance * model.scale) return false;
    if (++this.sinceUpdate < UPDATE_STEPS.least && moved) return true;
    const overdue = this.sinceUpdate >= UPDATE_STEPS.most && gap > 0.2 * gain;
    if (gap > 2 * this.recentGain || overdue) this.updateMultipliers(gap);
    return true;
  }

  /**
   * The gradient in a station's slack vanishes at full power, even where less would be better.
   * This adds a step into the slack there, and returns the fall that it predicts.
   */
  private releasePower(): number {
    const { points, model } = this;
    const { outwardSlopes } = model.budgets;
    let fall = 0;
    for (let q = 0; q < outwardSlopes.length; q++) {
      const slack = points.slack(this.point, q);
      if (outwardSlopes[q] <= 1e-5 * model.scale || Math.abs(slack) > RELEASE / 4) continue;
      points.setSlack(this.direction, q, slack < 0 ? RELEASE : -RELEASE);
      fall += (outwardSlopes[q] * RELEASE * RELEASE) / 2;
    }
    return fall;
  }

  private updateGradient(): void {
    const { gradient, trialGradient, gradientIs } = this;
    if (gradientIs === 'current') return;
    const isStep = gradientIs === 'one-step-back';
    this.model.differentiate(this.point, trialGradient, this.settings, isStep);
    if (isStep) this.memory.learn(-this.lastLength, this.direction, gradient, trialGradient);
    this.gradient = trialGradient;
    this.trialGradient = gradient;
    this.gradientIs = 'current';
  }

  private updateMultipliers(gap: number): void {
    const { model, settings } = this;
    // The last step's curvature is learnt under the multipliers that it was taken with.
    this.updateGradient();
    model.multipliers.update(settings);
    this.value = model.value(settings);
    this.gradientIs = 'stale';
    if (gap > 0.05 * model.scale) this.memory.forget();
    this.recentGain = Math.max(this.recentGain, gap, 2 * model.multipliers.dualGap(this.settings));
    this.sinceUpdate = 0;
  }

  /** Backtracks along minus the direction, in which the Lagrangian has this `slope`, until it falls enough. */
  private lineSearch(slope: number): boolean {
    const { model, settings, point, trial, direction } = this;
    let length = Math.min(this.firstLength, model.scale / slope);
    for (let attempt = 0; attempt < 12; attempt++) {
      this.points.combine(trial, 1, point, -length, direction, trial);
      const value = model.measure(trial, settings, true);
      const achieved = (this.value - value) / (length * slope);
      if (achieved >= 1e-4) {
        // A fall as steep as predicted means that the Lagrangian is not yet convex here, so the next step is longer.
        this.firstLength = achieved > 0.9 ? 2 * length : Math.min(1, 3 * length);
        this.point = trial;
        this.trial = point;
        this.gradientIs = 'one-step-back';
        this.lastLength = length;
        this.value = value;
        return true;
      }
      // The minimum of the parabola through what is known, but no less than a tenth.
      length *= achieved > -4 ? 1 / (2 - 2 * achieved) : 0.1;
    }
    model.measure(point, settings);
    return false;
  }
}
