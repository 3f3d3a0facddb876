// What several objectives read off a problem.
import { total } from '../../linalg/vectors.js';
import { backoffOf, sinrForNats } from '../../rate/model.js';
import { compiledConstraints } from '../constraints/compile.js';
import type { Problem } from '../types.js';
import { unitFree } from '../unit-free.js';

export function overLargest(values: readonly number[] | Float64Array): Float64Array {
  const largest = Math.max(...values) || 1;
  return Float64Array.from(values, (value) => value / largest);
}

export const relativeWeights = ({ users }: Problem): Float64Array =>
  overLargest(users.map(({ weight }) => weight));

export const weightedBits = ({ users }: Problem, userBits: readonly number[]): number =>
  users.reduce((sum, { weight }, k) => sum + weight * userBits[k], 0);

/** Each user's floor in nats a symbol. */
export const floorNats = ({ users, symbolsPerFrame }: Problem): Float64Array =>
  Float64Array.from(users, ({ minBits }) => (minBits * Math.LN2) / symbolsPerFrame);

/** Each user's Q⁻¹(ε)/√Nₚ. */
export const backoffs = ({ users, symbolsPerFrame, rateModel }: Problem): Float64Array =>
  Float64Array.from(users, (user) => backoffOf(symbolsPerFrame, user.errorProbability, rateModel));

/** The capacity in nats at which one subcarrier begins to deliver bits to each user; 0 under Shannon's rate. */
export const thresholdNats = (problem: Problem): Float64Array =>
  backoffs(problem).map((backoff) => Math.log1p(sinrForNats(0, backoff, problem.rateModel)));

/** Each station's share of the budgets' sum. */
export function budgetShares({ maxPowerW }: Problem): Float64Array {
  const sum = total(maxPowerW);
  return Float64Array.from(maxPowerW, (budget) => unitFree(budget / sum));
}

/** About the bits that an e-fold in the power adds to a frame. A logarithm times this suits Algorithm 1's penalties. */
export const bitsForEfoldOf = ({ symbolsPerFrame, dimensions }: Problem): number =>
  symbolsPerFrame * dimensions.subcarriers;

/** Whether sending nothing may miss a constraint. */
export function demandsPower(problem: Problem): boolean {
  const { rows, custom } = compiledConstraints(problem);
  return (
    hasFloors(problem) ||
    custom.length > 0 ||
    rows.some(({ sense, boundW }) => (sense === 'atLeast' ? boundW > 0 : boundW < 0))
  );
}

const hasFloors = ({ users }: Problem): boolean => users.some(({ minBits }) => minBits > 0);

export const faultWithoutFloors = (problem: Problem): string | undefined =>
  hasFloors(problem)
    ? undefined
    : "needs a packet to deliver, but every user's minBits is 0; set one above 0";

export const faultWithoutWeights = ({ users }: Problem): string | undefined =>
  users.some(({ weight }) => weight > 0)
    ? undefined
    : "counts only users with a weight, but every user's weight is 0; set one above 0";
