import type { NumberRule } from '../input/fields.js';
import { qInverse } from './gaussian-tail.js';

/**
 * How SINR γ turns into bits.
 *
 * - `finite-blocklength`: the normal approximation, with dispersion 1 − (1+γ)⁻².
 * - `gaussian-codebook`: the same with dispersion 2γ/(1+γ), which holds for Gaussian codebooks under interference.
 * - `shannon`: capacity, with no dispersion.
 */
export type RateModel = 'finite-blocklength' | 'gaussian-codebook' | 'shannon';

export const RATE_MODELS: readonly RateModel[] = ['finite-blocklength', 'gaussian-codebook', 'shannon'];

export const ERROR_PROBABILITY: NumberRule = {
  wanted: 'a probability above 0 and at most 0.5, such as 1e-6',
  accepts: (p) => p > 0 && p <= 0.5,
};

/** The dispersion V(γ) in nats², written so that nothing cancels at small γ. */
export function dispersionOf(sinr: number, model: RateModel): number {
  if (model === 'shannon') return 0;
  const share = sinr / (1 + sinr);
  return model === 'gaussian-codebook' ? 2 * share : share * (2 - share);
}

/** dV/dγ */
export function dispersionSlope(sinr: number, model: RateModel): number {
  if (model === 'shannon') return 0;
  return 2 / (1 + sinr) ** (model === 'gaussian-codebook' ? 2 : 3);
}

/** Σ ln(1+γ) and Σ V(γ) over parallel channels. */
export function channelSums(sinr: ArrayLike<number>, model: RateModel): { nats: number; dispersion: number } {
  let nats = 0;
  let dispersion = 0;
  for (let l = 0; l < sinr.length; l++) {
    nats += Math.log1p(sinr[l]);
    dispersion += dispersionOf(sinr[l], model);
  }
  return { nats, dispersion };
}

/** The normal approximation, unclamped, on input that is already checked. */
export function packetBits(
  sinr: ArrayLike<number>,
  symbols: number,
  errorProbability: number,
  model: RateModel,
): number {
  const { nats, dispersion } = channelSums(sinr, model);
  return Math.LOG2E * (symbols * nats - qInverse(errorProbability) * Math.sqrt(symbols * dispersion));
}

/** Q⁻¹(ε)/√n: the nats a symbol given up for each unit of √V. */
export function backoffOf(symbols: number, errorProbability: number, model: RateModel): number {
  return model === 'shannon' ? 0 : qInverse(errorProbability) / Math.sqrt(symbols);
}

/** The least γ above which ln(1+γ) − backoff·√V(γ) stays at or above `nats`. */
export function sinrForNats(nats: number, backoff: number, model: RateModel): number {
  if (backoff === 0 || model === 'shannon') return Math.expm1(nats);
  // In c = ln(1+γ) the function is convex and starts at 0, so it rises through any level ≥ 0 just once.
  let low = nats;
  let high = nats + backoff * Math.SQRT2;
  for (let middle = (low + high) / 2; low < middle && middle < high; middle = (low + high) / 2) {
    const reached = middle - backoff * Math.sqrt(dispersionOf(Math.expm1(Math.min(middle, 700)), model));
    if (reached >= nats) high = middle;
    else low = middle;
  }
  return Math.expm1(high);
}
