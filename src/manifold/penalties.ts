/** ρ/(π + base) for a floor on bits. Rows and custom constraints bend less, and take half. */
const HARDNESS = 15;
/** A multiplier follows its price by at most this factor at a time, or it would outrun the descent. */
const MAX_GROWTH = 3;
const MAX_MULTIPLIER_IN_BASES = 1e12;
/** A row counts as near its bound down to this shortfall. */
const NEAR = -0.3;

/**
 * The augmented Lagrangian's terms for constraints z ≤ 0: (price² − π²)/2ρ, where price = max(0, π + ρ·z).
 * The stiffness ρ follows the multiplier π, since the merit's own curvature grows in step with it.
 * The floors on bits come first, then the rows, then the custom constraints.
 */
export class Penalties {
  /** z, set by the caller. */
  readonly shortfalls: Float64Array;
  readonly prices: Float64Array;
  /** π */
  readonly multipliers: Float64Array;
  /** A typical multiplier, which keeps ρ above 0 while π is 0. */
  readonly bases: Float64Array;
  /** Multiplies every ρ. */
  stiffening = 1;
  /** How far inside each bound to aim. */
  margin = 0;

  constructor(
    private readonly floors: number,
    count: number,
  ) {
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
      const price = multiplier + stiffness * (this.shortfalls[i] + this.margin);
      const excess = price > 0 ? this.shortfalls[i] + this.margin : -multiplier / stiffness;
      this.prices[i] = Math.max(0, price);
      sum += excess * (multiplier + (stiffness * excess) / 2);
    }
    return sum;
  }

  /** What {@link total} takes off for room inside a bound, beyond what that room is worth at its present price. */
  windfall(): number {
    let sum = 0;
    for (let i = 0; i < this.prices.length; i++) {
      const drop = this.multipliers[i] - this.prices[i];
      if (drop > 0) sum += (drop * drop) / (2 * this.stiffness(i));
    }
    return sum;
  }

  /** About how much the merit will rise once the multipliers take the present prices. */
  dualGap(): number {
    let gap = 0;
    for (let i = 0; i < this.prices.length; i++) {
      const change = this.prices[i] - this.multipliers[i];
      gap += (change * change) / this.stiffness(i);
    }
    return gap;
  }

  /** How far the first `count` constraints are, in all, from being `safety` inside their bounds. */
  violation(safety: number, count = this.shortfalls.length): number {
    let sum = 0;
    for (let i = 0; i < count; i++) sum += Math.max(0, this.shortfalls[i] + safety);
    return sum;
  }

  /**
   * A row's price may drop to 0 for one step while it stays near its bound. The preconditioner must not forget
   * that wall, so each row gets this much more price there.
   */
  cushions(out: Float64Array): void {
    for (let r = 0, i = this.floors; r < out.length; r++, i++) {
      const wall = this.shortfalls[i] > NEAR ? (this.multipliers[i] + this.bases[i]) / 2 : 0;
      out[r] = Math.max(0, wall - this.prices[i]);
    }
  }

  adoptPrices(): void {
    const { multipliers, prices, bases } = this;
    for (let i = 0; i < prices.length; i++) {
      multipliers[i] = Math.min(
        prices[i],
        MAX_GROWTH * (multipliers[i] + bases[i]),
        MAX_MULTIPLIER_IN_BASES * bases[i],
      );
    }
  }

  private stiffness(i: number): number {
    const hardness = i < this.floors ? HARDNESS : HARDNESS / 2;
    return this.stiffening * hardness * (this.multipliers[i] + this.bases[i]);
  }
}
