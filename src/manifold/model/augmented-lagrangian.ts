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
 * The augmented Lagrangian's terms for constraints z ≤ 0: (price² − π²)/2ρ, where price = max(0, π + ρ·z).
 * The penalty parameter ρ follows the Lagrange multiplier π, since the Lagrangian's own curvature grows in step with it.
 * The floors on bits come first. All but `total` speak of the shortfalls z last given to it.
 */
export class ConstraintTerms {
  private readonly shortfalls: Float64Array;
  private readonly prices: Float64Array;
  private readonly multipliers: Float64Array;
  private readonly parameters: Float64Array;
  /** These keep ρ above 0 while π is 0. */
  private readonly typicalMultipliers: Float64Array;

  constructor(
    private readonly floors: number,
    readonly count: number,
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

  saveMultipliers(): Float64Array {
    return this.multipliers.slice();
  }

  /** Without saved ones, they start at 0. */
  restoreMultipliers(saved?: Float64Array): void {
    if (saved) this.multipliers.set(saved);
    else this.multipliers.fill(0);
  }

  /** The sum of the terms. */
  total(shortfalls: Float64Array, { penaltyScale, margin }: ModelSettings): number {
    let sum = 0;
    for (let i = 0; i < this.count; i++) {
      const multiplier = this.multipliers[i];
      const ratio = i < this.floors ? PENALTY_RATIO : PENALTY_RATIO / 2;
      const parameter = penaltyScale * ratio * (multiplier + this.typicalMultipliers[i]);
      const price = multiplier + parameter * (shortfalls[i] + margin);
      const excess = price > 0 ? shortfalls[i] + margin : -multiplier / parameter;
      this.shortfalls[i] = shortfalls[i];
      this.parameters[i] = parameter;
      this.prices[i] = Math.max(0, price);
      sum += excess * (multiplier + (parameter * excess) / 2);
    }
    return sum;
  }

  /** The slope of the total in one shortfall. */
  price(i: number): number {
    return this.prices[i];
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
      multipliers[i] = Math.min(prices[i], MAX_GROWTH * (multipliers[i] + typical[i]), this.cap(i, settings));
    }
  }

  private cap(i: number, { maxMultiplier }: ModelSettings): number {
    return (i < this.floors ? 1 : CAP_RATIO) * maxMultiplier * this.typicalMultipliers[i];
  }
}
