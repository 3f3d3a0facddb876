/**
 * Build a problem, solve it, and check or store the answer.
 *
 * @example
 * ```js
 * import { paperScenario, solveIrsUrllc } from 'irs-urllc';
 *
 * const problem = paperScenario({ elements: 20, maxPowerDbm: 45, seed: 1 });
 * const solution = solveIrsUrllc(problem);
 * console.log(solution.status, solution.userBits);
 * ```
 *
 * @module irs-urllc
 */
export type { ScenarioOptions } from './channel/scenario-options.js';
export { paperScenario, scenarioProbe } from './channel/scenario.js';
export { InputError, type InputErrorCode } from './input/error.js';
export {
  parseProblem,
  type ParseProblemOptions,
  serializeProblem,
  type SerializeProblemOptions,
} from './io/problem-file.js';
export { parseSolution, serializeSolution } from './io/solution-file.js';
export type { IrmaOptions, PenaltySchedule } from './irma/options.js';
export { problemBuilder, type ProblemBuilder, type RequiredPart, type UserInput } from './problem/builder.js';
export { checkGradient, type GradientCheck, type ObjectiveGradientCheck } from './problem/check-gradient.js';
export * from './problem/constraints/factories.js';
export type * from './problem/constraints/types.js';
export {
  type DrawScore,
  type DrawScoreOptions,
  drawTrueProblem,
  scoreOnDraws,
  type TrueProblemOptions,
} from './problem/errors/draws.js';
export type * from './problem/errors/types.js';
export { evaluate } from './problem/evaluate.js';
export type * from './problem/evaluation.js';
export { LIMITS } from './problem/limits.js';
export { defineObjective } from './problem/objectives/index.js';
export type * from './problem/objectives/types.js';
export type * from './problem/solution.js';
export type * from './problem/surfaces/types.js';
export * from './problem/tensor-views.js';
export type {
  ComplexTensor,
  MatrixLike,
  RealArray,
  Tensor3,
  Tensor4,
  TensorInput,
} from './problem/tensor.js';
export type * from './problem/types.js';
export type { RateModel } from './rate/model.js';
export type { AsyncSolveOptions, SolveOptions } from './solve/options.js';
export { solveIrsUrllc, solveIrsUrllcAsync } from './solve/solve.js';
export { createTracker, type Tracker, type TrackerOptions } from './solve/tracker.js';
