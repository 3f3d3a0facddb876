import type { Random } from '../random.js';

/** One stream on its way from one group of antennas to one user. Amplitudes are in √W. */
export interface UncertainPath {
  /** |a·w| on the estimated channels. */
  readonly amplitude: number;
  /** ‖w‖ at each of the group's stations, times the size of the error in g. */
  readonly direct: readonly number[];
  /** ‖diag(φ)·F·w‖ times the size of the error in h. */
  readonly reflected: number;
}

/** All that the library knows of one model of channel error. An error's size is a deviation or a radius. */
export interface ErrorKind {
  /** The names of its two fields. */
  readonly fields: { readonly direct: string; readonly irsToUser: string };
  /** The size that a field's value stands for. */
  sizeOf(value: number): number;
  /** The field's value for an error with this mean power in each of a vector's entries. */
  valueFor(power: number, entries: number): number;
  /** The power in W that the user can count on from its own stream, and what that stream adds to its noise. */
  own(path: UncertainPath): { signal: number; noise: number };
  /** The power in W that it must allow for from another's stream. */
  interference(path: UncertainPath): number;
  /** Fills `parts` with the real and imaginary parts of one vector's error, at size 1. */
  draw(random: Random, parts: Float64Array): void;
}
