// The field's usual arrays: H = Hd + Hr·diag(φ)·G, with further axes after a matrix in MATLAB, and before it in NumPy.
import { InputError } from '../../input/error.js';
import { readChoice, readList } from '../../input/fields.js';
import { findVariable } from '../../io/arrays/find-variable.js';
import type { ArrayFile, NumericArray, Writable } from '../../io/arrays/stored-array.js';
import { forEachEntry, stridesOf } from '../../io/arrays/strides.js';
import type { Variables } from '../../io/encode.js';
import { fitArray, TRIAL_AXIS } from '../../io/variable-layout.js';
import { type Link, LINK_AXES } from '../../problem/read-channels.js';
import { entryCount, formatShape } from '../../problem/tensor.js';
import type { Channels } from '../../problem/types.js';

/** Hd and Hr multiply the signal as they are, so they are the conjugates of g and h. */
export const USUAL_LINKS = {
  Hd: { link: 'direct', matrix: ['K', 'N'], conjugated: true },
  G: { link: 'bsToIrs', matrix: ['M', 'N'], conjugated: false },
  Hr: { link: 'irsToUser', matrix: ['K', 'M'], conjugated: true },
} as const;

interface UsualChannels {
  /** The axes besides the matrices'. */
  readonly further: readonly string[];
  readonly trials: number;
  channels(trial: number): Channels;
}

const arranged = (isMat: boolean, matrix: readonly string[], further: readonly string[]): string[] =>
  isMat ? [...matrix, ...further] : [...further, ...matrix];

/** The array with `shape` in place of its own, where that has length 1 or, `missing` axes in front, no axis. */
function broadcast(array: NumericArray, shape: readonly number[], missing: number): NumericArray {
  const isRepeated = (axis: number): boolean => (array.shape[axis - missing] ?? 1) === 1;
  return {
    name: array.name,
    shape,
    slice(selection) {
      const slice = array.slice(
        array.shape.map((length, axis) => (length === 1 ? 0 : selection[axis + missing])),
      );
      return {
        ...slice,
        strides: shape.map((_, axis) => (isRepeated(axis) ? 0 : slice.strides[axis - missing])),
      };
    },
  };
}

/** `named` is the option `axes`. Without it, any one further axis is the trial. */
export function usualChannels(file: ArrayFile, named: unknown): UsualChannels {
  const isMat = file.format === 'mat';
  const given = Object.entries(USUAL_LINKS)
    .filter(([name]) => file.arrays.some((array) => array.name === name && entryCount(array.shape) > 0))
    .map(([name, usual]) => ({ ...usual, name, array: findVariable(file, name, name, '') }));
  const readAxis = (axis: unknown, path: string): string => readChoice(axis, path, [TRIAL_AXIS, 'Q', 'L']);
  const guessed = given.some(({ array }) => array.shape.length > 2) ? [TRIAL_AXIS] : [];
  const further = named === undefined ? guessed : readList(named, 'axes', readAxis);
  if (new Set(further).size < further.length)
    throw new InputError('invalid-value', 'axes', 'repeats an axis; list each once');
  const lengths = new Map<string, [length: number, source: string]>();
  const links = given.map(({ name, link, matrix, array, conjugated }) => {
    const axes = arranged(
      isMat,
      matrix,
      further.filter((axis) => axis !== 'Q' || link !== 'irsToUser'),
    );
    const wanted = `has shape ${formatShape(array.shape)}, but ${formatShape(axes)} is wanted`;
    if (array.shape.length > axes.length || array.shape.length < 2)
      throw new InputError(
        'shape-mismatch',
        name,
        `${wanted}; give a matrix, and name any further axes in the option axes`,
      );
    const missing = isMat ? 0 : axes.length - array.shape.length;
    axes.forEach((axis, position) => {
      const length = array.shape[position - missing] ?? 1;
      if (length === 1 && further.includes(axis)) return;
      const [known, source] = lengths.get(axis) ?? [length, name];
      if (known !== length)
        throw new InputError(
          'shape-mismatch',
          name,
          `${wanted}, and ${source} has ${axis} = ${known}; make them agree, or transpose one`,
        );
      lengths.set(axis, [known, source]);
    });
    return { name, link: link as Link, array, missing, layout: { axes, conjugated } };
  });
  const lengthOf = (axis: string): number => lengths.get(axis)?.[0] ?? 1;
  const located = links.map(({ name, link, array, missing, layout }) => {
    const whole = broadcast(array, layout.axes.map(lengthOf), missing);
    return [link, fitArray(file, whole, LINK_AXES[link], layout, name)] as const;
  });
  return {
    further,
    trials: lengthOf(TRIAL_AXIS),
    channels: (trial) => Object.fromEntries(located.map(([link, array]) => [link, array.read(trial)])),
  };
}

/** The array with the axes `from` in the order `to`. Those that are left out have length 1. */
function permuted(
  array: Extract<Writable, { shape: unknown }>,
  from: readonly string[],
  to: readonly string[],
): Writable {
  const strides = stridesOf(array.shape, false);
  const shape = to.map((axis) => array.shape[from.indexOf(axis)]);
  const part = (entries: ArrayLike<number>): Float64Array => {
    const moved = new Float64Array(entries.length);
    forEachEntry(
      shape,
      to.map((axis) => strides[from.indexOf(axis)]),
      0,
      (index, at) => (moved[index] = entries[at]),
    );
    return moved;
  };
  return { shape, re: part(array.re), im: array.im && part(array.im) };
}

/** The solutions' fields, which have the trial first, with their axes where the channels had them. The beams become W. */
export function usualResult(stacked: Variables, { further }: UsualChannels, isMat: boolean): Variables {
  const trial = further.filter((axis) => axis === TRIAL_AXIS);
  const entries = Object.entries(stacked).map(([name, value]): [string, Writable] => {
    if (typeof value === 'string' || 'texts' in value)
      return [name, typeof value === 'string' || trial.length > 0 ? value : value.texts[0]];
    if (name === 'beamformers')
      return ['W', permuted(value, [TRIAL_AXIS, 'Q', 'K', 'L', 'N'], arranged(isMat, ['N', 'K'], further))];
    const own = value.shape.length > 1 ? ['entry'] : [];
    // In MATLAB a number for each trial makes a row, as the vectors do.
    if (isMat && own.length === 0) return [name, { ...value, shape: [1, ...value.shape] }];
    return [name, permuted(value, [TRIAL_AXIS, ...own], arranged(isMat, own, trial))];
  });
  return Object.fromEntries(entries);
}
