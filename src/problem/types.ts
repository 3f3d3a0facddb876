import type { RateModel } from '../rate/model.js';
import type { Constraint } from './constraints/types.js';
import type { Tensor3, Tensor4, TensorInput } from './tensor.js';

/**
 * How a user adds what the stations send: `noncoherent` adds their powers, as the paper's SINR does,
 * and `coherent` adds their amplitudes.
 */
export type Combining = 'noncoherent' | 'coherent';

/** What one user needs, and what its bits are worth. */
export interface User {
  /** μ, the worth of one of this user's bits; 0 or more. */
  readonly weight: number;
  /** B, the bits that the user must get in a frame; 0 or more. */
  readonly minBits: number;
  /** ε, the chance that its packet is lost; above 0 and at most 0.5. */
  readonly errorProbability: number;
}

/** The sizes of a problem. */
export interface Dimensions {
  /** Q, base stations. */
  readonly stations: number;
  /** K, single-antenna users. */
  readonly users: number;
  /** L, subcarriers. */
  readonly subcarriers: number;
  /** N, antennas at each station. */
  readonly antennas: number;
  /** M, reflecting elements; 0 without a surface. */
  readonly elements: number;
}

/** Amplitude gains. Station q reaches user k on subcarrier l through the row hᴴ·diag(exp(jθ))·F + gᴴ. */
export interface Channels {
  /** g, shape [Q, K, L, N]; absent where the direct links are blocked. */
  readonly direct?: Tensor4;
  /** F, shape [Q, L, M, N]; absent without a surface. */
  readonly bsToIrs?: Tensor4;
  /** h, shape [K, L, M]; absent without a surface. */
  readonly irsToUser?: Tensor3;
}

/** {@link Channels} in any form that the library reads: the direct links, a surface's two, or all three. */
export type ChannelsInput =
  | (Readonly<Record<'direct', TensorInput>> & Partial<Record<'bsToIrs' | 'irsToUser', undefined>>)
  | Readonly<Record<'bsToIrs' | 'irsToUser', TensorInput> & Partial<Record<'direct', TensorInput>>>
  | Channels;

/**
 * A checked problem. It is frozen and holds its own copy of the channels; JavaScript cannot freeze
 * their typed arrays, so leave those unwritten. To vary it, use `problemBuilder(problem)`.
 */
export interface Problem {
  /** The sizes, read off the channels. */
  readonly dimensions: Dimensions;
  /** The links. */
  readonly channels: Channels;
  /** σ², the noise power on one subcarrier, in W. */
  readonly noisePowerW: number;
  /** Nₚ, the symbols in a frame. */
  readonly symbolsPerFrame: number;
  /** Each station's power budget in W, length Q. */
  readonly maxPowerW: readonly number[];
  /** Each user's needs, length K. */
  readonly users: readonly User[];
  /** How a user adds what the stations send. */
  readonly combining: Combining;
  /** How SINR turns into bits. */
  readonly rateModel: RateModel;
  /** Constraints besides the budgets and the floors on bits. */
  readonly constraints: readonly Constraint[];
  /** If present, every phase is a multiple of 2π/2^phaseBits. */
  readonly phaseBits?: number;
}

/** A choice of phases and beams. */
export interface Allocation {
  /** θ in radians, length M. */
  readonly phases: readonly number[];
  /** w in √W, shape [Q, K, L, N]. */
  readonly beamformers: Tensor4;
}

/** An {@link Allocation} in any form that the library reads. A solution is one. */
export interface AllocationInput {
  /** θ in radians, length M; may be left out without a surface. */
  readonly phases?: ArrayLike<number>;
  /** w in √W, shape [Q, K, L, N]. */
  readonly beamformers: TensorInput;
}

/** How an allocation stands against one inequality. */
export interface ConstraintReport {
  /** `maxPowerW[q]`, `users[k].minBits`, `phaseBits`, or a constraint's name, with indices if it has many rows. */
  readonly name: string;
  /** The quantity that is bounded. */
  readonly value: number;
  /** Its bound. */
  readonly bound: number;
  /** How far the value is inside its bound; negative by the amount that it misses. */
  readonly margin: number;
  /** The unit of the three numbers: `W`, `bits`, `rad`, or empty for a SINR or a custom constraint. */
  readonly unit: string;
  /** Whether the constraint holds, to within rounding. */
  readonly satisfied: boolean;
  /** For a floor on bits, the user's index. */
  readonly user?: number;
  /** For a floor proved out of reach, the most bits that the user could get alone. */
  readonly upperBoundBits?: number;
}

/** What the exact model says of an allocation. */
export interface Evaluation {
  /** Whether every constraint holds. */
  readonly feasible: boolean;
  /** Σ weight·bits. */
  readonly objectiveBits: number;
  /** Each user's bits in a frame, never below 0; length K. */
  readonly userBits: readonly number[];
  /** Linear SINR, `[k][l]`. */
  readonly sinr: readonly (readonly number[])[];
  /** The power that each station sends in W, length Q. */
  readonly stationPowerW: readonly number[];
  /** The power sent to each user on each subcarrier by all stations in W, `[k][l]`. */
  readonly userPowerW: readonly (readonly number[])[];
  /** Every inequality of the problem. */
  readonly constraints: readonly ConstraintReport[];
  /** Those that do not hold. */
  readonly violations: readonly ConstraintReport[];
}
