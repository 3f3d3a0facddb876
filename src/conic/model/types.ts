import type { ConicOptions, ConicProgram, ConicProgress, ConicStatus } from '../types.js';
import type { MatrixInput, MatrixValue } from './constant-matrix.js';
import type { Expression, Scalar } from './expression.js';
import type { MatrixExpression } from './matrix-expression.js';
import type { RectangularExpression, RectangularInput } from './rectangular.js';

/** One side of inequalities that hold entry by entry: a list, a real matrix, or one scalar for all the entries. */
export type Entrywise = Scalar | ArrayLike<Scalar> | RectangularInput;

/** A handle on a constraint, by which a result gives its dual. */
export interface ModelConstraint<Kind extends 'scalar' | 'vector' | 'matrix' = 'scalar'> {
  /** The shape of its dual. */
  readonly kind: Kind;
}

/** What a model's solve found. `objective` and `dualObjective` are in the sense that the model states. */
export interface ModelResult extends ConicProgress {
  /** As for `solveConic`; `dual-infeasible` means unbounded. */
  readonly status: ConicStatus;
  /** An expression's value at the point found. */
  value(of: Scalar): number;
  /** The values of several. */
  value(of: readonly Scalar[]): number[];
  /** A matrix's value. */
  value(of: MatrixExpression | RectangularExpression): MatrixValue;
  /**
   * A constraint's multiplier: how fast the objective improves as the constraint is loosened, or for an
   * equality as its right side falls.
   */
  dual(of: ModelConstraint): number;
  /** The multipliers of a cone's entries, which lie in the dual cone. */
  dual(of: ModelConstraint<'vector'>): number[];
  /** The multiplier Z of a matrix constraint, which enters the Lagrangian as Re tr(Z·(left − right)). */
  dual(of: ModelConstraint<'matrix'>): MatrixValue;
}

/** A convex problem, written in variables and expressions. A constraint that is not convex is refused. */
export interface ConicModel {
  /** A new real variable. */
  scalar(): Expression;
  /** `length` new real variables. */
  vector(length: number): Expression[];
  /** A new real symmetric matrix. It is semidefinite only if a constraint says so. */
  symmetric(order: number): MatrixExpression;
  /** A new complex Hermitian matrix, likewise. */
  hermitian(order: number): MatrixExpression;
  /** A new real matrix of any shape. */
  matrix(rows: number, columns: number): RectangularExpression;
  /** A new complex one. */
  complexMatrix(rows: number, columns: number): RectangularExpression;
  /** A new complex vector, which is a matrix of one column. */
  complexVector(length: number): RectangularExpression;
  /** left = right, for affine expressions. */
  equal(left: Scalar, right: Scalar): ModelConstraint;
  /** left = right, for matrices. */
  equal(left: MatrixExpression, right: MatrixExpression | MatrixInput): ModelConstraint<'matrix'>;
  /** left = right, entry by entry. The duals are those of the real parts row by row, and then of any imaginary parts. */
  equal(left: Entrywise, right: Entrywise): ModelConstraint<'vector'>;
  /** left ≤ right, for a convex left and a concave right. A bound may be infinite. */
  atMost(left: Scalar, right: Scalar): ModelConstraint;
  /** The same entry by entry. */
  atMost(left: Entrywise, right: Entrywise): ModelConstraint<'vector'>;
  /** left ≥ right, for a concave left and a convex right. */
  atLeast(left: Scalar, right: Scalar): ModelConstraint;
  /** The same entry by entry. */
  atLeast(left: Entrywise, right: Entrywise): ModelConstraint<'vector'>;
  /** left ⪰ right, or left ⪰ 0 without a right side. Each side must be symmetric or Hermitian. */
  semidefinite(
    left: MatrixExpression | RectangularExpression | MatrixInput,
    right?: MatrixExpression | RectangularExpression | MatrixInput,
  ): ModelConstraint<'matrix'>;
  /** Some affine entries lie in a cone, as `Cone` defines it. */
  inCone(
    type: 'zero' | 'nonnegative' | 'second-order' | 'rotated-second-order' | 'exponential',
    entries: readonly Scalar[],
  ): ModelConstraint<'vector'>;
  /** Sets a convex objective to minimise, in place of any earlier one. Without one, any feasible point is sought. */
  minimize(objective: Scalar): void;
  /** Sets a concave objective to maximise. */
  maximize(objective: Scalar): void;
  /** Solves the model as it stands. It can be added to and solved again. */
  solve(options?: ConicOptions): ModelResult;
  /** The program that `solve` solves. Its objective is minimised, and lacks the model's constant term. */
  program(): ConicProgram;
}
