import type { Allocation } from './types.js';
import type { ConstraintReport } from './evaluation.js';

/** `manifold` is the fast default; `irma` is the paper's Algorithm 1. */
export type MethodName = 'manifold' | 'irma';

/**
 * - `feasible`: the exact model confirms every constraint at the returned point.
 * - `infeasible`: it is proved that no allocation exists. Where one user's floor alone is out of reach, `violations`
 *   gives that user's bound.
 * - `not-found`: the search found none, and returns the point that came closest; see `floorShare`.
 */
export type SolutionStatus = 'feasible' | 'infeasible' | 'not-found';

/**
 * Why a search ended.
 *
 * - `converged`: it stopped improving.
 * - `iteration-limit`, `time-limit`: it used up what it was given. An interruption also ends its time.
 * - `stalled`: a subproblem of Algorithm 1 could not be solved.
 * - `proved-infeasible`: the constraints are out of reach.
 */
export type StopReason = 'converged' | 'iteration-limit' | 'time-limit' | 'stalled' | 'proved-infeasible';

/** One iteration: a subproblem of Algorithm 1, or a stage of the default method. */
export interface IterationRecord {
  /** Σ weight·bits by the exact model: for `irma` at this iterate, for `manifold` at the best point so far. */
  readonly objectiveBits: number;
  /** The objective's value at the same point, if the problem names an objective. */
  readonly objectiveValue?: number;
  /** `irma`: the bound r on all but the largest eigenvalue of V. */
  readonly r?: number;
  /** `irma`: V's second eigenvalue over its first. */
  readonly rankResidual?: number;
  /** `irma`: the largest such ratio among the beam matrices W that carry power. */
  readonly beamRankResidual?: number;
  /** `irma`: the slack β on the constraints. */
  readonly slack?: number;
}

/** An allocation, with phases in [0, 2π), and what the exact model says of it. */
export interface Solution extends Allocation {
  /** Whether the allocation meets every constraint. */
  readonly status: SolutionStatus;
  /** Why the search ended. */
  readonly stopReason: StopReason;
  /** Present if Ctrl-C or SIGTERM, and not `timeLimitMs`, ended the command's time to search. */
  readonly interrupted?: boolean;
  /** The method that ran. */
  readonly method: MethodName;
  /** The seed that repeats the search. */
  readonly seed: number;
  /**
   * How many of the default method's independent starts came within 0.1% of this value. If it is 1, more `effort` may
   * find a better one. It is absent unless the solution is feasible and was chosen among starts.
   */
  readonly agreeingStarts?: number;
  /** Whether the hot loops ran on WebAssembly SIMD or in plain JavaScript. */
  readonly backend?: 'simd' | 'plain';
  /**
   * The value of the problem's objective, in that objective's unit. Every solve gives it, unless an objective of your own
   * is infinite there. A file may lack it.
   */
  readonly objectiveValue?: number;
  /**
   * If a floor on bits is missed: the share of its floor that every user gets, from 0 to 1. This allocation meets all
   * the floors once they are multiplied by it.
   */
  readonly floorShare?: number;
  /** Σ weight·bits, whatever the objective. */
  readonly objectiveBits: number;
  /** Each user's bits in a frame, length K. */
  readonly userBits: readonly number[];
  /** The constraints that are missed, and by how much; empty when feasible. */
  readonly violations: readonly ConstraintReport[];
  /** One record for each iteration. */
  readonly history: readonly IterationRecord[];
}
