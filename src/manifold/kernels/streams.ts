import type { Layout } from './layout.js';
import { Field } from './loops/table.js';
import type { Vector } from './points.js';

/**
 * From the effective channels and the beams to each stream's SINR γ, and back. A stream is what one user gets on one
 * subcarrier. Everything here is about the point last received.
 */
export class Streams {
  private readonly sums: number;
  private readonly userPrices: number;
  private readonly stationPrices: number;

  constructor(private readonly layout: Layout) {
    this.sums = layout.offsetOf(Field.UserSums);
    this.userPrices = layout.offsetOf(Field.UserPrices);
    this.stationPrices = layout.offsetOf(Field.StationPrices);
    layout.view(Field.InterferenceWeights).fill(1);
  }

  receive(point: Vector): void {
    this.layout.loops.receive(point);
    this.layout.loops.sumUsers();
  }

  sinr(user: number, subcarrier: number): number {
    const { layout } = this;
    const at = layout.complexAt(subcarrier, layout.problem.dimensions.users, user);
    return layout.heap.f64[layout.offsetOf(Field.Sinr) + at];
  }

  /** A stream's noise and interference, over the noise. */
  disturbance(user: number, subcarrier: number): number {
    const { layout } = this;
    const at = layout.complexAt(subcarrier, layout.problem.dimensions.users, user) + layout.lanes;
    return 1 / (layout.heap.f64[layout.offsetOf(Field.Sinr) + at] * (1 + this.sinr(user, subcarrier)));
  }

  /** A stream's received power over the noise. */
  snr(user: number, subcarrier: number): number {
    const { layout } = this;
    const K = layout.problem.dimensions.users;
    const at = layout.realAt(subcarrier, layout.receivers * K, user * K + user);
    return layout.heap.f64[layout.offsetOf(Field.Powers) + at];
  }

  /** The group of antennas from which a stream's user hears most of it. */
  servingGroup(user: number, subcarrier: number): number {
    const { layout } = this;
    const { groups: G, receivers: R, lanes } = layout;
    const K = layout.problem.dimensions.users;
    const memory = layout.heap.f64;
    let at = layout.offsetOf(Field.Signals) + layout.complexAt(subcarrier, G * R * K, user * K + user);
    let best = 0;
    for (let g = 0, most = 0; g < G; g++, at += 2 * lanes * R * K) {
      const power = memory[at] ** 2 + memory[at + lanes] ** 2;
      if (power <= most) continue;
      most = power;
      best = g;
    }
    return best;
  }

  /** The highest SNR of any stream. */
  peakSnr(): number {
    const { users: K, subcarriers: L } = this.layout.problem.dimensions;
    let peak = 0;
    for (let l = 0; l < L; l++) for (let k = 0; k < K; k++) peak = Math.max(peak, this.snr(k, l));
    return peak;
  }

  /** Discounts the interference at each stream whose SNR is above `depth`, so that nulls need be only that deep. */
  limitNulls(depth: number): void {
    if (depth === Infinity) this.layout.view(Field.InterferenceWeights).fill(1);
    else this.setEach(Field.InterferenceWeights, (k, l) => Math.min(1, depth / this.snr(k, l)));
  }

  /** Sets ω, [L, K], in the barrier −Σ ω·ln(γ/(1+γ)). */
  setBarrier(weights?: Float64Array): void {
    const K = this.layout.problem.dimensions.users;
    if (weights) this.setEach(Field.BarrierWeights, (k, l) => weights[l * K + k]);
    else this.layout.clear(Field.BarrierWeights);
  }

  barrier(): number {
    return this.layout.loops.barrier();
  }

  /** Σₗ ln(1+γ) */
  capacity(user: number): number {
    return this.layout.heap.f64[this.sums + 2 * user];
  }

  /** Σₗ V(γ) */
  dispersion(user: number): number {
    return this.layout.heap.f64[this.sums + 2 * user + 1];
  }

  totalDispersion(): number {
    let sum = 0;
    for (let k = 0; k < this.layout.problem.dimensions.users; k++) sum += this.dispersion(k);
    return sum;
  }

  /** The Lagrangian changes by −weight·(d capacity − dispersionCost·d dispersion). */
  setUserPrices(user: number, weight: number, dispersionCost: number): void {
    this.layout.heap.f64[this.userPrices + 2 * user] = weight;
    this.layout.heap.f64[this.userPrices + 2 * user + 1] = dispersionCost;
  }

  /** The Lagrange multiplier of a station's budget, as the preconditioner takes it. */
  stationPrice(station: number): number {
    return this.layout.heap.f64[this.stationPrices + station];
  }

  setStationPrice(station: number, price: number): void {
    this.layout.heap.f64[this.stationPrices + station] = price;
  }

  /** Sets a gradient's beams, from the users' and the constraints' prices. */
  differentiateBeams(point: Vector, gradient: Vector): void {
    this.layout.loops.differentiate(point, gradient);
  }

  /** Finds the slopes in the coefficients. Give the `gradient` in the beams if a step carries them along. */
  differentiateCoefficients(point: Vector, gradient: Vector = 0): void {
    this.layout.loops.differentiateCoefficients(point, gradient);
    this.layout.loops.gatherCoefficientSlopes();
  }

  /** Factors the curvature that the prices of power and of leakage give each beam. */
  factor(): void {
    this.layout.loops.factor();
  }

  /** Keeps the last factors, but has the beams next carried along from the present effective channels. */
  noteChannels(): void {
    this.layout.loops.noteChannels();
  }

  /** Sets out's beams to `scale` times the inverse of that curvature times those of `vector`. */
  precondition(out: Vector, vector: Vector, scale: number): void {
    this.layout.loops.precondition(out, vector, scale);
  }

  /** Carries the beams from the effective channels last factored to the present ones, keeping their nulls. */
  transportBeams(point: Vector): void {
    this.layout.loops.transportBeams(point);
  }

  /** About Σₘ of the curvature in θₘ from the leakage that the beams cannot dodge. */
  leakageCurvature(point: Vector): number {
    return this.layout.loops.leakageCurvature(point);
  }

  private setEach(array: Field, value: (user: number, subcarrier: number) => number): void {
    const { layout } = this;
    const { users: K, subcarriers: L } = layout.problem.dimensions;
    const first = layout.offsetOf(array);
    for (let l = 0; l < L; l++) {
      for (let k = 0; k < K; k++) layout.heap.f64[first + layout.realAt(l, K, k)] = value(k, l);
    }
  }
}
