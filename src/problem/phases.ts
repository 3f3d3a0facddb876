import { InputError } from '../input/error.js';
import { type NumberRule, readList, readNumber } from '../input/fields.js';

export const TURN = 2 * Math.PI;

/** One number for each element. Without a surface it may be left out. */
export function readForEachElement(
  value: unknown,
  path: string,
  elements: number,
  rule?: NumberRule,
): number[] {
  const readEntry = (entry: unknown, at: string): number => readNumber(entry, at, rule);
  const entries = value === undefined && elements === 0 ? [] : readList(value, path, readEntry);
  if (entries.length === elements) return entries;
  const detail = `has ${entries.length} entries, but the channels have ${elements} elements; give one for each`;
  throw new InputError('shape-mismatch', path, detail);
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

/** The signed angle from the nearest grid point to `phase`. A grid of 0 bits is the whole turns. */
export function offsetFromGrid(phase: number, bits: number): number {
  const step = TURN / 2 ** bits;
  return phase - step * Math.round(phase / step);
}
