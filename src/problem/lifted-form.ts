import type { Problem } from './types.js';

/** The variables of Algorithm 1's convex subproblem, for a custom constraint to bound. */
export interface LiftedContext {
  /** The problem being solved. */
  readonly problem: Problem;
}

/** Adds a custom constraint to the subproblem. It is called once for each iteration. */
export type LiftedForm = (context: LiftedContext) => void;
