import { Field } from './kernels/table.js';
import type { Merit } from './merit.js';
import type { Address, Network } from './network.js';
import { QuasiNewton } from './quasi-newton.js';
import { stats, T } from './tune.js';

const RELEASE = 0.1;

/** A point with its multipliers, and what the merit last made of it. */
export interface Candidate {
  readonly point: Float64Array;
  readonly multipliers: Float64Array;
  /** Minus the merit: an estimate of the objective at the local optimum that it is heading for. */
  readonly score: number;
  readonly converged: boolean;
}

/** Preconditioned quasi-Newton descent on the merit, which updates the multipliers as it goes. */
export class LocalSearch {
  point: Address;
  value = 0;
  private trial: Address;
  private gradient: Address;
  private trialGradient: Address;
  private readonly direction: Address;
  private readonly memory: QuasiNewton;
  private readonly network: Network;
  private sinceUpdate = 0;
  private sinceFactor = 0;
  private phaseStiffness = 0;
  private reach = 1;
  recentGain = Infinity;
  strengths: Float64Array = new Float64Array();

  constructor(readonly merit: Merit) {
    const network = (this.network = merit.network);
    this.point = network.allocatePoint();
    this.trial = network.allocatePoint();
    this.gradient = network.allocatePoint();
    this.trialGradient = network.allocatePoint();
    this.direction = network.allocatePoint();
    this.memory = new QuasiNewton(network, (out, vector) => this.precondition(out, vector));
  }

  load(point: Float64Array, multipliers?: Float64Array): void {
    this.network.view(this.point).set(point);
    if (multipliers) this.merit.penalties.multipliers.set(multipliers);
    else this.merit.penalties.multipliers.fill(0);
    this.network.applyMasks(this.point);
    this.network.normalise(this.point);
    if (!this.merit.movesSurface) this.network.kernels.steer(this.point);
    this.value = this.merit.measure(this.point);
    this.merit.differentiate(this.point, this.gradient);
    this.memory.forget();
    this.sinceUpdate = this.sinceFactor = 0;
    this.recentGain = Infinity;
    this.reach = 1;
  }

  save(converged: boolean): Candidate {
    const multipliers = this.merit.penalties.multipliers.slice();
    return { point: this.network.view(this.point).slice(), multipliers, score: -this.value, converged };
  }

  /** Takes one step. Returns false once the merit has settled to within `tolerance` of its size. */
  step(tolerance: number): boolean {
    const { merit, network, memory } = this;
    stats.iters++;
    if (this.sinceFactor++ % (T.refactor ?? 2) === 0) {
      network.kernels.factor();
      this.phaseStiffness = merit.phaseStiffness + (T.leak ?? 1) * network.kernels.leakStiffness(this.point);
    }
    const promise = memory.apply(this.direction, this.gradient) + this.releasePower();
    const before = this.value;
    const moved = promise > 1e-15 * merit.size && this.lineSearch(promise);
    if (!moved && !memory.isEmpty) {
      memory.forget();
      return true;
    }
    const gain = before - this.value;
    this.recentGain = Math.max(gain, this.recentGain === Infinity ? 4 * gain : this.recentGain / 2);
    if (!moved) this.recentGain = 0;
    const gap = merit.penalties.dualGap();
    const settled = this.recentGain <= tolerance * merit.size;
    if (settled && gap <= tolerance * merit.size) return false;
    this.sinceUpdate++;
    if (gap > (T.eta ?? 2) * this.recentGain || (this.sinceUpdate >= (T.every ?? 8) && gap > 0.2 * gain))
      this.updateMultipliers();
    return true;
  }

  /**
   * The gradient in a station's slack vanishes at full power, even where less would be better.
   * This adds a step into the slack there, and returns what it promises.
   */
  private releasePower(): number {
    const { heap, slackOffset } = this.network;
    let promise = 0;
    this.merit.outwardSlopes.forEach((outward, q) => {
      const slack = heap.f64[this.point / 8 + slackOffset + q];
      if (outward <= 1e-5 * this.merit.size || Math.abs(slack) > RELEASE / 4) return;
      heap.f64[this.direction / 8 + slackOffset + q] = slack < 0 ? RELEASE : -RELEASE;
      promise += (outward * RELEASE ** 2) / 2;
    });
    return promise;
  }

  private updateMultipliers(): void {
    const gap = this.merit.penalties.dualGap();
    stats.updates++;
    this.merit.penalties.adoptPrices();
    this.value = this.merit.value();
    this.merit.differentiate(this.point, this.gradient);
    if (gap > (T.forget ?? 0.05) * this.merit.size) this.memory.forget();
    this.recentGain = Math.max(this.recentGain, gap * (T.ug ?? 1));
    this.sinceUpdate = 0;
  }

  /** Backtracks along minus the direction until the merit falls enough. */
  private lineSearch(promise: number): boolean {
    const { merit, network, point, trial, direction } = this;
    let length = Math.min(this.reach, ((T.maxp ?? 1) * merit.size) / promise);
    for (let attempt = 0; attempt < 12; attempt++) {
      network.kernels.combine(trial, 1, point, -length, direction, trial);
      network.normalise(trial);
      const value = merit.measure(trial);
      if (value <= this.value - 1e-4 * length * promise) {
        this.reach = this.value - value > (T.exr ?? 0.9) * length * promise ? (T.ex ?? 2) * length : 1;
        merit.differentiate(trial, this.trialGradient);
        this.memory.learn(point, trial, this.gradient, this.trialGradient);
        [this.point, this.trial] = [trial, point];
        [this.gradient, this.trialGradient] = [this.trialGradient, this.gradient];
        this.value = value;
        return true;
      }
      // The minimum of the parabola through what is known, kept within bounds.
      const fraction = (length * promise) / (2 * (value - this.value + length * promise));
      length *= fraction > 0.1 ? Math.min(fraction, 0.5) : 0.1;
    }
    merit.measure(point);
    return false;
  }

  private precondition(out: Address, vector: Address): void {
    const { network, merit, strengths } = this;
    const { slackOffset, phaseOffset, problem } = network;
    const memory = network.heap.f64;
    const [to, from] = [out / 8, vector / 8];
    const prices = network.offsetOf(Field.StationPrices);
    network.kernels.precondition(out, vector);
    for (let q = 0; q < problem.dimensions.stations; q++) {
      memory[to + slackOffset + q] = memory[from + slackOffset + q] / memory[prices + q];
    }
    const scale = merit.movesSurface ? (T.th ?? 1.5) / this.phaseStiffness : 0;
    for (let m = 0; m < strengths.length; m++) {
      memory[to + phaseOffset + m] = (scale * memory[from + phaseOffset + m]) / strengths[m];
    }
    network.kernels.combine(out, T.h0 ?? 0.6, out, 0, out, out);
    network.applyMasks(out);
  }
}
