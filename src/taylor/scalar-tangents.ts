import { checkLength } from '../conic/program.js';
import { type Frame, readFrame, readSinrs } from '../dc/monotonic.js';
import { f2 } from '../dc/splits.js';
import { readList, readNumber } from '../input/fields.js';
import { channelSums, dispersionSlope } from '../rate/model.js';

/** The affine function constant + gradientᵀ·x. */
export interface Tangent {
  /** Its value at x = 0. */
  readonly constant: number;
  /** Its slope along each entry of x. */
  readonly gradient: readonly number[];
  /** Its value at x. */
  at(x: ArrayLike<number>): number;
}

/** Below this sum of dispersions, the tangent is taken here instead. */
const LEAST_DISPERSION = 1e-12;

/**
 * The tangent to the dispersion term Vₖ at a user's SINRs χ₀, in bits: an upper bound for all χ ≥ 0. Where
 * every χ₀ is 0 the true slope is infinite; the result is then steep but finite, and still an upper bound.
 */
export function linearizeDispersion(sinr: ArrayLike<number>, frame: Frame): Tangent {
  const { backoff, model } = readFrame(frame);
  const point = readSinrs(sinr);
  const { dispersion } = channelSums(point, model);
  // √d ≤ (d + d₀)/(2·√d₀) for any d₀ > 0, and each subcarrier's dispersion lies below its own tangent.
  const anchor = model === 'shannon' ? 0 : Math.max(dispersion, LEAST_DISPERSION);
  const weight = anchor > 0 ? backoff / (2 * Math.sqrt(anchor)) : 0;
  return tangentAt(
    point,
    weight * (dispersion + anchor),
    point.map((chi) => weight * dispersionSlope(chi, model)),
  );
}

/** The tangent to `f2` at (χ₀, I₀), as a function of [χ, I]: a lower bound everywhere. */
export function linearizeF2(sinr: number, interference: number, balance = 1): Tangent {
  const value = f2(sinr, interference, balance);
  return tangentAt([sinr, interference], value, [balance ** 2 * sinr, interference / balance ** 2]);
}

function tangentAt(point: readonly number[], value: number, gradient: readonly number[]): Tangent {
  const at = (given: ArrayLike<number>): number => {
    const x = readList(given, 'x', readNumber);
    checkLength(x, point.length, 'x', 'the tangent was taken at that many');
    return gradient.reduce((sum, slope, i) => sum + slope * (x[i] - point[i]), value);
  };
  return { constant: at(point.map(() => 0)), gradient, at };
}
