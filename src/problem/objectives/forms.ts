// The forms in which the two methods take an objective. Both are maximised, and rise as the objective improves.
import type { Expression } from '../../conic/model/expression.js';
import type { ConicModel } from '../../conic/model/types.js';

/** What an allocation delivers and spends, or the slopes of a function in those. */
export interface Performance {
  /** Each user's rate R = C − backoff·√S in nats a symbol, length K. C is its capacity and S its dispersion. */
  readonly rates: Float64Array;
  /** Each user's √S. */
  readonly deviations: Float64Array;
  /** The share of its budget that each station sends, length Q. */
  readonly powers: Float64Array;
}

/** For the default method: a differentiable function. */
export interface SmoothForm {
  /** How much each user's rate is wanted, at most 1. It guides the starts. */
  readonly weights: Float64Array;
  /** Whether it depends on the powers. If not, they are not measured. */
  readonly readsPowers: boolean;
  /** Whether it takes rates below 0 as they are, and so raises a user who has no bits yet. */
  readonly readsNegativeRates: boolean;
  /** Whether its slopes in the rates are about 1 wherever it is high. If not, the search finds its scale. */
  readonly isNormalised: boolean;
  /** Its value. It also writes its `slopes`. */
  evaluate(performance: Performance, slopes: Performance): number;
}

/** A floor on a rate: C − backoff·√S ≥ nats. */
export interface Requirement {
  readonly nats: number;
  readonly backoff: number;
}

/** For the default method: the least of one positive level for each user. */
export interface LevelForm {
  /** How much rate each user needs for a level, at most 1. A user with 0 has no level. */
  readonly weights: Float64Array;
  /** About the rate, summed over the users, that one unit of the common level takes. */
  readonly natsPerLevel: number;
  /** One user's level. It also writes that user's `slopes`. */
  level(user: number, performance: Performance, slopes: Performance): number;
  /** What a user must get to reach a level. */
  requirement(user: number, level: number): Requirement;
}

/** The users' bits, and the power of all the stations as a share of their budgets' sum. */
export interface LiftedQuantities<Value> {
  bits(user: number): Value;
  readonly power: Value;
}

/** For Algorithm 1: a function in the unit of bits. `weights` are the users' own over the largest, or 0 once given up. */
export interface LiftedObjective {
  readonly readsPower: boolean;
  /** If it is a logarithm, the bits that an e-fold in the objective counts as. */
  readonly bitsForEfold?: number;
  /** Whether a user who has no floor and gets no bits may be given up. */
  readonly givesUpUsers: boolean;
  value(at: LiftedQuantities<number>, weights: readonly number[]): number;
  /** A concave function that lies below the value, and touches it `at` the present iterate. */
  lowerBound(
    model: ConicModel,
    variables: LiftedQuantities<Expression>,
    at: LiftedQuantities<number>,
    weights: readonly number[],
  ): Expression;
}
