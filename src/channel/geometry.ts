import { InputError } from '../input/error.js';
import { POSITIVE, readList, readNumber, wholeNumber, wrongValue } from '../input/fields.js';
import { LIMITS } from '../problem/limits.js';
import { type ComplexTensor, zeroTensor } from '../problem/tensor.js';

/** `[x, y]` or `[x, y, z]`; z defaults to 0. */
export type Position = readonly number[];

/** Where each element of an array sits, in wavelengths from the first. */
export type ArrayLayout = readonly Position[];

export function readPosition(value: unknown, path: string): Position {
  const position = readList(value, path, readNumber);
  if (position.length === 2) return [...position, 0];
  if (position.length === 3) return position;
  throw wrongValue(value, path, 'a position, [x, y] or [x, y, z]');
}

/** A list of positions. A bare `[x, y]` is a list of one, which is how MATLAB writes it. */
export function readPositions(value: unknown, path: string): Position[] {
  const bare = Array.isArray(value) && typeof value[0] === 'number';
  const positions = bare ? [readPosition(value, path)] : readList(value, path, readPosition);
  if (positions.length > 0) return positions;
  throw new InputError('invalid-value', path, 'is empty; give at least one position');
}

function offset(from: Position, to: Position): number[] {
  const start = readPosition(from, 'from');
  return readPosition(to, 'to').map((coordinate, axis) => coordinate - start[axis]);
}

/** The distance between two positions, in their unit. */
export function distance(from: Position, to: Position): number {
  return Math.hypot(...offset(from, to));
}

const readCount = (count: number): number => readNumber(count, 'count', wholeNumber(1, LIMITS.elements));

/** `count` elements in a line along x, `spacingWavelengths` apart. */
export function linearArray(count: number, spacingWavelengths = 0.5): ArrayLayout {
  const spacing = readNumber(spacingWavelengths, 'spacingWavelengths', POSITIVE);
  return Array.from({ length: readCount(count) }, (_, i) => [i * spacing, 0, 0]);
}

/**
 * `count` elements on an upright grid that faces along x, `spacingWavelengths` apart.
 * Rows of `columns` elements run along y and fill upward; the default is as near square as can be.
 */
export function planarArray(
  count: number,
  spacingWavelengths = 0.5,
  columns: number = Math.ceil(Math.sqrt(count)),
): ArrayLayout {
  const length = readCount(count);
  const spacing = readNumber(spacingWavelengths, 'spacingWavelengths', POSITIVE);
  readNumber(columns, 'columns', wholeNumber(1));
  return Array.from({ length }, (_, i) => [0, (i % columns) * spacing, Math.floor(i / columns) * spacing]);
}

/**
 * The far-field response of an array at `from` toward `to`: exp(j2π·u·d) for each element's offset d,
 * where u is the unit vector between them. Its shape is [elements].
 */
export function steeringVector(array: ArrayLayout, from: Position, to: Position): ComplexTensor {
  const elements = readPositions(array, 'array');
  const [x, y, z] = offset(from, to);
  const length = Math.hypot(x, y, z);
  if (length === 0)
    throw new InputError('invalid-value', 'to', 'is the same point as from; move one of them');
  const response = zeroTensor([elements.length]);
  elements.forEach((element, i) => {
    const phase = (2 * Math.PI * (element[0] * x + element[1] * y + element[2] * z)) / length;
    response.re[i] = Math.cos(phase);
    response.im[i] = Math.sin(phase);
  });
  return response;
}
