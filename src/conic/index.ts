/**
 * A primal-dual interior-point solver for linear, second-order, exponential and semidefinite programs, real
 * or complex, with a modelling layer and a reader for SDPA files. It knows nothing of radio.
 *
 * @example
 * ```js
 * import { conicModel } from 'irs-urllc/conic';
 *
 * // The least eigenvalue of a Hermitian matrix, as a semidefinite program.
 * const model = conicModel();
 * const X = model.hermitian(2);
 * model.semidefinite(X);
 * model.equal(X.trace(), 1);
 * model.minimize(X.inner({ re: [[2, 0], [0, 2]], im: [[0, 1], [-1, 0]] }));
 * const result = model.solve();
 * console.log(result.status, result.objective.toFixed(6)); // optimal 1.000000
 * ```
 *
 * @module irs-urllc/conic
 */
export { InputError, type InputErrorCode } from '../input/error.js';
export { exp, geoMean, log, logSumExp, relEntr } from './model/atoms/exponential.js';
export { max, min } from './model/atoms/extrema.js';
export { abs, norm, norm1, normInf, type VectorInput } from './model/atoms/norms.js';
export { invPos, quadForm, quadOverLin, sqrt, sumSquares } from './model/atoms/quadratic.js';
export { lambdaMax, logDet, normNuclear } from './model/atoms/spectral.js';
export { asMatrix, block, multiply } from './model/blocks.js';
export type { MatrixInput, MatrixValue, RealMatrix } from './model/constant-matrix.js';
export type { Expression, Scalar } from './model/expression.js';
export { dot, sum } from './model/functions.js';
export { identity, matrixOf, multiple } from './model/matrices.js';
export type { MatrixExpression } from './model/matrix-expression.js';
export { conicModel } from './model/model.js';
export type { RectangularExpression, RectangularInput } from './model/rectangular.js';
export type { ConicModel, Entrywise, ModelConstraint, ModelResult } from './model/types.js';
export { CONIC_LIMITS } from './program.js';
export { parseSdpa } from './sdpa.js';
export { solveConic } from './solve.js';
export type {
  Cone,
  ConicOptions,
  ConicProgram,
  ConicProgress,
  ConicResult,
  ConicStatus,
  Triplets,
} from './types.js';
