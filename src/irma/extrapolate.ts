import type { Goal } from './goal.js';
import type { Iterate } from './iterate.js';
import { SLACK_UNIT } from './power-sums.js';
import type { Step } from './subproblem.js';

/** How many earlier steps are searched along, and by how many times its length a step may be extended. */
export const MEMORY = 4;
export const LONGEST_REACH = 64;

interface Trial {
  readonly length: number;
  readonly point: Iterate;
  readonly merit: number;
}

/**
 * A better point to linearise at than the last solution: a line search along each of the last few steps.
 * The bounds are cautious, so those steps are short but point the right way. `trail` is newest first.
 */
export function* extrapolate(
  goal: Goal,
  last: Step,
  trail: readonly Iterate[],
  reach: number,
): Generator<void, Iterate> {
  const meritOf = lagrangian(goal, last);
  let best: Trial = { length: 0, point: last.point, merit: meritOf(last.point) };
  for (const [back, from] of trail.entries()) {
    const origin = { ...best, length: 0 };
    const attempt = (length: number): Trial => {
      const point = origin.point.moved(length, from, trail[back - 1] ?? last.point);
      const trial = { length, point, merit: meritOf(point) };
      if (trial.merit > best.merit) best = trial;
      return trial;
    };
    let [a, b] = [origin, attempt(0.5)];
    let c = b;
    if (b.merit < a.merit) [a, b] = [attempt(-0.5), a];
    else
      for (c = attempt(1); c.merit > b.merit && c.length < reach;) [a, b, c] = [b, c, attempt(2 * c.length)];
    const [left, right] = [slope(a, b), slope(b, c)];
    const vertex = (a.length + b.length + (left / (left - right)) * (c.length - a.length)) / 2;
    if (left > right) attempt(Math.max(-2, Math.min(c.length, vertex)));
    yield;
  }
  return best.point;
}

function slope(from: Trial, to: Trial): number {
  return (to.merit - from.merit) / (to.length - from.length);
}

/**
 * The objective with each constraint priced by its multiplier, and gently stiffened. A step along a curved
 * constraint that binds misses it slightly, which the exact penalty would forbid and the next subproblem mends.
 */
function lagrangian(
  goal: Goal,
  { point: last, slack, floorPrices, limitPrices }: Step,
): (point: Iterate) => number {
  const { objective } = last.network;
  const total =
    objective.bitsForEfold ??
    goal.weights.reduce((sum, weight, k) => sum + weight * Math.max(0, last.bits(k)), 1);
  const cost = (price: number, excess: number): number => {
    const stiffness = total + 10 * price;
    return (Math.max(0, price + stiffness * excess) ** 2 - price ** 2) / (2 * stiffness);
  };
  return (point) => {
    let merit = objective.value(point.quantities, goal.weights) - goal.rankPenalty * point.secondEigenvalue;
    goal.floors.forEach((floor, k) => {
      if (floor > 0) merit -= cost(floorPrices[k] * floor, (floor - slack - point.bits(k)) / floor);
    });
    goal.limits.forEach(
      (limit, i) => (merit -= cost(limitPrices[i], point.sumOf(limit) - limit.aim - SLACK_UNIT * slack)),
    );
    return merit;
  };
}
