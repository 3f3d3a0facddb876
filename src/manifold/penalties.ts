import { T } from './tune.js';
const MAX_GROWTH = 10;

/**
 * The augmented Lagrangian's terms for constraints z ≤ 0: (price² − π²)/2ρ, where price = max(0, π + ρ·z).
 * The stiffness ρ follows the multiplier π, since the merit's own curvature grows in step with it.
 */
export class Penalties {
  /** z, set by the caller. */
  readonly shortfalls: Float64Array;
  readonly prices: Float64Array;
  /** π */
  readonly multipliers: Float64Array;
  /** A typical multiplier, which keeps ρ above 0 while π is 0. */
  readonly bases: Float64Array;
  /** ρ/(π + base) */
  hardness = 1;
  /** How far inside each bound to aim. */
  margin = 0;

  constructor(count: number) {
    this.shortfalls = new Float64Array(count);
    this.prices = new Float64Array(count);
    this.multipliers = new Float64Array(count);
    this.bases = new Float64Array(count);
  }

  /** Sets the prices, and returns the sum of the terms. */
  total(): number {
    let sum = 0;
    for (let i = 0; i < this.prices.length; i++) {
      const multiplier = this.multipliers[i];
      const stiffness = this.stiffness(i);
      const excess = Math.max(this.shortfalls[i] + this.margin, -multiplier / stiffness);
      this.prices[i] = Math.max(0, multiplier + stiffness * excess);
      sum += excess * (multiplier + (stiffness * excess) / 2);
    }
    return sum;
  }

  /** About how much the merit will rise once the multipliers take the present prices. */
  dualGap(): number {
    let gap = 0;
    for (let i = 0; i < this.prices.length; i++)
      gap += (this.prices[i] - this.multipliers[i]) ** 2 / this.stiffness(i);
    return gap;
  }

  /** The sum of the shortfalls past −`margin`. */
  violation(margin: number, count = this.shortfalls.length): number {
    let sum = 0;
    for (let i = 0; i < count; i++) sum += Math.max(0, this.shortfalls[i] + margin);
    return sum;
  }

  adoptPrices(): void {
    for (let i = 0; i < this.prices.length; i++) {
      const ceiling = Math.min(
        (T.grow ?? MAX_GROWTH) * (this.multipliers[i] + this.bases[i]),
        1e12 * this.bases[i],
      );
      this.multipliers[i] = Math.min(this.prices[i], ceiling);
    }
  }

  private stiffness(i: number): number {
    return this.hardness * (this.multipliers[i] + this.bases[i]);
  }
}
