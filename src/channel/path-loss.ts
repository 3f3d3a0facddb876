import { POSITIVE, readNonnegative, readNumber } from '../input/fields.js';
import { type FieldReader, readFields, withDefault } from '../input/records.js';
import { dbToLinear } from '../problem/decibels.js';

export const SPEED_OF_LIGHT = 299_792_458;

export const readPositive: FieldReader<number> = (value, path) => readNumber(value, path, POSITIVE);

/** The constants of the two laws. Each defaults to the paper's. */
export interface PathLossOptions {
  /** The carrier frequency. Default 6e9. */
  readonly carrierHz?: number;
  /** h_b, shadowing or blockage on the direct links. Default −80. */
  readonly directGainDb?: number;
  /** h̄_b, the same on the way through a surface. Default 0. */
  readonly reflectedGainDb?: number;
  /** The path-loss exponent from a station to a user. Default 3.2. */
  readonly directExponent?: number;
  /** The exponent from a station to a surface. Default 2.1. */
  readonly bsToIrsExponent?: number;
  /** The exponent from a surface to a user. Default 2.1. */
  readonly irsToUserExponent?: number;
}

type PathLoss = Required<PathLossOptions>;

export const PATH_LOSS_READERS = {
  carrierHz: withDefault(6e9, readPositive),
  directGainDb: withDefault(-80, readNumber),
  reflectedGainDb: withDefault(0, readNumber),
  directExponent: withDefault(3.2, readNonnegative),
  bsToIrsExponent: withDefault(2.1, readNonnegative),
  irsToUserExponent: withDefault(2.1, readNonnegative),
};

export type Hop = 'direct' | 'bsToIrs' | 'irsToUser';

/** One hop's power gain, (λ/4π)²·d^−κ times its shadowing. The reflected law is the product of its two hops. */
export function hopGain(hop: Hop, distanceM: number, law: PathLoss): number {
  const shadowingDb = { direct: law.directGainDb, bsToIrs: 0, irsToUser: law.reflectedGainDb }[hop];
  const aperture = (SPEED_OF_LIGHT / law.carrierHz / (4 * Math.PI)) ** 2;
  return dbToLinear(shadowingDb) * aperture * distanceM ** -law[`${hop}Exponent`];
}

/** The linear power gain of a direct link: h_b·(λ/4π)²·d^−κ. */
export function directPathGain(distanceM: number, options: PathLossOptions = {}): number {
  return hopGain('direct', readPositive(distanceM, 'distanceM'), readFields(options, '', PATH_LOSS_READERS));
}

/** The linear power gain through one reflecting element: h̄_b·(λ/4π)⁴·d₁^−κ₁·d₂^−κ₂. */
export function reflectedPathGain(
  bsToIrsM: number,
  irsToUserM: number,
  options: PathLossOptions = {},
): number {
  const law = readFields(options, '', PATH_LOSS_READERS);
  return (
    hopGain('bsToIrs', readPositive(bsToIrsM, 'bsToIrsM'), law) *
    hopGain('irsToUser', readPositive(irsToUserM, 'irsToUserM'), law)
  );
}
