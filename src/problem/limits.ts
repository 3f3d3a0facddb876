import { InputError } from '../input/error.js';
import type { Dimensions } from './types.js';

/** The largest problem that the library accepts. Anything larger is refused before memory is taken. */
export const LIMITS = Object.freeze({
  /** Q */
  stations: 64,
  /** K */
  users: 256,
  /** L */
  subcarriers: 16384,
  /** N */
  antennas: 1024,
  /** M */
  elements: 65536,
  /** Complex numbers in all the channels together: Q·K·L·N + Q·L·M·N + K·L·M. */
  channelEntries: 2 ** 26,
  /** Complex numbers in the beams: Q·K·L·N. */
  beamEntries: 2 ** 20,
  /** Paths from a stream to a user: Q·K²·L. */
  interferenceTerms: 2 ** 22,
  /** Receivers other than the users that constraints name. */
  probes: 256,
  /** Bits of phase resolution. */
  phaseBits: 16,
  /** S, the measured states of an element. */
  states: 1024,
});

export function checkLimit(count: number, limit: number, what: string, path: string): void {
  if (count <= limit) return;
  throw new InputError(
    'too-large',
    path,
    `${count} ${what} are past the limit of ${limit}; use a smaller problem`,
  );
}

/** Refuses a problem that is too large. A single size is blamed on `path`, or on its own name without one. */
export function checkDimensions(dimensions: Dimensions, path?: string): void {
  for (const name of ['stations', 'users', 'subcarriers', 'antennas', 'elements'] as const) {
    checkLimit(dimensions[name], LIMITS[name], name, path ?? name);
  }
  const { stations: Q, users: K, subcarriers: L, antennas: N, elements: M } = dimensions;
  const beams = Q * K * L * N;
  checkLimit(beams, LIMITS.beamEntries, 'beam entries (Q·K·L·N)', path ?? '');
  checkLimit(Q * K * K * L, LIMITS.interferenceTerms, 'interference terms (Q·K²·L)', path ?? '');
  checkLimit(beams + L * M * (Q * N + K), LIMITS.channelEntries, 'channel entries', path ?? '');
}
