/**
 * The parts of the paper's Algorithm 1: one iteration of it, and its rank-penalty loop for semidefinite programs
 * of your own. To run the whole algorithm, call `solveIrsUrllc(problem, { method: 'irma' })`.
 *
 * @example
 * ```js
 * import { evaluate, paperScenario, solveIrsUrllc } from 'irs-urllc';
 * import { irmaIteration } from 'irs-urllc/irma';
 *
 * const problem = paperScenario({ antennas: 2, subcarriers: 4, elements: 6, maxPowerDbm: 50 });
 * let point = solveIrsUrllc(problem, { fixedPhases: 'random' });
 * for (let i = 0; point && i < 5; i++) {
 *   console.log(evaluate(problem, point).objectiveBits);
 *   point = irmaIteration(problem, point, { rankPenalty: Math.min(100, 0.01 * 25 ** i) });
 * }
 * ```
 *
 * @module irs-urllc/irma
 */
export { type IrmaIteration, irmaIteration, type IterationOptions } from './iteration.js';
export { type IrmaOptions, PAPER_PENALTIES, type PenaltySchedule } from './options.js';
export {
  maximizeRankOne,
  type RankOneIteration,
  type RankOneProblem,
  type RankOneResult,
} from './rank-one.js';
