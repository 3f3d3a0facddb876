// A weak user's rate is negative. These continue functions of it below a small knee, so that it can still be raised.
import type { Expression } from '../../conic/model/expression.js';
import type { ConicModel } from '../../conic/model/types.js';

/** x from the knee up, and knee²/(2·knee − x) below it: positive, rising and smooth. */
export const keptPositive = (x: number, knee: number): number =>
  x >= knee ? x : knee * (knee / (2 * knee - x));

export const keptPositiveSlope = (x: number, knee: number): number =>
  x >= knee ? 1 : (knee / (2 * knee - x)) ** 2;

/** The x at which {@link keptPositive} is y. */
export const keptPositiveInverse = (y: number, knee: number): number =>
  y >= knee ? y : knee * (2 - knee / y);

/** ln x from the knee up, and its tangent below. It is concave. */
export const extendedLog = (x: number, knee: number): number =>
  x >= knee ? Math.log(x) : Math.log(knee) + x / knee - 1;

/** A variable that is at most {@link extendedLog} of x, which is about `size`. It is the most of ln(x + s) − s/knee. */
export function extendedLogBound(model: ConicModel, x: Expression, knee: number, size: number): Expression {
  const unit = Math.max(size, knee);
  const [logarithm, raised] = [model.scalar(), model.scalar()];
  model.atLeast(raised, 0);
  model.inCone('exponential', [logarithm, 1, x.plus(raised.times(knee)).times(1 / unit)]);
  return logarithm.plus(Math.log(unit)).minus(raised);
}
