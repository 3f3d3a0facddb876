/**
 * Problems, solutions and channels in JSON, MAT and NPZ. Bytes go in and bytes come out, so it runs in a browser too.
 *
 * @example
 * ```js
 * import { paperScenario } from 'irs-urllc';
 * import { encodeChannels, parseProblem, serializeProblem } from 'irs-urllc/io';
 *
 * const problem = paperScenario({ elements: 16, seed: 1 });
 * const files = { 'channels.mat': encodeChannels(problem, 'mat') };
 * const text = serializeProblem(problem, { channelsFile: 'channels.mat' });
 *
 * console.log(parseProblem(text, { readFile: (name) => files[name] }).dimensions);
 * ```
 *
 * @module irs-urllc/io
 */
export { type AllocationLayout, parseAllocation } from './allocation-file.js';
export type { VariableLayout } from './variable-layout.js';
export { enableMat73 } from './arrays/read-mat73.js';
export type { ArrayFormat } from './arrays/stored-array.js';
export { encodeChannels, encodeSolution } from './encode.js';
export { FILE_LIMITS } from './limits.js';
export {
  openProblem,
  parseProblem,
  type ParseProblemOptions,
  type ProblemSource,
  serializeProblem,
  type SerializeProblemOptions,
} from './problem-file.js';
export { parseSolution, serializeSolution } from './solution-file.js';
