import { InputError } from '../input/error.js';
import {
  describe,
  readBoolean,
  readChoice,
  readList,
  readNumber,
  readText,
  wholeNumber,
} from '../input/fields.js';
import { type FieldReaders, optional, readFields, withDefault } from '../input/records.js';
import { type ComplexTensor, formatShape, zeroTensor } from '../problem/tensor.js';
import { findVariable } from './arrays/find-variable.js';
import { mismatch } from './arrays/listing.js';
import type { ArrayFile, NumericArray } from './arrays/stored-array.js';
import { forEachEntry, stridesOf } from './arrays/strides.js';

/** Where an array is in a MAT, NPZ or NPY file, and how it is stored. A bare name stands for `{ variable }`. */
export interface VariableLayout<Axis = string> {
  /** The variable's name, or a part of one: `ch.G`, `A{2}`, or `H{:}` for all the cells. Default: the name of the field that it fills. */
  readonly variable?: string;
  /**
   * Its axes in the order in which MATLAB or NumPy indexes them, such as `['N', 'K']`. Those left out have length 1. A number
   * takes that one index of its axis, from 0.
   */
  readonly axes?: readonly Axis[];
  /** Whether it holds the complex conjugate. Default false. */
  readonly conjugated?: boolean;
}

export type Layout = VariableLayout<string | number>;

export const TRIAL_AXIS = 'trial';

/** A variable that fits its layout. */
export interface LocatedArray {
  /** In the library's axis order, without the trial axis. */
  readonly shape: readonly number[];
  /** The length of the trial axis, if it has one. */
  readonly trials?: number;
  read(trial: number): ComplexTensor;
}

/** `others` reads any further fields. */
export function readLayout(
  value: unknown,
  path: string,
  knownAxes: readonly string[],
  others: FieldReaders = {},
): Layout {
  const readAxis = (axis: unknown, at: string): string | number =>
    typeof axis === 'number' ? readNumber(axis, at, wholeNumber(0)) : readChoice(axis, at, knownAxes);
  const layout = readFields(typeof value === 'string' ? { variable: value } : value, path, {
    ...others,
    variable: optional(readText),
    axes: optional((axes, at) => readList(axes, at, readAxis)),
    conjugated: withDefault(false, readBoolean),
  });
  const names = layout.axes?.filter((axis) => typeof axis === 'string') ?? [];
  if (new Set(names).size === names.length) return layout;
  throw new InputError('invalid-value', `${path}.axes`, 'repeats an axis; list each once');
}

/**
 * The stored axis that each of `count` named ones stands for, unless more than that many are longer than 1. Spare axes of
 * length 1 are passed over, those at the end first. MATLAB drops them from the end, so there some may be past the last.
 */
function storedAxes(shape: readonly number[], count: number, isMat: boolean): number[] | undefined {
  const axes = [...shape.keys()];
  while (axes.length > count && shape[axes.length - 1] === 1) axes.pop();
  while (axes.length > count && axes.some((axis) => shape[axis] === 1))
    axes.splice(
      axes.findIndex((axis) => shape[axis] === 1),
      1,
    );
  while (isMat && axes.length < count) axes.push(axes.length);
  return axes.length === count ? axes : undefined;
}

/** The variable for a field. A file that was named for that field alone may hold it under any name. */
export function variableOf(file: ArrayFile, field: string, { variable }: Layout, isItsOwn = false): string {
  const [only] = file.arrays.length === 1 ? file.arrays : [];
  return variable ?? (only && (isItsOwn || only.name === '') ? only.name : field);
}

/** Fits an array to a layout, for the field at `path`, whose axes the library orders as `wantedAxes`. Reads no entries. */
export function fitArray(
  file: ArrayFile,
  array: NumericArray,
  wantedAxes: readonly string[],
  { axes = wantedAxes, conjugated }: Layout,
  path: string,
): LocatedArray {
  const name = array.name || 'the array';
  const stored = storedAxes(array.shape, axes.length, file.format === 'mat');
  const refuse = (mend: string): InputError =>
    mismatch(
      file,
      'shape-mismatch',
      path,
      `${array.name ? describe(name) : name} has shape ${formatShape(array.shape)}, but ${formatShape(axes)} is wanted; ${mend}`,
    );
  if (array.shape.includes(0)) throw refuse('no axis may be empty');
  if (!stored) throw refuse('list the axes that it has in "axes"');
  const lengthAt = (position: number): number => array.shape[stored[position]] ?? 1;
  const past = axes.findIndex((axis, position) => typeof axis === 'number' && axis >= lengthAt(position));
  if (past >= 0) throw refuse(`axis ${past} has no index ${axes[past]}, counting both from 0`);
  const positions = wantedAxes.map((axis) => axes.indexOf(axis));
  const shape = positions.map(lengthAt);

  const read = (trial: number): ComplexTensor => {
    const selection = array.shape.map((_, axis) => {
      const given = axes[stored.indexOf(axis)] ?? 0;
      return given === TRIAL_AXIS ? trial : typeof given === 'number' ? given : undefined;
    });
    const { re, im, first, strides } = array.slice(selection);
    const tensor = zeroTensor(shape);
    const steps = positions.map((position) => strides[stored[position]] ?? 0);
    forEachEntry(shape, steps, first, (index, position) => {
      const real = (tensor.re[index] = re(position));
      const imaginary = im ? (tensor.im[index] = conjugated ? -im(position) : im(position)) : 0;
      if (Number.isFinite(real) && Number.isFinite(imaginary)) return;
      const own = stridesOf(shape, false).map((stride, axis) => Math.floor(index / stride) % shape[axis]);
      const indices = selection.map((fixed, axis) => fixed ?? own[positions.indexOf(stored.indexOf(axis))]);
      const place =
        file.format === 'mat' ? `(${indices.map((i) => i + 1).join(', ')})` : formatShape(indices);
      const value = Number.isFinite(real) ? imaginary : real;
      throw new InputError(
        'invalid-value',
        path,
        `${name}${place} holds ${value}; every entry must be finite`,
      );
    });
    return tensor;
  };
  return { shape, trials: axes.includes(TRIAL_AXIS) ? lengthAt(axes.indexOf(TRIAL_AXIS)) : undefined, read };
}

/** Finds a variable, and fits it to its layout. */
export function locateArray(
  file: ArrayFile,
  variable: string,
  wantedAxes: readonly string[],
  layout: Layout,
  path: string,
): LocatedArray {
  const array = findVariable(file, variable, path, `the axes ${formatShape(layout.axes ?? wantedAxes)}`);
  return fitArray(file, { ...array, name: variable }, wantedAxes, layout, path);
}
