import type { Merit } from './merit.js';
import type { Address, Network } from './network.js';
import { QuasiNewton } from './quasi-newton.js';

/** Newton's step is ½·P⁻¹·gradient in the beams. The estimates of curvature err on the high side. */
const BEAM_STEP = 0.6;
const PHASE_STEP = 0.9;
/** The step into a station's slack, where it would do better with less than full power. */
const RELEASE = 0.1;
/** Multipliers are updated no sooner than the first number of steps, and, if they lag, no later than the second. */
const UPDATE_STEPS = { least: 3, most: 8 };

/** A point with its multipliers, and what the merit last made of it. */
export interface Candidate {
  readonly point: Float64Array;
  readonly multipliers: Float64Array;
  /** The objective less the penalties: an estimate of the local optimum that it is heading for. */
  readonly score: number;
  readonly converged: boolean;
}

/** Preconditioned quasi-Newton descent on the merit, which updates the multipliers as it goes. */
export class LocalSearch {
  point: Address;
  value = 0;
  /** A fading maximum of what the last steps gained. */
  recentGain = Infinity;
  /** Each element's share of the curvature in θ. `Infinity` holds an element still. */
  strengths: Float64Array = new Float64Array();
  private trial: Address;
  private gradient: Address;
  private trialGradient: Address;
  private readonly direction: Address;
  private readonly memory: QuasiNewton;
  private readonly network: Network;
  private sinceUpdate = 0;
  private firstLength = 1;

  constructor(private readonly merit: Merit) {
    const network = (this.network = merit.network);
    this.point = network.allocatePoint();
    this.trial = network.allocatePoint();
    this.gradient = network.allocatePoint();
    this.trialGradient = network.allocatePoint();
    this.direction = network.allocatePoint();
    this.memory = new QuasiNewton(network, (out, vector) => this.precondition(out, vector));
  }

  load(point: Float64Array, multipliers?: Float64Array): void {
    const { merit, network } = this;
    network.heap.f64.set(point, this.point / 8);
    if (multipliers) merit.penalties.multipliers.set(multipliers);
    else merit.penalties.multipliers.fill(0);
    if (!merit.movesSurface) network.kernels.steer(this.point);
    this.value = merit.measure(this.point);
    merit.differentiate(this.point, this.gradient);
    this.memory.forget();
    this.sinceUpdate = 0;
    this.recentGain = Infinity;
    this.firstLength = 1;
  }

  save(converged: boolean): Candidate {
    const { penalties } = this.merit;
    const score = -this.merit.value() - penalties.windfall();
    return {
      point: this.network.view(this.point).slice(),
      multipliers: penalties.multipliers.slice(),
      score,
      converged,
    };
  }

  /** Takes one step. Returns false once the merit has settled to within `tolerance` of its size. */
  step(tolerance: number): boolean {
    const { merit, memory } = this;
    const promise = memory.apply(this.direction, this.gradient) + this.releasePower();
    const before = this.value;
    const moved = promise > 1e-15 * merit.size && this.lineSearch(promise);
    if (!moved && !memory.isEmpty) {
      memory.forget();
      return true;
    }
    const gain = before - this.value;
    this.recentGain = moved
      ? Math.max(gain, this.recentGain === Infinity ? 4 * gain : this.recentGain / 2)
      : 0;
    const gap = merit.penalties.dualGap();
    if (Math.max(gap, this.recentGain) <= tolerance * merit.size) return false;
    if (++this.sinceUpdate < UPDATE_STEPS.least && moved) return true;
    const overdue = this.sinceUpdate >= UPDATE_STEPS.most && gap > 0.2 * gain;
    if (gap > 2 * this.recentGain || overdue) this.updateMultipliers(gap);
    return true;
  }

  /**
   * The gradient in a station's slack vanishes at full power, even where less would be better.
   * This adds a step into the slack there, and returns what it promises.
   */
  private releasePower(): number {
    const { heap, slackOffset } = this.network;
    const { outwardSlopes } = this.merit.spheres;
    let promise = 0;
    for (let q = 0; q < outwardSlopes.length; q++) {
      const slack = heap.f64[this.point / 8 + slackOffset + q];
      if (outwardSlopes[q] <= 1e-5 * this.merit.size || Math.abs(slack) > RELEASE / 4) continue;
      heap.f64[this.direction / 8 + slackOffset + q] = slack < 0 ? RELEASE : -RELEASE;
      promise += (outwardSlopes[q] * RELEASE * RELEASE) / 2;
    }
    return promise;
  }

  private updateMultipliers(gap: number): void {
    const { merit } = this;
    merit.penalties.adoptPrices();
    this.value = merit.value();
    merit.differentiate(this.point, this.gradient);
    if (gap > 0.05 * merit.size) this.memory.forget();
    this.recentGain = Math.max(this.recentGain, gap, 2 * merit.penalties.dualGap());
    this.sinceUpdate = 0;
  }

  /** Backtracks along minus the direction until the merit falls enough. */
  private lineSearch(promise: number): boolean {
    const { merit, network, point, trial, direction, gradient, trialGradient } = this;
    let length = Math.min(this.firstLength, merit.size / promise);
    for (let attempt = 0; attempt < 12; attempt++) {
      network.kernels.combine(trial, 1, point, -length, direction, trial);
      const value = merit.measure(trial, true);
      const kept = (this.value - value) / (length * promise);
      if (kept >= 1e-4) {
        // A fall as steep as promised means that the merit is not yet convex here, so the next step is longer.
        this.firstLength = kept > 0.9 ? 2 * length : Math.min(1, 3 * length);
        merit.differentiate(trial, trialGradient, true);
        this.memory.learn(-length, direction, gradient, trialGradient);
        this.point = trial;
        this.trial = point;
        this.gradient = trialGradient;
        this.trialGradient = gradient;
        this.value = value;
        return true;
      }
      // The minimum of the parabola through what is known, but no less than a tenth.
      length *= kept > -4 ? 1 / (2 - 2 * kept) : 0.1;
    }
    merit.measure(point);
    return false;
  }

  private precondition(out: Address, vector: Address): void {
    const { network, merit, strengths } = this;
    const { slackOffset, phaseOffset } = network;
    const memory = network.heap.f64;
    const to = out / 8;
    const from = vector / 8;
    const { slackStiffness } = merit.spheres;
    if (merit.beams === 'free') network.kernels.precondition(out, vector, BEAM_STEP);
    else memory.fill(0, to, to + slackOffset);
    network.applyMasks(out);
    for (let q = 0; q < slackStiffness.length; q++) {
      memory[to + slackOffset + q] = (BEAM_STEP * memory[from + slackOffset + q]) / slackStiffness[q];
    }
    const scale = merit.movesSurface ? PHASE_STEP / merit.phaseStiffness : 0;
    for (let m = 0; m < strengths.length; m++) {
      memory[to + phaseOffset + m] = (scale * memory[from + phaseOffset + m]) / strengths[m];
    }
  }
}
