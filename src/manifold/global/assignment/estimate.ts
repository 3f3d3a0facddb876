import { dispersionOf } from '../../../rate/model.js';
import { worthOfSpending } from '../../model/budgets.js';
import type { Model } from '../../model/model.js';
import { type Utility, worthOfRate } from '../../model/utility.js';
import type { StreamPricing } from './stream-pricing.js';
import type { StreamSet } from './stream-set.js';

/** A user's missing nats cost at most this many times its weight. */
const MAX_MARKUP = 10;
/** The sums of one account. */
const SUMS = 3;

/**
 * What the objective would be under an assignment, once the powers have adapted to the floors and the budgets.
 * It is a sum over accounts, one for each user and each group of antennas, and a change revalues only those it touches.
 */
export class AssignmentEstimate {
  /** A user's Σ ln(1+γ), Σ V and Σ γ/(1+γ). A group's cost, and what is taken off that as the closed form's error. */
  private readonly sums: Float64Array;
  private readonly keptSums: Float64Array;
  private readonly values: Float64Array;
  private readonly newValues: Float64Array;
  private readonly touched: Int32Array;
  private readonly isTouched: Uint8Array;
  private touchedCount = 0;
  private utilities: Utility[] = [];
  private readonly userCount: number;

  constructor(
    private readonly model: Model,
    private readonly pricing: StreamPricing,
  ) {
    const { problem, groups } = model.network;
    const accounts = (this.userCount = problem.dimensions.users) + groups;
    this.sums = new Float64Array(SUMS * accounts);
    this.keptSums = new Float64Array(SUMS * accounts);
    this.values = new Float64Array(accounts);
    this.newValues = new Float64Array(accounts);
    this.touched = new Int32Array(accounts);
    this.isTouched = new Uint8Array(accounts);
  }

  /** Starts from the sets of a point that is within its budgets. */
  reset(sets: readonly StreamSet[]): void {
    const { sums, values } = this;
    this.utilities = this.model.objective.utilities();
    sums.fill(0);
    for (const set of sets) this.add(set, 1);
    this.pricing.budgets.forEach((budget, g) => {
      const at = SUMS * (this.userCount + g);
      sums[at + 1] = Math.max(0, sums[at] - budget);
    });
    for (let account = 0; account < values.length; account++) values[account] = this.valueOf(account);
    this.forgetTouched();
  }

  /** Adds a set's streams, or with a `sign` of −1 takes them away, until the next {@link settle}. */
  add({ size, users, groups, sinrs, capacities, costs }: StreamSet, sign: number): void {
    const { sums } = this;
    const { rateModel } = this.model.network.problem;
    for (let j = 0; j < size; j++) {
      const at = this.touch(users[j]);
      const share = sinrs[j] / (1 + sinrs[j]);
      sums[at] += sign * capacities[j];
      sums[at + 1] += sign * dispersionOf(sinrs[j], rateModel);
      sums[at + 2] += sign * share;
      sums[this.touch(this.userCount + groups[j])] += sign * costs[j];
    }
  }

  /** What the changes since the last {@link settle} gain. */
  gain(): number {
    const { touched, values, newValues } = this;
    let gain = 0;
    for (let i = 0; i < this.touchedCount; i++) {
      newValues[i] = this.valueOf(touched[i]);
      gain += newValues[i] - values[touched[i]];
    }
    return gain;
  }

  /** Keeps or undoes the changes whose {@link gain} was just found. */
  settle(keep: boolean): void {
    const { touched, sums } = this;
    for (let i = 0; i < this.touchedCount; i++) {
      if (keep) this.values[touched[i]] = this.newValues[i];
      else for (let at = SUMS * touched[i]; at < SUMS * (touched[i] + 1); at++) sums[at] = this.keptSums[at];
    }
    this.forgetTouched();
  }

  private touch(account: number): number {
    const at = SUMS * account;
    if (this.isTouched[account]) return at;
    this.isTouched[account] = 1;
    this.touched[this.touchedCount++] = account;
    for (let i = at; i < at + SUMS; i++) this.keptSums[i] = this.sums[i];
    return at;
  }

  private forgetTouched(): void {
    while (this.touchedCount > 0) this.isTouched[this.touched[--this.touchedCount]] = 0;
  }

  private valueOf(account: number): number {
    return account < this.userCount ? this.userValue(account) : this.groupValue(account);
  }

  /**
   * A user's part of the objective once its power is scaled by the best eˣ that meets its floors. That adds about n·x
   * to its rate and costs ν·n·(eˣ − 1), where n = Σ γ/(1+γ).
   */
  private userValue(user: number): number {
    const { sums, model } = this;
    const { rates } = model;
    const at = SUMS * user;
    const dispersion = Math.max(0, sums[at + 1]);
    const rate = rates.at(user, sums[at], dispersion);
    const utility = this.utilities[user];
    const { requirement } = utility;
    const floor = rates.floors[user];
    if (floor === 0 && !requirement) return worthOfRate(utility, Math.max(0, rate));
    const missing = Math.max(
      floor > 0 ? floor - rate : -Infinity,
      requirement ? requirement.nats - rates.at(user, sums[at], dispersion, requirement.backoff) : -Infinity,
    );
    const weight = this.pricing.weights[user];
    const n = Math.max(sums[at + 2], 1e-9);
    const x = Math.max(missing / n, Math.log(utility.slope / weight) || 0);
    const knee = Math.min(x, Math.log(MAX_MARKUP));
    return worthOfRate(utility, rate + n * x) - weight * n * (Math.exp(knee) * (1 + x - knee) - 1);
  }

  /** What a group's power adds, once its beams are scaled to suit its budget. */
  private groupValue(account: number): number {
    const { budgets, powerCosts } = this.pricing;
    const group = account - this.userCount;
    const spent = Math.max(this.sums[SUMS * account] - this.sums[SUMS * account + 1], 1e-200);
    return worthOfSpending(spent / budgets[group], budgets[group], powerCosts[group]);
  }
}
