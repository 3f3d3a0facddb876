/**
 * Short-packet rates: the Gaussian tail, the normal approximation, and its inverses.
 *
 * @example
 * ```js
 * import { normalApproximation, sinrForBits } from 'irs-urllc/rate';
 *
 * const frame = { symbolsPerFrame: 100, errorProbability: 1e-6 };
 * console.log(normalApproximation({ ...frame, sinr: [0.5, 3, 40] })); // 686 bits
 * console.log(sinrForBits({ ...frame, bits: 160 })); // 3.8
 * ```
 *
 * @module irs-urllc/rate
 */
export { qFunction, qInverse } from './gaussian-tail.js';
export type { RateModel } from './model.js';
export {
  blocklengthForBits,
  dispersion,
  errorProbabilityForBits,
  normalApproximation,
  type Packet,
  sinrForBits,
} from './normal-approximation.js';
