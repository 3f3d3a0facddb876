import { backoffs, floorNats } from '../../problem/objectives/quantities.js';
import type { Problem } from '../../problem/types.js';
import { dispersionOf, sinrForNats } from '../../rate/model.js';

/**
 * Each user's rate in nats a symbol, C − backoff·√S, and its floor. C is its capacity and S its dispersion.
 *
 * A weak user's rate falls before it rises, which traps a local search at zero power. But no point that meets
 * the floor has S below the S₀ of one subcarrier that just meets it. Below S₀, √S is replaced by the parabola
 * √S₀·(3 + (S/S₀)²)/4, which joins it smoothly and is flat at 0, and the trap is gone.
 */
export class Rates {
  readonly floors: Float64Array;
  /** The nats that one subcarrier needs to meet the floor: the unit of its shortfall. */
  readonly floorUnits: Float64Array;
  /** A floor this far below the highest is met without a stream of its own. */
  readonly negligibleFloor: number;
  private readonly rates: Float64Array;
  private readonly dispersions: Float64Array;
  private readonly backoffs: Float64Array;
  private readonly leastDispersions: Float64Array;

  constructor(problem: Problem) {
    const { users, rateModel } = problem;
    this.floors = floorNats(problem);
    this.backoffs = backoffs(problem);
    const leastSinrs = this.floors.map((floor, k) =>
      sinrForNats(Math.min(floor, 100), this.backoffs[k], rateModel),
    );
    this.leastDispersions = leastSinrs.map((sinr) => dispersionOf(sinr, rateModel));
    this.floorUnits = leastSinrs.map((sinr, k) => Math.max(Math.log1p(sinr), this.floors[k], 1e-200));
    this.negligibleFloor = 1e-4 * Math.max(...this.floors);
    this.rates = new Float64Array(users.length);
    this.dispersions = new Float64Array(users.length);
  }

  set(k: number, capacity: number, dispersion: number): void {
    this.rates[k] = this.at(k, capacity, dispersion);
    this.dispersions[k] = dispersion;
  }

  /** The rate that these sums would give, at the user's own backoff or at another. */
  at(k: number, capacity: number, dispersion: number, backoff = this.backoffs[k]): number {
    return capacity - this.deviationAt(k, dispersion, backoff);
  }

  of(k: number): number {
    return this.rates[k];
  }

  /** √S, with the parabola below S₀. */
  deviation(k: number): number {
    return this.deviationAt(k, this.dispersions[k], 1);
  }

  /** −d rate/dS, for a backoff that is this much above the user's own. */
  dispersionCost(k: number, extraBackoff = 0): number {
    const least = this.leastDispersions[k];
    const dispersion = this.dispersions[k];
    const ratio = dispersion < least ? dispersion / least : 1;
    return ((this.backoffs[k] + extraBackoff) * ratio) / (2 * Math.sqrt(Math.max(dispersion, least, 1e-200)));
  }

  /** Whether the rate counts as it is. Without a floor, a negative one is 0 bits. */
  counts(k: number): boolean {
    return this.floors[k] > 0 || this.rates[k] > 0;
  }

  shortfall(k: number): number {
    return this.floors[k] > 0 ? (this.floors[k] - this.rates[k]) / this.floorUnits[k] : -Infinity;
  }

  private deviationAt(k: number, dispersion: number, factor: number): number {
    const least = this.leastDispersions[k];
    const ratio = dispersion < least ? dispersion / least : 1;
    return (factor * Math.sqrt(Math.max(dispersion, least, 1e-200)) * (3 + ratio * ratio)) / 4;
  }
}
