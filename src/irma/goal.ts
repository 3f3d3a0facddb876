import type { Iterate } from './iterate.js';
import type { Network } from './network.js';
import { budgetsOf, type Limit, limitsOf, MARGIN, SLACK_UNIT } from './power-sums.js';

/** What a subproblem maximises, and under which floors and quadratic constraints. */
export interface Goal {
  readonly budgets: readonly Limit[];
  readonly limits: readonly Limit[];
  /** The bits that each user aims at; 0 for no floor. */
  readonly floors: readonly number[];
  readonly weights: readonly number[];
  /** η₁ and η₂, and the price of a budget's worth of power outside the leading eigenvectors of the W. */
  readonly rankPenalty: number;
  readonly slackPenalty: number;
  readonly beamRankPenalty: number;
}

export function goalOf(network: Network, rankPenalty: number, slackPenalty: number): Goal {
  return {
    budgets: budgetsOf(network),
    limits: limitsOf(network),
    floors: network.problem.users.map(({ minBits }) => minBits * (1 + MARGIN)),
    weights: network.weights,
    rankPenalty,
    slackPenalty,
    beamRankPenalty: 0,
  };
}

/** The β that a point needs for its floors and quadratic constraints. */
export function slackAt(point: Iterate, { floors, limits }: Goal): number {
  const shortfall = floors.reduce(
    (most, floor, k) => (floor > 0 ? Math.max(most, floor - point.bits(k)) : most),
    0,
  );
  return limits.reduce(
    (most, limit) => Math.max(most, (point.sumOf(limit) - limit.aim) / SLACK_UNIT),
    shortfall,
  );
}
