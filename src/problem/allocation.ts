import { InputError } from '../input/error.js';
import { readList, readNumber, wrongValue } from '../input/fields.js';
import { checkShape, readTensor } from './read-tensor.js';
import { type Tensor4, zeroTensor } from './tensor.js';
import type { Allocation, Dimensions } from './types.js';

const TURN = 2 * Math.PI;

export function zeroBeams({ stations, users, subcarriers, antennas }: Dimensions): Tensor4 {
  return zeroTensor([stations, users, subcarriers, antennas]);
}

export function readBeams(value: unknown, path: string, dimensions: Dimensions): Tensor4 {
  const { stations: Q, users: K, subcarriers: L, antennas: N } = dimensions;
  checkShape(value, path, { Q, K, L, N });
  return readTensor(value, path, ['Q', 'K', 'L', 'N']) as Tensor4;
}

export function readPhases(value: unknown, path: string, elements: number): number[] {
  const phases = value === undefined && elements === 0 ? [] : readList(value, path, readNumber);
  if (phases.length === elements) return phases;
  const detail = `has ${phases.length} entries, but the channels have ${elements} elements; give one for each`;
  throw new InputError('shape-mismatch', path, detail);
}

/** A checked copy of the phases and beams. Other fields are passed over, so that a solution will do. */
export function readAllocation(value: unknown, path: string, dimensions: Dimensions): Allocation {
  if (typeof value !== 'object' || value === null) throw wrongValue(value, path, '{ phases, beamformers }');
  const { phases, beamformers } = value as Record<string, unknown>;
  return {
    phases: readPhases(phases, `${path}.phases`, dimensions.elements),
    beamformers: readBeams(beamformers, `${path}.beamformers`, dimensions),
  };
}

/** The same angle in [0, 2π). */
export function wrapPhase(phase: number): number {
  const wrapped = phase - TURN * Math.floor(phase / TURN);
  return wrapped > 0 && wrapped < TURN ? wrapped : 0;
}

/** The nearest multiple of 2π/2^bits, in [0, 2π). */
export function roundToGrid(phase: number, bits: number): number {
  const levels = 2 ** bits;
  return ((Math.round((wrapPhase(phase) / TURN) * levels) % levels) * TURN) / levels;
}

/** The signed angle from the nearest grid point to `phase`. */
export function offsetFromGrid(phase: number, bits: number): number {
  const step = TURN / 2 ** bits;
  return phase - step * Math.round(phase / step);
}
