import { backoffOf, dispersionOf, sinrForNats } from '../rate/model.js';
import { Field } from './kernels/table.js';
import type { Network } from './network.js';

/**
 * Each user's rate in nats a symbol, C − backoff·√S, and its floor.
 *
 * A weak user's rate falls before it rises, which traps a local search at zero power. But no point that meets
 * the floor has S below the S₀ of one subcarrier that just meets it. Below S₀, √S is replaced by the parabola
 * √S₀·(3 + (S/S₀)²)/4, which joins it smoothly and is flat at 0, and the trap is gone.
 */
export class UserTerms {
  /** μ, over the largest. */
  readonly weights: Float64Array;
  readonly floors: Float64Array;
  /** The nats that one subcarrier needs to meet the floor: the unit of its shortfall. */
  readonly floorUnits: Float64Array;
  readonly rates: Float64Array;
  /** −d rate/dS */
  readonly drags: Float64Array;
  private readonly backoffs: Float64Array;
  private readonly leastDispersions: Float64Array;

  constructor(private readonly network: Network) {
    const { users, symbolsPerFrame, rateModel } = network.problem;
    const heaviest = Math.max(...users.map((user) => user.weight));
    this.weights = Float64Array.from(users, (user) => user.weight / (heaviest || 1));
    this.floors = Float64Array.from(users, (user) => (user.minBits * Math.LN2) / symbolsPerFrame);
    this.backoffs = Float64Array.from(users, (user) =>
      backoffOf(symbolsPerFrame, user.errorProbability, rateModel),
    );
    const leastSinrs = this.floors.map((floor, k) =>
      sinrForNats(Math.min(floor, 100), this.backoffs[k], rateModel),
    );
    this.leastDispersions = leastSinrs.map((sinr) => dispersionOf(sinr, rateModel));
    this.floorUnits = leastSinrs.map((sinr, k) => Math.max(Math.log1p(sinr), this.floors[k], 1e-200));
    this.rates = new Float64Array(users.length);
    this.drags = new Float64Array(users.length);
  }

  /** Σ ln(1+γ) at the point last received. */
  capacity(k: number): number {
    return this.network.heap.f64[this.network.offsetOf(Field.UserSums) + 2 * k];
  }

  dispersion(k: number): number {
    return this.network.heap.f64[this.network.offsetOf(Field.UserSums) + 2 * k + 1];
  }

  /** Sets user k's rate and drag from its two sums. */
  setRate(k: number, capacity: number, dispersion: number): void {
    const backoff = this.backoffs[k];
    const least = this.leastDispersions[k];
    const root = Math.sqrt(Math.max(dispersion, least, 1e-200));
    const ratio = dispersion < least ? dispersion / least : 1;
    this.rates[k] = capacity - (backoff * root * (3 + ratio * ratio)) / 4;
    this.drags[k] = (backoff * ratio) / (2 * root);
  }
}
