// The functions that exponential cones bound: y·exp(x/y) ≤ z.
import { total } from '../../../linalg/vectors.js';
import {
  type AtomRule,
  combine,
  type ConeBuilder,
  constantOf,
  difference,
  type Expression,
  readScalar,
  readScalars,
  type Scalar,
  sumOf,
  type Terms,
} from '../expression.js';
import { apply, checkNotEmpty, EITHER_SIGN, largestOf, NEVER_NEGATIVE, RISES } from './apply.js';

function requireExponential(model: ConeBuilder, x: Terms, y: Terms, z: Terms): void {
  model.require({ type: 'exponential' }, [x, y, z]);
}

/** The sum of one new variable for each operand, which `place` puts in a cone. */
function sumOfOwn(
  model: ConeBuilder,
  operands: readonly Terms[],
  place: (own: Terms, operand: Terms) => void,
): Terms {
  const own = operands.map(() => model.scalar());
  operands.forEach((operand, i) => place(own[i], operand));
  return sumOf(own);
}

const logOf = (x: number): number => Math.log(Math.max(0, x));

const LOG: AtomRule = {
  name: 'log',
  curvature: -1,
  trend: RISES,
  sign: EITHER_SIGN,
  value: ([x]) => logOf(x),
  bound: (model, t, [x]) => requireExponential(model, t, constantOf(1), x),
};

const EXP: AtomRule = {
  name: 'exp',
  curvature: 1,
  trend: RISES,
  sign: NEVER_NEGATIVE,
  value: ([x]) => Math.exp(x),
  bound: (model, t, [x]) => requireExponential(model, x, constantOf(1), t),
};

const LOG_SUM_EXP: AtomRule = {
  name: 'logSumExp',
  curvature: 1,
  trend: RISES,
  sign: (signs) => Number(signs.includes(1)),
  value(x) {
    const largest = largestOf(x);
    return largest + Math.log(total(x.map((value) => Math.exp(value - largest))));
  },
  bound(model, t, x) {
    const shares = sumOfOwn(model, x, (share, operand) =>
      requireExponential(model, difference(operand, t), constantOf(1), share),
    );
    model.require({ type: 'nonnegative', size: 1 }, [difference(constantOf(1), shares)]);
  },
};

const RELATIVE_ENTROPY: AtomRule = {
  name: 'relEntr',
  curvature: 1,
  trend: (operand) => (operand === 0 ? 0 : -1),
  sign: EITHER_SIGN,
  value: ([x, y]) => (x <= 0 ? 0 : x * (Math.log(x) - logOf(y))),
  bound: (model, t, [x, y]) => requireExponential(model, combine([t], [-1]), x, y),
};

/** t is under the mean just when Σ t·ln(xᵢ/t) ≥ 0. */
const GEOMETRIC_MEAN: AtomRule = {
  name: 'geoMean',
  curvature: -1,
  trend: RISES,
  sign: NEVER_NEGATIVE,
  value: (x) => Math.exp(total(x.map(logOf)) / x.length),
  bound(model, t, x) {
    const logs = sumOfOwn(model, x, (own, operand) => requireExponential(model, own, t, operand));
    model.require({ type: 'nonnegative', size: 1 }, [logs]);
  },
};

/** The natural logarithm of a concave expression, which it keeps above 0. It is concave. */
export function log(operand: Scalar): Expression {
  return apply(LOG, [readScalar(operand, 'log')]);
}

/** e to the power of a convex expression. It is convex. */
export function exp(operand: Scalar): Expression {
  return apply(EXP, [readScalar(operand, 'exp')]);
}

/** ln Σ exp(xᵢ), of convex expressions. It is convex. */
export function logSumExp(operands: ArrayLike<Scalar>): Expression {
  return apply(LOG_SUM_EXP, checkNotEmpty(readScalars(operands, 'logSumExp'), 'logSumExp'));
}

/** x·ln(x/y), for an affine x and a concave y that it keeps at 0 or above. It is convex. */
export function relEntr(x: Scalar, y: Scalar): Expression {
  return apply(RELATIVE_ENTROPY, [readScalar(x, 'relEntr.x'), readScalar(y, 'relEntr.y')]);
}

/** The geometric mean of concave expressions, which it keeps at 0 or above. It is concave. */
export function geoMean(operands: ArrayLike<Scalar>): Expression {
  return apply(GEOMETRIC_MEAN, checkNotEmpty(readScalars(operands, 'geoMean'), 'geoMean'));
}
