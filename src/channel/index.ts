/**
 * Geometry, path loss, fading, and the paper's scenario.
 *
 * @example
 * ```js
 * import { linearToDb, paperScenario, reflectedPathGain } from 'irs-urllc/channel';
 *
 * console.log(linearToDb(reflectedPathGain(112, 25))); // about −168 dB through one element
 * const problem = paperScenario({
 *   surfaces: [{ positionM: [50, 0] }, { positionM: [40, 20], elements: 12 }],
 *   taps: [
 *     { delayS: 0, powerDb: 0 },
 *     { delayS: 200e-9, powerDb: -6 },
 *   ],
 * });
 * console.log(problem.dimensions.elements); // 32
 * ```
 *
 * @module irs-urllc/channel
 */
export { dbmToWatts, dbToLinear, linearToDb, wattsToDbm } from '../problem/decibels.js';
export { type FadingOptions, rayleighFading, ricianFading, type Tap } from './fading.js';
export {
  type ArrayLayout,
  distance,
  linearArray,
  planarArray,
  type Position,
  steeringVector,
} from './geometry.js';
export { directPathGain, type PathLossOptions, reflectedPathGain } from './path-loss.js';
export { type PowerMap, type PowerMapOptions, surfacePowerMap } from './power-map.js';
export type { ErrorShares, ScenarioOptions, StarByGeometry, Surface } from './scenario-options.js';
export { paperScenario, scenarioProbe } from './scenario.js';
