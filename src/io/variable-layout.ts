import { InputError, type InputErrorCode } from '../input/error.js';
import { closestName, describe, readBoolean, readChoice, readList, readText } from '../input/fields.js';
import { optional, readFields, withDefault } from '../input/records.js';
import { type ComplexTensor, formatShape, zeroTensor } from '../problem/tensor.js';
import { type ArrayFile, listArrays } from './arrays/stored-array.js';
import { forEachEntry, stridesOf } from './arrays/strides.js';

/** Where an array is in a MAT or NPZ file, and how it is stored. A bare name stands for `{ variable }`. */
export interface VariableLayout {
  /** The variable's name. Default: the name of the field that it fills. */
  readonly variable?: string;
  /** Its axes in the order in which MATLAB or NumPy indexes them, such as `['N', 'K']`. Those left out have length 1. */
  readonly axes?: readonly string[];
  /** Whether it holds the complex conjugate. Default false. */
  readonly conjugated?: boolean;
}

export const TRIAL_AXIS = 'trial';

/** A variable that fits its layout. */
export interface LocatedArray {
  /** In the library's axis order, without the trial axis. */
  readonly shape: readonly number[];
  /** The length of the trial axis, if it has one. */
  readonly trials?: number;
  read(trial: number): ComplexTensor;
}

export function readLayout(value: unknown, path: string, knownAxes: readonly string[]): VariableLayout {
  const layout = readFields(typeof value === 'string' ? { variable: value } : value, path, {
    variable: optional(readText),
    axes: optional((axes, at) => readList(axes, at, (axis, place) => readChoice(axis, place, knownAxes))),
    conjugated: withDefault(false, readBoolean),
  });
  if (!layout.axes || new Set(layout.axes).size === layout.axes.length) return layout;
  throw new InputError('invalid-value', `${path}.axes`, 'repeats an axis; list each once');
}

/** An error that also says what the file holds. */
export function mismatch(file: ArrayFile, code: InputErrorCode, path: string, detail: string): InputError {
  return new InputError(code, path, `${detail}${detail.endsWith('?') ? '' : '.'} ${listArrays(file)}`);
}

/** MATLAB drops trailing axes of length 1, and gives a vector two axes. */
function restoreAxes(shape: readonly number[], count: number): readonly number[] {
  if (count === 1 && shape.length === 2 && shape[0] === 1) return [shape[1]];
  if (shape.slice(count).some((length) => length !== 1)) return shape;
  return Array.from({ length: count }, (_, axis) => shape[axis] ?? 1);
}

/** Finds the variable for the field `field`, whose axes the library orders as `wantedAxes`. Reads no entries. */
export function locateArray(
  file: ArrayFile,
  field: string,
  wantedAxes: readonly string[],
  { variable = field, axes = wantedAxes, conjugated }: VariableLayout,
  path: string,
): LocatedArray {
  const name = describe(variable);
  // A variable saved again with -append comes later, and is the one that MATLAB loads.
  const array = file.arrays.findLast((candidate) => candidate.name === variable);
  if (!array) {
    const near = closestName(
      variable,
      file.arrays.map((other) => other.name).filter((other) => other.length > 2),
    );
    const mend = near ? `did you mean ${describe(near)}?` : `name the one with the axes ${formatShape(axes)}`;
    throw mismatch(file, 'missing-field', path, `there is no variable ${name}; ${mend}`);
  }
  if ('holds' in array)
    throw mismatch(file, 'unsupported', path, `${name} holds ${array.holds}; ${array.mend}`);

  const stored = file.format === 'mat' ? restoreAxes(array.shape, axes.length) : array.shape;
  if (stored.length !== axes.length || stored.includes(0)) {
    const detail = `${name} has shape ${formatShape(array.shape)}, but ${formatShape(axes)} is wanted`;
    const mend = stored.includes(0) ? 'no axis may be empty' : 'list the axes that it has in "axes"';
    throw mismatch(file, 'shape-mismatch', path, `${detail}; ${mend}`);
  }
  const storedStrides = stridesOf(stored, array.columnMajor);
  const strideOf = (axis: string): number => storedStrides[axes.indexOf(axis)] ?? 0;
  const shape = wantedAxes.map((axis) => stored[axes.indexOf(axis)] ?? 1);

  const read = (trial: number): ComplexTensor => {
    const { re, im } = array.entries();
    const tensor = zeroTensor(shape);
    forEachEntry(shape, wantedAxes.map(strideOf), trial * strideOf(TRIAL_AXIS), (index, position) => {
      const real = (tensor.re[index] = re(position));
      const imaginary = im ? (tensor.im[index] = conjugated ? -im(position) : im(position)) : 0;
      if (Number.isFinite(real) && Number.isFinite(imaginary)) return;
      const indices = stored.map((length, axis) => Math.floor(position / storedStrides[axis]) % length);
      const place =
        file.format === 'mat' ? `(${indices.map((i) => i + 1).join(', ')})` : formatShape(indices);
      const value = Number.isFinite(real) ? imaginary : real;
      throw new InputError(
        'invalid-value',
        path,
        `${variable}${place} holds ${value}; every entry must be finite`,
      );
    });
    return tensor;
  };
  return { shape, trials: stored[axes.indexOf(TRIAL_AXIS)], read };
}
