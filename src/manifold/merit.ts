import { CustomTerms } from './custom-terms.js';
import { Field } from './kernels/table.js';
import type { Address, Network } from './network.js';
import { Penalties } from './penalties.js';
import { RowTerms } from './row-terms.js';
import { UserTerms } from './user-terms.js';
import { stats, T } from './tune.js';

/** The augmented Lagrangian that a local search minimises: the penalties, less the weighted sum of rates. */
export class Merit {
  readonly users: UserTerms;
  readonly rows: RowTerms;
  readonly customs: CustomTerms;
  readonly penalties: Penalties;
  /** Whether the phases are variables. While they are not, the row channels are left as they are. */
  movesSurface = true;
  /** While it is set, a user without a floor is pulled up even where its rate is negative and so counts as 0. */
  opening = false;
  /** The weighted sum of rates at the point last measured. */
  objective = 0;
  /** The sum of the merit's terms without their signs, at the point last differentiated: the scale for tolerances. */
  size = 0;
  /** The scale of the curvature in the phases there. */
  phaseStiffness = 0;
  /** The merit's slope there as each station's beams grow together. */
  readonly outwardSlopes: Float64Array;
  readonly bend: number;
  private readonly rowShortfalls: Float64Array;
  private readonly rowPrices: Float64Array;
  private readonly customShortfalls: Float64Array;
  private readonly customPrices: Float64Array;

  constructor(readonly network: Network) {
    this.users = new UserTerms(network);
    this.rows = new RowTerms(network);
    this.customs = new CustomTerms(network);
    this.outwardSlopes = new Float64Array(network.problem.dimensions.stations);
    this.bend = network.problem.rateModel === 'gaussian-codebook' ? 0 : 1;
    const firstRow = this.users.floors.length;
    const firstCustom = firstRow + this.rows.count;
    this.penalties = new Penalties(firstCustom + this.customs.count);
    const { shortfalls, prices, bases } = this.penalties;
    bases.set(this.users.floorUnits);
    this.rowShortfalls = shortfalls.subarray(firstRow, firstCustom);
    this.rowPrices = prices.subarray(firstRow, firstCustom);
    this.customShortfalls = shortfalls.subarray(firstCustom);
    this.customPrices = prices.subarray(firstCustom);
  }

  /** Finds the rates and the shortfalls at a point, and returns the merit. */
  measure(point: Address): number {
    const { users, network, penalties } = this;
    stats.evals++;
    if (this.movesSurface) network.kernels.steer(point);
    network.kernels.receive(point, this.bend);
    for (let k = 0; k < users.rates.length; k++) users.setRate(k, users.capacity(k), users.dispersion(k));
    if (this.rows.count > 0) this.rows.measure(point, this.rowShortfalls);
    if (this.customs.count > 0) this.customs.measure(point, this.customShortfalls);
    if (penalties.bases[penalties.bases.length - 1] === 0) this.setBases();
    return this.value();
  }

  /** The merit at the users' present rates, under the present multipliers. */
  value(): number {
    const { weights, rates, floors, floorUnits } = this.users;
    let counted = 0;
    this.objective = 0;
    for (let k = 0; k < rates.length; k++) {
      this.penalties.shortfalls[k] = floors[k] > 0 ? (floors[k] - rates[k]) / floorUnits[k] : -Infinity;
      if (this.counts(k)) counted += weights[k] * rates[k];
      this.objective += weights[k] * Math.max(0, rates[k]);
    }
    return this.penalties.total() - counted;
  }

  /** ν, what one more nat of this user's rate takes off the merit. */
  worth(k: number): number {
    const { weights, floorUnits } = this.users;
    return (this.counts(k) ? weights[k] : 0) + this.penalties.prices[k] / floorUnits[k];
  }

  /** The gradient along the spheres at the point last measured. It also sets the prices that precondition it. */
  differentiate(point: Address, gradient: Address): void {
    const { network, users, rows, customs, movesSurface } = this;
    const { kernels, heap, slackOffset, pointLength } = network;
    stats.grads++;
    const userPrices = network.offsetOf(Field.UserPrices);
    this.size = 1e-200;
    for (let k = 0; k < users.rates.length; k++) {
      heap.f64[userPrices + 2 * k] = this.worth(k);
      heap.f64[userPrices + 2 * k + 1] = users.drags[k];
      this.size += this.worth(k) * users.capacity(k);
    }
    for (let i = users.rates.length; i < this.penalties.prices.length; i++)
      this.size += this.penalties.prices[i];
    if (rows.count > 0) rows.priceReceivedPowers(this.rowPrices);
    kernels.differentiate(point, gradient, this.bend, movesSurface);
    heap.f64.fill(0, gradient / 8 + slackOffset, gradient / 8 + pointLength);
    if (movesSurface) this.phaseStiffness = kernels.phaseGradient(gradient) + 1e-6 * this.size;
    if (rows.count > 0) rows.addSentGradient(point, gradient, this.rowPrices);
    const Q = network.problem.dimensions.stations;
    const prices = network.offsetOf(Field.StationPrices);
    // A custom cap on power bends the merit as a budget does, so the price before it counts too.
    for (let q = 0; q < Q; q++) {
      const spent = 1 - heap.f64[point / 8 + slackOffset + q] ** 2;
      heap.f64[prices + q] =
        customs.count > 0 ? -kernels.stationDot(q, gradient, point) / (2 * spent + 1e-12) : 0;
    }
    if (customs.count > 0) customs.addGradient(gradient, this.customPrices, movesSurface);
    network.applyMasks(gradient);
    for (let q = 0; q < Q; q++) {
      const outward = (this.outwardSlopes[q] = kernels.stationDot(q, gradient, point));
      kernels.stationCombine(q, 1, gradient, -outward, point);
      heap.f64[prices + q] = Math.max(
        heap.f64[prices + q],
        Math.abs(outward) / 2,
        ((T.floor ?? 1e-3) * this.size) / Q,
      );
    }
  }

  private counts(k: number): boolean {
    return this.opening || this.users.floors[k] > 0 || this.users.rates[k] > 0;
  }

  /** A row's multiplier is what the objective gains from an e-fold of its bound; they share about its size. */
  private setBases(): void {
    const { weights } = this.users;
    const { subcarriers } = this.network.problem.dimensions;
    const gain = weights.reduce(
      (sum, weight, k) => sum + weight * Math.min(this.users.capacity(k), subcarriers),
      0,
    );
    const count = this.rows.count + this.customs.count;
    this.penalties.bases.fill(((T.base ?? 0.1) * (gain || 1)) / count, weights.length);
  }
}
