/**
 * The paper's first-order Taylor approximations: as numbers, and as convex bounds for a conic model.
 *
 * @example
 * ```js
 * import { dispersionBits } from 'irs-urllc/dc';
 * import { linearizeDispersion } from 'irs-urllc/taylor';
 *
 * const frame = { symbolsPerFrame: 100, errorProbability: 1e-6 };
 * const tangent = linearizeDispersion([1, 3], frame);
 * console.log(tangent.at([1, 3]) - dispersionBits([1, 3], frame)); // 0, to rounding
 * console.log(tangent.at([5, 0]) >= dispersionBits([5, 0], frame)); // true
 * ```
 *
 * @module irs-urllc/taylor
 */
export {
  type Factors,
  powerAbove,
  powerBelow,
  type ProductBound,
  sinrProductAbove,
} from './convex-bounds.js';
export { linearizeF3, linearizeF6, type MatrixTangent } from './matrix-tangents.js';
export { linearizeDispersion, linearizeF2, type Tangent } from './scalar-tangents.js';
