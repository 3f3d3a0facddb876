/**
 * The paper's three transformations: the monotonic reformulation, the lifting of beams and phases to matrices,
 * and the differences of convex functions f1 to f6.
 *
 * @example
 * ```js
 * import { paperScenario, solveIrsUrllc } from 'irs-urllc';
 * import { cascadeMatrix, liftBeam, liftedGain, liftedPower, liftPhases } from 'irs-urllc/dc';
 *
 * const problem = paperScenario({ stations: 1, users: 1, subcarriers: 4 });
 * const solution = solveIrsUrllc(problem);
 * const link = { station: 0, user: 0, subcarrier: 2 };
 * const X = liftedGain(cascadeMatrix(problem, link), liftPhases(solution.phases));
 * console.log(liftedPower(liftBeam(problem, solution, link), X), 'W reach the user');
 * ```
 *
 * @module irs-urllc/dc
 */
export type { ComplexMatrix } from '../linalg/complex-matrix.js';
export {
  cascadeMatrix,
  liftBeam,
  liftedGain,
  liftedPower,
  liftPhases,
  type Link,
  recoverPhases,
} from './lifting.js';
export {
  capacityBits,
  dispersionBits,
  type Frame,
  maxDispersionBits,
  monotonicSlackBits,
} from './monotonic.js';
export { f1, f2, f3, f4, f5, f6 } from './splits.js';
