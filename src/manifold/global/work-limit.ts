// The most work in one unit of effort, in steps of descent.
import type { Searcher } from './searcher.js';

/** For each user up to four. A grid has more optima. */
const STEPS_FOR_USER = { free: 1600, grid: 2600 };
/** A sum forgives a weak user and a poor null. Other objectives do not, and get up to this many times its work. */
const OTHER_OBJECTIVES = 2.2;
/** Where a step costs more than this, the limit falls a little faster than the cost rises, to so much for each user. */
const FALL = { stepCost: 3e5, exponent: 1.3, leastForUser: 28 };

/** About what it takes to bring a start to its optimum. */
const STEPS_TO_SETTLE = 120;

const forObjective = ({ model }: Searcher, steps: number): number =>
  model.objective.isSum ? steps : OTHER_OBJECTIVES * steps;

/** The limit that the problem would have if its steps were cheap. */
export function stepsWhenSmall(searcher: Searcher): number {
  const { users } = searcher.model.network.problem.dimensions;
  return forObjective(searcher, Math.min(users, 4) * STEPS_FOR_USER[searcher.grid ? 'grid' : 'free']);
}

export function stepsInEffort(searcher: Searcher): number {
  const { problem, stepCost } = searcher.model.network;
  const usual = stepsWhenSmall(searcher);
  const least = forObjective(searcher, FALL.leastForUser * problem.dimensions.users);
  return Math.min(usual, Math.max(least, usual * (FALL.stepCost / stepCost) ** FALL.exponent));
}

/** Whether steps are so dear that the limit has fallen to under half. */
export const isLarge = ({ model }: Searcher): boolean => model.network.stepCost > 2 * FALL.stepCost;

/** Whether a search that `began` at this work may take on one more start. A small problem may overshoot its limit. */
export const hasRoom = (searcher: Searcher, began: number, effort: number): boolean =>
  !isLarge(searcher) || searcher.work - began + STEPS_TO_SETTLE < effort * stepsInEffort(searcher);
