// A split with its subtracted half linearised is the product's own tangent, plus or minus a square of the step.
// Written that way, the large terms of the two halves never have to cancel.
import type { MatrixInput } from '../conic/model/constant-matrix.js';
import type { Expression, Scalar } from '../conic/model/expression.js';
import { dot } from '../conic/model/functions.js';
import { type MatrixExpression, readMatrixForm } from '../conic/model/matrix-expression.js';
import { readPair } from '../dc/lifting.js';
import { readBalance } from '../dc/splits.js';
import { readNumber } from '../input/fields.js';
import { innerProduct } from '../linalg/complex-matrix.js';

/** A bound on a product in a conic model: tangent + ½‖step‖² from above, or tangent − ½‖step‖² from below. */
export interface ProductBound {
  /** The product's tangent at the point; affine. */
  readonly tangent: Expression;
  /** Affine entries that are 0 at the point. */
  readonly step: Expression[];
}

/** The two factors of a product as expressions, the point where the bound touches it, and the balance α. */
export interface Factors<Variable, Value> {
  /** χ and I, or W and X. */
  readonly variables: readonly [Variable, Variable];
  /** χ₀ and I₀, or W₀ and X₀. */
  readonly point: readonly [Value, Value];
  /** α. Default 1, the paper's. */
  readonly balance?: number;
}

/** f1 − f̄2, which bounds χ·I from above in constraint C4a. */
export function sinrProductAbove({ variables, point, balance = 1 }: Factors<Scalar, number>): ProductBound {
  const [chi, I] = [0, 1].map((i) => readNumber(point?.[i], `point[${i}]`));
  const terms = [variables?.[0], variables?.[1], 1];
  return {
    tangent: dot([I, chi, -chi * I], terms),
    step: [dot([readBalance(balance), 1 / balance, -balance * chi - I / balance], terms)],
  };
}

/** ½(f̄3 − f4), which bounds the signal power tr(W·X) from below in constraint C4a. */
export function powerBelow(factors: Factors<MatrixExpression, MatrixInput>): ProductBound {
  const { tangent, beamStep, gainStep } = aboutPoint(factors);
  return { tangent, step: [...beamStep.packed(), ...gainStep.packed()] };
}

/** ½(f5 − f̄6), which bounds an interfering power tr(W·X) from above in constraint C4b. */
export function powerAbove(factors: Factors<MatrixExpression, MatrixInput>): ProductBound {
  const { tangent, beamStep, gainStep } = aboutPoint(factors);
  return { tangent, step: beamStep.plus(gainStep).packed() };
}

function aboutPoint({ variables, point, balance = 1 }: Factors<MatrixExpression, MatrixInput>): {
  tangent: Expression;
  beamStep: MatrixExpression;
  gainStep: MatrixExpression;
} {
  const [W0, X0] = readPair(point?.[0], point?.[1]);
  const [W, X] = [0, 1].map((i) => readMatrixForm(variables?.[i], `variables[${i}]`, W0.shape[0]));
  return {
    tangent: dot([1, 1, -1], [W.inner(X0), X.inner(W0), innerProduct(W0, X0)]),
    beamStep: W.minus(W0).times(readBalance(balance)),
    gainStep: X.minus(X0).times(1 / balance),
  };
}
