import type { ModelSettings } from './settings.js';

/** ρ/(π + typical π) for a floor on bits. The other constraints are less curved, and take half. */
const PENALTY_RATIO = 15;
/** A multiplier follows its price by at most this factor at a time, or it would outrun the descent. */
const MAX_GROWTH = 3;
/** The other constraints' typical multipliers are less sure than a floor's, so their cap is this much higher. */
const CAP_RATIO = 300;
/** A constraint counts as near its bound down to this shortfall. */
const NEAR = -0.3;
/**
 * A multiplier that scales its own penalty falls by at most this factor at a time, and below this share of the
 * typical one it takes the usual penalty again. Past this shortfall the typical penalty is added, so that a user who is
 * cheap to serve is not cheap to drop.
 */
const SELF_SCALED = { fall: 5, least: 1e-12, shortfall: 0.03 };

/**
 * The augmented Lagrangian's terms for constraints z ≤ 0: (price² − π²)/2ρ, where price = max(0, π + ρ·z).
 * The penalty parameter ρ follows the Lagrange multiplier π, since the Lagrangian's own curvature grows in step with it.
 * The floors on bits come first. All but `total` speak of the shortfalls z last given to it.
 */
export class ConstraintTerms {
  private readonly shortfalls: Float64Array;
  private readonly prices: Float64Array;
  readonly multipliers: Float64Array;
  private readonly parameters: Float64Array;
  /** These keep ρ above 0 while π is 0. */
  private readonly typicalMultipliers: Float64Array;

  /**
   * Where the objective gives the users no weights of their own, the floors' multipliers differ as the users' gains do,
   * a millionfold. A typical penalty would be far too stiff for some, so with `selfScaled` theirs follow π alone.
   */
  constructor(
    private readonly floors: number,
    readonly count: number,
    private readonly selfScaled: boolean,
  ) {
    this.shortfalls = new Float64Array(count);
    this.prices = new Float64Array(count);
    this.multipliers = new Float64Array(count);
    this.parameters = new Float64Array(count);
    this.typicalMultipliers = new Float64Array(count);
  }

  setTypicalMultipliers(typical: ArrayLike<number>): void {
    this.typicalMultipliers.set(typical);
  }

  /** The sum of the terms. */
  total(shortfalls: Float64Array, { penaltyScale, margin }: ModelSettings): number {
    let sum = 0;
    for (let i = 0; i < this.count; i++) {
      const ratio = penaltyScale * (i < this.floors ? PENALTY_RATIO : PENALTY_RATIO / 2);
      this.shortfalls[i] = shortfalls[i];
      sum += this.isSelfScaled(i)
        ? this.selfScaledTerm(i, shortfalls[i] + margin, ratio)
        : this.quadraticTerm(i, shortfalls[i] + margin, ratio);
    }
    return sum;
  }

  /** The slope of the total in one shortfall. */
  price(i: number): number {
    return this.prices[i];
  }

  /** And its curvature. */
  curvature(i: number): number {
    const { prices, parameters, multipliers } = this;
    if (this.isSelfScaled(i)) return parameters[i] * Math.min(1, prices[i] / multipliers[i]);
    return prices[i] > 0 ? parameters[i] : 0;
  }

  /** A price may drop to 0 for one step while its constraint stays near its bound. The preconditioner adds this to it. */
  extraPrice(i: number): number {
    const least = this.shortfalls[i] > NEAR ? (this.multipliers[i] + this.typicalMultipliers[i]) / 2 : 0;
    return Math.max(0, least - this.prices[i]);
  }

  /** What {@link total} takes off for room inside the bounds, beyond what that room is worth at the present prices. */
  excessCredit(): number {
    let sum = 0;
    for (let i = 0; i < this.count; i++) {
      const drop = this.multipliers[i] - this.prices[i];
      if (drop > 0) sum += (drop * drop) / (2 * this.parameters[i]);
    }
    return sum;
  }

  /** About how much the Lagrangian will rise once the multipliers take the present prices. */
  dualGap(settings: ModelSettings): number {
    let gap = 0;
    for (let i = 0; i < this.count; i++) {
      const change = Math.min(this.prices[i], this.cap(i, settings)) - this.multipliers[i];
      gap += (change * change) / this.parameters[i];
      // A missed floor counts, however low its price.
      if (this.isSelfScaled(i) && change > 0)
        gap += this.typicalMultipliers[i] * (change / this.parameters[i]) ** 2;
    }
    return gap;
  }

  /** How far the first `count` constraints are, in all, from being `safety` inside their bounds. */
  violation(safety: number, count = this.count): number {
    let sum = 0;
    for (let i = 0; i < count; i++) sum += Math.max(0, this.shortfalls[i] + safety);
    return sum;
  }

  updateMultipliers(settings: ModelSettings): void {
    const { multipliers, prices, typicalMultipliers: typical } = this;
    for (let i = 0; i < this.count; i++) {
      const least = this.isSelfScaled(i) ? multipliers[i] / SELF_SCALED.fall : 0;
      multipliers[i] = Math.min(
        Math.max(prices[i], least),
        MAX_GROWTH * (multipliers[i] + typical[i]),
        this.cap(i, settings),
      );
    }
  }

  private quadraticTerm(i: number, z: number, ratio: number): number {
    const multiplier = this.multipliers[i];
    const parameter = ratio * (multiplier + this.typicalMultipliers[i]);
    const price = multiplier + parameter * z;
    const excess = price > 0 ? z : -multiplier / parameter;
    this.parameters[i] = parameter;
    this.prices[i] = Math.max(0, price);
    return excess * (multiplier + (parameter * excess) / 2);
  }

  /** Inside the bound the price fades exponentially. At a price of 0 the other beams would give up their nulls at the user. */
  private selfScaledTerm(i: number, z: number, ratio: number): number {
    const multiplier = this.multipliers[i];
    if (z < 0) {
      this.parameters[i] = ratio * multiplier;
      this.prices[i] = multiplier * Math.exp(ratio * z);
      return (multiplier * Math.expm1(ratio * z)) / ratio;
    }
    const beyond = Math.max(0, z - SELF_SCALED.shortfall);
    const typical = beyond > 0 ? this.typicalMultipliers[i] : 0;
    this.parameters[i] = ratio * (multiplier + typical);
    this.prices[i] = multiplier + ratio * (multiplier * z + typical * beyond);
    return multiplier * z + (ratio * (multiplier * z * z + typical * beyond * beyond)) / 2;
  }

  private isSelfScaled(i: number): boolean {
    return (
      this.selfScaled &&
      i < this.floors &&
      this.multipliers[i] > SELF_SCALED.least * this.typicalMultipliers[i]
    );
  }

  private cap(i: number, { maxMultiplier }: ModelSettings): number {
    return (i < this.floors ? 1 : CAP_RATIO) * maxMultiplier * this.typicalMultipliers[i];
  }
}
