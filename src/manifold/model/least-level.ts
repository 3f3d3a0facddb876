import { total } from '../../linalg/vectors.js';
import type { LevelForm, Performance, Requirement } from '../../problem/objectives/forms.js';

/** β at a penalty scale of 1. */
const STIFFNESS = 6;
/** A multiplier follows its price by at most this factor at a time, or it would outrun the descent. */
const MAX_CHANGE = 5;
const LEAST_MULTIPLIER = 1e-30;

/**
 * The least of the users' levels x, by the exponential method of multipliers. A descent sees the smooth power mean
 * (Σ λ·x^−β)^(−1/β), where the multipliers λ add to 1. Each user's price p is its share of that sum, and setting λ ← p
 * again and again evens out the levels, with β left as it is. All else here speaks of the point last evaluated.
 */
export class LeastLevel {
  readonly multipliers: Float64Array;
  private readonly users: number[];
  private readonly logLevels: Float64Array;
  private readonly prices: Float64Array;
  private stiffness = STIFFNESS;
  private lowest = 0;
  private mean = 0;

  constructor(private readonly form: LevelForm) {
    const { weights } = form;
    this.users = [...weights.keys()].filter((k) => weights[k] > 0);
    this.multipliers = new Float64Array(weights.length);
    this.logLevels = new Float64Array(weights.length);
    this.prices = new Float64Array(weights.length);
    this.setMultipliers();
  }

  /** They are scaled to add to 1. Without any, they follow the weights. */
  setMultipliers(given = this.form.weights): void {
    const sum = total(given);
    for (const k of this.users) this.multipliers[k] = Math.max(given[k] / sum, LEAST_MULTIPLIER);
  }

  /** The power mean, in nats. It also writes its `slopes`. */
  evaluate(performance: Performance, slopes: Performance, penaltyScale: number): number {
    const { users, logLevels, prices, form } = this;
    const stiffness = (this.stiffness = STIFFNESS * penaltyScale);
    let lowest = Infinity;
    for (const k of users) {
      const level = form.level(k, performance, slopes);
      slopes.rates[k] /= level;
      slopes.deviations[k] /= level;
      logLevels[k] = Math.log(level);
      lowest = Math.min(lowest, logLevels[k]);
    }
    let sum = 0;
    for (const k of users)
      sum += prices[k] = this.multipliers[k] * Math.exp(stiffness * (lowest - logLevels[k]));
    const mean = form.natsPerLevel * Math.exp(lowest - Math.log(sum) / stiffness);
    for (const k of users) {
      prices[k] /= sum;
      slopes.rates[k] *= mean * prices[k];
      slopes.deviations[k] *= mean * prices[k];
    }
    this.lowest = lowest;
    this.mean = mean;
    return mean;
  }

  /** The part of minus the mean's second derivative in two users' rates that grows with β, from the `slopes` just found. */
  curvature(j: number, k: number, { rates }: Performance): number {
    const own = j === k && this.prices[k] > 0 ? 1 / this.prices[k] : 0;
    return (this.stiffness * rates[j] * rates[k] * (own - 1)) / this.mean;
  }

  /** The least level itself, in nats. */
  exact(): number {
    return this.form.natsPerLevel * Math.exp(this.lowest);
  }

  /** Where the levels would meet, to first order, in nats. */
  estimate(): number {
    return this.form.natsPerLevel * Math.exp(this.commonLogLevel());
  }

  /** What a user must get to reach that common level, if it has a level. */
  requirement(user: number): Requirement | undefined {
    const { form } = this;
    return form.weights[user] > 0 ? form.requirement(user, Math.exp(this.commonLogLevel())) : undefined;
  }

  /** About how much the mean will fall once the multipliers take the prices. A user who lags counts, however low its price. */
  dualGap(): number {
    const { prices, multipliers, stiffness } = this;
    let divergence = 0;
    for (const k of this.users)
      if (prices[k] > 0) divergence += prices[k] * Math.log(prices[k] / multipliers[k]);
    const lag = this.commonLogLevel() - this.lowest;
    return this.estimate() * Math.max((2 * divergence) / stiffness, stiffness * lag * lag);
  }

  updateMultipliers(): void {
    this.setMultipliers(
      this.multipliers.map((old, k) =>
        Math.min(Math.max(this.prices[k], old / MAX_CHANGE), old * MAX_CHANGE),
      ),
    );
  }

  private commonLogLevel(): number {
    let mean = 0;
    for (const k of this.users) mean += this.prices[k] * this.logLevels[k];
    return mean;
  }
}
