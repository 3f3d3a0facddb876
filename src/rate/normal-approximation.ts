import {
  NONNEGATIVE,
  POSITIVE,
  readChoice,
  readList,
  readNumber,
  readObject,
  wholeNumber,
} from '../input/fields.js';
import { qFunction, qInverse } from './gaussian-tail.js';
import {
  backoffOf,
  channelSums,
  dispersionOf,
  ERROR_PROBABILITY,
  packetBits,
  RATE_MODELS,
  type RateModel,
  sinrForNats,
} from './model.js';

/** The four quantities that the normal approximation ties together. Each function finds one from the others. */
export interface Packet {
  /** Linear SINR (not dB): one number, or one for each parallel complex channel. */
  readonly sinr: number | ArrayLike<number>;
  /** Complex symbols sent on each channel. */
  readonly symbolsPerFrame: number;
  /** The chance that the packet is lost, above 0 and at most 0.5. */
  readonly errorProbability: number;
  /** The packet's size in bits. */
  readonly bits: number;
  /** Default `'finite-blocklength'`. */
  readonly rateModel?: RateModel;
}

const readModel = (model: unknown = 'finite-blocklength'): RateModel =>
  readChoice(model, 'rateModel', RATE_MODELS);
const readSinr = (sinr: unknown, path: string): number =>
  readNumber(sinr, path, { ...NONNEGATIVE, wanted: 'a linear SINR (not dB), finite and 0 or more' });

const READERS = {
  sinr: (value: unknown): number[] => readList(value, 'sinr', readSinr),
  symbolsPerFrame: (value: unknown): number => readNumber(value, 'symbolsPerFrame', POSITIVE),
  errorProbability: (value: unknown): number => readNumber(value, 'errorProbability', ERROR_PROBABILITY),
  bits: (value: unknown): number => readNumber(value, 'bits', NONNEGATIVE),
  subcarriers: (value: unknown = 1): number => readNumber(value, 'subcarriers', wholeNumber(1)),
  rateModel: readModel,
};
type Fields = { [Key in keyof typeof READERS]: ReturnType<(typeof READERS)[Key]> };

/** Reads the named fields. The others may be present, so that one object can be passed to every function. */
function readPacket<Key extends keyof Fields>(packet: unknown, keys: Key[]): Pick<Fields, Key | 'rateModel'> {
  const given = readObject(packet, '', Object.keys(READERS));
  const entries = [...keys, 'rateModel' as const].map((key) => [key, READERS[key](given[key])]);
  return Object.fromEntries(entries) as Fields;
}

/** The dispersion V of one complex channel at a linear `sinr`, in nats². Multiply by (log₂e)² for bits². */
export function dispersion(sinr: number, rateModel?: RateModel): number {
  return dispersionOf(readSinr(sinr, 'sinr'), readModel(rateModel));
}

/**
 * The bits in a packet: Nₚ·Σ log₂(1+γ) − Q⁻¹(ε)·log₂e·√(Nₚ·Σ V(γ)).
 * It is not clamped, so it is negative where the SINR is too low to carry anything.
 */
export function normalApproximation(packet: Omit<Packet, 'bits'>): number {
  const given = readPacket(packet, ['sinr', 'symbolsPerFrame', 'errorProbability']);
  return packetBits(given.sinr, given.symbolsPerFrame, given.errorProbability, given.rateModel);
}

/** The error probability of a packet of the given bits. It is above 0.5 where they exceed capacity. */
export function errorProbabilityForBits(packet: Omit<Packet, 'errorProbability'>): number {
  const { sinr, symbolsPerFrame, bits, rateModel } = readPacket(packet, ['sinr', 'symbolsPerFrame', 'bits']);
  const sums = channelSums(sinr, rateModel);
  const spareNats = symbolsPerFrame * sums.nats - bits * Math.LN2;
  if (sums.dispersion === 0) return spareNats >= 0 ? 0 : 1;
  return qFunction(spareNats / Math.sqrt(symbolsPerFrame * sums.dispersion));
}

/**
 * The linear SINR needed on each of `subcarriers` equal channels (default 1) to carry the bits.
 * Every higher SINR carries them too.
 */
export function sinrForBits(packet: Omit<Packet, 'sinr'> & { readonly subcarriers?: number }): number {
  const given = readPacket(packet, ['bits', 'symbolsPerFrame', 'errorProbability', 'subcarriers']);
  const symbols = given.symbolsPerFrame * given.subcarriers;
  const backoff = backoffOf(symbols, given.errorProbability, given.rateModel);
  return sinrForNats((given.bits * Math.LN2) / symbols, backoff, given.rateModel);
}

/**
 * The symbols needed on each channel to carry the bits, as a real number: round it up for a frame.
 * It is infinite where every SINR is 0.
 */
export function blocklengthForBits(packet: Omit<Packet, 'symbolsPerFrame'>): number {
  const { sinr, errorProbability, bits, rateModel } = readPacket(packet, [
    'sinr',
    'errorProbability',
    'bits',
  ]);
  const sums = channelSums(sinr, rateModel);
  if (sums.nats === 0) return bits === 0 ? 0 : Infinity;
  // The approximation is a quadratic in √Nₚ.
  const penalty = qInverse(errorProbability) * Math.sqrt(sums.dispersion);
  return ((penalty + Math.sqrt(penalty ** 2 + 4 * sums.nats * bits * Math.LN2)) / (2 * sums.nats)) ** 2;
}
