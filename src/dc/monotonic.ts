import { NONNEGATIVE, POSITIVE, readChoice, readList, readNumber, wholeNumber } from '../input/fields.js';
import { qInverse } from '../rate/gaussian-tail.js';
import { channelSums, dispersionOf, ERROR_PROBABILITY, RATE_MODELS, type RateModel } from '../rate/model.js';

/** What turns one user's SINRs into bits. */
export interface Frame {
  /** Nₚ, the symbols in a frame. */
  readonly symbolsPerFrame: number;
  /** ε, above 0 and at most 0.5. */
  readonly errorProbability: number;
  /** Default `'finite-blocklength'`. */
  readonly rateModel?: RateModel;
}

/** The paper's Cₖ(χ) in bits, from a user's linear SINR on each subcarrier. It is concave and increasing. */
export function capacityBits(sinr: ArrayLike<number>, frame: Frame): number {
  return Math.LOG2E * readFrame(frame).symbols * channelSums(readSinrs(sinr), 'shannon').nats;
}

/** The paper's Vₖ(χ), the bits that a short packet loses. It is concave and increasing too; the user gets Cₖ − Vₖ. */
export function dispersionBits(sinr: ArrayLike<number>, frame: Frame): number {
  const { backoff, model } = readFrame(frame);
  return backoff * Math.sqrt(channelSums(readSinrs(sinr), model).dispersion);
}

/** The paper's Vₖ(χmax) in bits: the limit of Vₖ on this many subcarriers at high SINR. */
export function maxDispersionBits(subcarriers: number, frame: Frame): number {
  const { backoff, model } = readFrame(frame);
  return (
    backoff *
    Math.sqrt(readNumber(subcarriers, 'subcarriers', wholeNumber(1)) * dispersionOf(Number.MAX_VALUE, model))
  );
}

/**
 * The largest ζₖ that constraint C1b allows, Vₖ(χmax) − Vₖ(χ), in bits. With it a floor B reads
 * Cₖ + ζₖ ≥ Vₖ(χmax) + B, which is monotonic. The paper's t is the weighted sum of the ζₖ.
 */
export function monotonicSlackBits(sinr: ArrayLike<number>, frame: Frame): number {
  return maxDispersionBits(readSinrs(sinr).length, frame) - dispersionBits(sinr, frame);
}

/** Vₖ is `backoff` times the root of the summed dispersions. */
export function readFrame(frame: Frame): { symbols: number; backoff: number; model: RateModel } {
  const symbols = readNumber(frame?.symbolsPerFrame, 'frame.symbolsPerFrame', POSITIVE);
  const errorProbability = readNumber(frame.errorProbability, 'frame.errorProbability', ERROR_PROBABILITY);
  const model = readChoice(frame.rateModel ?? 'finite-blocklength', 'frame.rateModel', RATE_MODELS);
  return { symbols, backoff: Math.LOG2E * qInverse(errorProbability) * Math.sqrt(symbols), model };
}

export function readSinrs(sinr: unknown): number[] {
  return readList(sinr, 'sinr', (value, path) => readNumber(value, path, NONNEGATIVE));
}
