import { type AtomRule, combine, type Expression, readScalars, type Scalar } from '../expression.js';
import { apply, checkNotEmpty, largestOf, RISES } from './apply.js';

/** With −1 for `side`, the least is minus the largest of the negatives. */
const extremum = (name: string, side: 1 | -1): AtomRule => ({
  name,
  curvature: side,
  trend: RISES,
  sign: (signs) => side * largestOf(signs.map((sign) => side * sign)),
  value: (x) => side * largestOf(x.map((value) => side * value)),
  bound: (model, t, x) =>
    model.require(
      { type: 'nonnegative', size: x.length },
      x.map((operand) => combine([t, operand], [side, -side])),
    ),
});

/** The largest of some convex expressions. It is convex. */
export function max(operands: ArrayLike<Scalar>): Expression {
  return apply(extremum('max', 1), checkNotEmpty(readScalars(operands, 'max'), 'max'));
}

/** The least of some concave expressions. It is concave. */
export function min(operands: ArrayLike<Scalar>): Expression {
  return apply(extremum('min', -1), checkNotEmpty(readScalars(operands, 'min'), 'min'));
}
