import { CustomTerms } from './custom-terms.js';
import { Field } from './kernels/table.js';
import type { Address, Network } from './network.js';
import { Penalties } from './penalties.js';
import { RowTerms } from './row-terms.js';
import { Spheres } from './spheres.js';
import { UserTerms } from './user-terms.js';

/** The augmented Lagrangian that a local search minimises: the penalties, less the weighted sum of rates. */
export class Merit {
  readonly users: UserTerms;
  readonly rows: RowTerms;
  readonly customs: CustomTerms;
  readonly penalties: Penalties;
  readonly spheres: Spheres;
  /** The kernels' name for the rate model: V = s·(2 − bend·s), where s = γ/(1+γ). */
  readonly bend: number;
  /** Whether the phases are variables. While they are not, the row channels are left as they are. */
  movesSurface = true;
  /** Whether the beams take steps of their own, only follow the phases to keep their nulls, or stay as they are. */
  beams: 'free' | 'following' | 'rigid' = 'free';
  /** While it is set, a user without a floor is pulled up even where its rate is negative and so counts as 0. */
  servesAll = false;
  /** The weighted sum of rates at the point last measured. */
  objective = 0;
  /** At the point last differentiated: the sum of the merit's terms without their signs, which scales tolerances. */
  size = 0;
  /** There too: Σₘ of the curvature in θₘ, roughly. */
  phaseStiffness = 0;
  private readonly rowPart: Record<'shortfalls' | 'prices' | 'bases' | 'cushions', Float64Array>;
  private readonly customPart: Record<'shortfalls' | 'prices', Float64Array>;
  private calibrated = false;

  constructor(readonly network: Network) {
    const { rateModel, dimensions } = network.problem;
    this.users = new UserTerms(network);
    this.rows = new RowTerms(network);
    this.customs = new CustomTerms(network);
    this.bend = rateModel === 'gaussian-codebook' ? 0 : 1;
    this.spheres = new Spheres(network);
    const [from, to] = [dimensions.users, dimensions.users + this.rows.count];
    this.penalties = new Penalties(from, to + this.customs.count);
    const { shortfalls, prices, bases } = this.penalties;
    bases.set(this.users.floorUnits);
    this.rowPart = {
      shortfalls: shortfalls.subarray(from, to),
      prices: prices.subarray(from, to),
      bases: bases.subarray(from, to),
      cushions: new Float64Array(this.rows.count),
    };
    this.customPart = { shortfalls: shortfalls.subarray(to), prices: prices.subarray(to) };
  }

  /**
   * Puts a point on the spheres, finds its rates and shortfalls, and returns the merit.
   * If it `isStep` from the point last differentiated, its beams first follow the change of phases.
   */
  measure(point: Address, isStep = false): number {
    const { users, network } = this;
    if (this.movesSurface) network.kernels.steer(point);
    const carried = isStep && this.beams !== 'rigid';
    if (this.movesSurface && carried) network.kernels.follow(point);
    network.applyMasks(point);
    this.spheres.retract(point, carried);
    network.kernels.receive(point, this.bend);
    for (let k = 0; k < users.rates.length; k++) users.setRate(k, users.capacity(k), users.dispersion(k));
    if (!this.calibrated) this.calibrate(point);
    if (this.rows.count > 0) this.rows.measure(point, this.rowPart.shortfalls);
    if (this.customs.count > 0) this.customs.measure(point, this.customPart.shortfalls);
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

  /**
   * The gradient along the spheres at the point last measured. It also factors the preconditioner there, unless
   * the point `isStep` from the last one and the beams are rigid.
   */
  differentiate(point: Address, gradient: Address, isStep = false): void {
    const { network, rows, customs, spheres, rowPart } = this;
    const { kernels, heap, slackOffset, pointLength } = network;
    this.priceUsers();
    if (rows.count > 0) {
      this.penalties.cushions(rowPart.cushions);
      rows.priceReceivedPowers(rowPart.prices, rowPart.cushions);
    }
    kernels.differentiate(gradient, this.bend);
    for (let i = slackOffset; i < pointLength; i++) heap.f64[gradient / 8 + i] = 0;
    if (rows.count > 0) rows.addSentGradient(point, gradient, rowPart.prices, rowPart.cushions);
    // A custom cap on power bends the merit as a budget does, so the prices from before it count too.
    const leastPrices = customs.count > 0 ? spheres.spentPrices(point, gradient) : undefined;
    if (customs.count > 0) customs.addGradient(gradient, this.customPart.prices, this.movesSurface);
    network.applyMasks(gradient);
    spheres.project(point, gradient, this.size, leastPrices);
    if (this.beams !== 'rigid' || !isStep) kernels.factor();
    if (this.beams !== 'rigid') spheres.couple(point, gradient);
    if (!this.movesSurface) return;
    kernels.pullOnSurface(point, this.beams === 'rigid' ? 0 : gradient);
    this.phaseStiffness = kernels.phaseGradient(gradient) + kernels.leakStiffness(point) + 1e-6 * this.size;
  }

  private priceUsers(): void {
    const { users, network } = this;
    const { prices, shortfalls } = this.penalties;
    const at = network.offsetOf(Field.UserPrices);
    const K = users.rates.length;
    let size = 1e-200;
    for (let k = 0; k < K; k++) {
      const worth = this.worth(k);
      network.heap.f64[at + 2 * k] = worth;
      network.heap.f64[at + 2 * k + 1] = users.drags[k];
      size += worth * users.capacity(k);
    }
    for (let i = K; i < prices.length; i++) size += prices[i] * Math.max(1, shortfalls[i]);
    this.size = size;
  }

  private counts(k: number): boolean {
    return this.servesAll || this.users.floors[k] > 0 || this.users.rates[k] > 0;
  }

  /** A multiplier is what the objective would gain from an e-fold of its bound. All share about one such gain. */
  private calibrate(point: Address): void {
    const { users, rows, customs, rowPart } = this;
    const { subcarriers } = this.network.problem.dimensions;
    const gain = users.weights.reduce(
      (sum, weight, k) => sum + weight * Math.min(users.capacity(k), subcarriers),
      0,
    );
    this.penalties.bases.fill((gain || 1) / (rows.count + customs.count), users.weights.length);
    rows.measure(point, rowPart.shortfalls);
    rows.calibrate(rowPart.shortfalls, rowPart.bases);
    this.calibrated = true;
  }
}
