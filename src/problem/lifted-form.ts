import type { Expression, Scalar } from '../conic/model/expression.js';
import type { MatrixExpression } from '../conic/model/matrix-expression.js';
import type { ConicModel } from '../conic/model/types.js';
import type { ReceivedTerm, TransmitTerm } from './constraints/types.js';
import type { Allocation, Problem } from './types.js';

/**
 * Two bounds on a quantity that is not convex in the lifted variables. Both can reach it at the present
 * iterate, so they become exact as Algorithm 1 converges.
 */
export interface LiftedBounds {
  /** At most the quantity: use it where the quantity must be large. */
  readonly lower: Expression;
  /** At least the quantity: use it where the quantity must be small. */
  readonly upper: Expression;
}

/** The variables of Algorithm 1's convex subproblem, in physical units, for a custom constraint to bound. */
export interface LiftedContext {
  /** The problem being solved. */
  readonly problem: Problem;
  /** The phases and beams recovered from the present iterate, for a linearisation of your own. */
  readonly allocation: Allocation;
  /** The subproblem, for variables and cones of your own. A constraint added here is hard: β does not soften it. */
  readonly model: Omit<ConicModel, 'minimize' | 'maximize' | 'solve' | 'program'>;
  /** W = w·wᴴ for one beam, in W, N × N. */
  beamMatrix(station: number, user: number, subcarrier: number): MatrixExpression;
  /** V = v·vᴴ with v = [exp(−jθ); 1], of order M + 1. It is constant while the phases are held. */
  phaseMatrix(): MatrixExpression;
  /** The power in W that the selected beams send; all of them by default. It is exact and affine. */
  sentPower(term?: Omit<TransmitTerm, 'kind'>): Expression;
  /** The power in W that reaches a user or a probe from the selected streams, without noise. */
  receivedPower(term: Omit<ReceivedTerm, 'kind'>): LiftedBounds;
  /** χ, a lower bound on a user's linear SINR on one subcarrier. */
  sinr(user: number, subcarrier: number): Expression;
  /** A lower bound on a user's bits in a frame. */
  bits(user: number): Expression;
  /**
   * left ≤ right, for a convex left and a concave right. It is softened by the slack β, and aims 0.001% of
   * `scale` inside its bound. `scale` is the size of the two sides; by default it is read off their numbers.
   */
  atMost(left: Scalar, right: Scalar, scale?: number): void;
  /** left ≥ right, likewise. */
  atLeast(left: Scalar, right: Scalar, scale?: number): void;
}

/** Adds a custom constraint to the subproblem. It is called once for each subproblem. */
export type LiftedForm = (context: LiftedContext) => void;
