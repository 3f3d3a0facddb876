import type { Side } from '../surfaces/types.js';
import type { TensorInput } from '../tensor.js';

/** What every constraint has. */
export interface Named {
  /** Its name in reports and errors. Default: its type, with `#2`, `#3`… where that repeats. */
  readonly name?: string;
}

/** A single-antenna receiver that is not a user. Give one link or both, in the users' convention. They are taken as known. */
export interface Probe {
  /** g from each station, shape [Q, L, N]. */
  readonly direct?: TensorInput;
  /** h from the surface, shape [L, M]. */
  readonly reflected?: TensorInput;
  /** Its side of a STAR surface. Default `'reflect'`. */
  readonly side?: Side;
}

/** A set of beams, by indices from 0. A list that is left out means all. */
export interface BeamSelection {
  /** The stations that send them. */
  readonly stations?: readonly number[];
  /** The users that they are for. */
  readonly users?: readonly number[];
  /** Their subcarriers. */
  readonly subcarriers?: readonly number[];
}

/** Σ wᴴ·A·w over the selected beams, in W. Without `antennas` or `matrix`, A = I: the power sent. */
export interface TransmitTerm extends BeamSelection {
  /** Marks the kind of term. */
  readonly kind: 'transmit';
  /** Multiplies the term; any sign. Default 1. */
  readonly weight?: number;
  /** Counts only the power of these antennas. */
  readonly antennas?: readonly number[];
  /** A, Hermitian, shape [N, N]; instead of `antennas`. */
  readonly matrix?: TensorInput;
}

/** The power in W that reaches a receiver from the selected users' streams, without noise. */
export interface ReceivedTerm extends Omit<BeamSelection, 'stations'> {
  /** Marks the kind of term. */
  readonly kind: 'received';
  /** Multiplies the term; any sign. Default 1. */
  readonly weight?: number;
  /** A user's index, or a receiver with its own channels. Under a channel error, a user's estimates are taken as known. */
  readonly at: number | Probe;
}

/** A weighted sum of powers, with an upper bound, a lower bound or both. */
export interface QuadraticConstraint extends Named {
  /** Marks the kind of constraint. */
  readonly type: 'quadratic';
  /** The terms that are added. */
  readonly terms: readonly (TransmitTerm | ReceivedTerm)[];
  /** The most that the sum may be, in W. */
  readonly atMostW?: number;
  /** The least that the sum may be, in W. */
  readonly atLeastW?: number;
}

/** A cap on each antenna, summed over users and subcarriers. */
export interface PerAntennaPower extends Named {
  /** Marks the kind of constraint. */
  readonly type: 'perAntennaPower';
  /** In W: one number, N for every station alike, or Q × N (nested, or flat by station). */
  readonly maxPowerW: number | readonly number[] | readonly (readonly number[])[];
}

/** A cap on each station on each subcarrier, summed over users. */
export interface SubcarrierPower extends Named {
  /** Marks the kind of constraint. */
  readonly type: 'subcarrierPower';
  /** In W: one number, L for every station alike, or Q × L (nested, or flat by station). */
  readonly maxPowerW: number | readonly number[] | readonly (readonly number[])[];
}

/** A cap on all the stations together. */
export interface TotalPower extends Named {
  /** Marks the kind of constraint. */
  readonly type: 'totalPower';
  /** In W. */
  readonly maxPowerW: number;
}

/** A cap on the power that reaches a protected receiver. */
export interface InterferenceCap extends Named {
  /** Marks the kind of constraint. */
  readonly type: 'interferenceCap';
  /** The protected receiver. */
  readonly receiver: Probe;
  /** In W, summed over all streams and the chosen subcarriers. */
  readonly maxPowerW: number;
  /** Indices from 0. Default: all. */
  readonly subcarriers?: readonly number[];
}

/** A floor on the power that reaches an energy harvester. */
export interface HarvestedPower extends Named {
  /** Marks the kind of constraint. */
  readonly type: 'harvestedPower';
  /** The harvester. */
  readonly receiver: Probe;
  /** In W at its antenna, summed over all streams and the chosen subcarriers. */
  readonly minPowerW: number;
  /** Indices from 0. Default: all. */
  readonly subcarriers?: readonly number[];
}

/** A floor on a user's SINR on each of the chosen subcarriers. */
export interface SinrFloor extends Named {
  /** Marks the kind of constraint. */
  readonly type: 'sinrFloor';
  /** The user's index, from 0. */
  readonly user: number;
  /** Linear, not dB. */
  readonly minSinr: number;
  /** Indices from 0. Default: all. */
  readonly subcarriers?: readonly number[];
}

/** Forbids the selected beams: they are exactly zero in a solution. */
export interface Mask extends Named, BeamSelection {
  /** Marks the kind of constraint. */
  readonly type: 'mask';
}

/** A smooth function's value at an allocation, and its gradient there. A part left out is zero. */
export interface SmoothValue {
  /** 0 or more where the constraint holds. */
  readonly value: number;
  /** ∂value/∂θ, length M. */
  readonly phaseGradient?: ArrayLike<number>;
  /** On a STAR surface: ∂value/∂θ′, length M. */
  readonly transmitPhaseGradient?: ArrayLike<number>;
  /** On a STAR surface: ∂value/∂s in the reflected shares, length M. */
  readonly shareGradient?: ArrayLike<number>;
  /** ∂value/∂Re w in `re` and ∂value/∂Im w in `im`, shape [Q, K, L, N]. */
  readonly beamGradient?: TensorInput;
}
