// A variable by its name, or a part of one as MATLAB's users type it: ch.G, A{2}, s(3).H, or H{:} for all the cells.
import type { InputError, InputErrorCode } from '../../input/error.js';
import { closestName, describe } from '../../input/fields.js';
import { entryCount, formatShape, sameShape } from '../../problem/tensor.js';
import { mismatch } from './listing.js';
import type { ArrayFile, NumericArray, OtherArray, StoredArray } from './stored-array.js';
import { forEachEntry, stridesOf } from './strides.js';

const INDICES = String.raw`\s*(?:\d+|:)\s*(?:,\s*(?:\d+|:)\s*)*`;
/** One step into a container: a cell, or a field of one or more elements. */
const STEP = new RegExp(String.raw`^(?:\{(${INDICES})\}|(?:\((${INDICES})\))?\.(\w+))`);
const MOST_STEPS = 16;

type Refuse = (code: InputErrorCode, detail: string) => InputError;

/** Arrays of one shape as one, with the `outer` axes first. The first of those varies fastest among the `parts`. */
function stacked(name: string, outer: readonly number[], parts: readonly NumericArray[]): NumericArray {
  const [count, partStrides] = [parts.length, stridesOf(outer, true)];
  return {
    name,
    shape: [...outer, ...parts[0].shape],
    slice(selection) {
      const first = partStrides.reduce((sum, stride, axis) => sum + stride * (selection[axis] ?? 0), 0);
      const inner = selection.slice(outer.length);
      const shape = parts[0].shape.map((length, axis) => (inner[axis] === undefined ? length : 1));
      const size = entryCount(shape);
      const copies: Float64Array[] = [];
      const copyOf = (part: number): Float64Array => {
        const { re, im, first: start, strides } = parts[part].slice(inner);
        const copy = (copies[part] = new Float64Array(2 * size));
        forEachEntry(shape, strides, start, (index, position) => {
          copy[index] = re(position);
          copy[size + index] = im ? im(position) : 0;
        });
        return copy;
      };
      const entry =
        (offset: number) =>
        (position: number): number =>
          (copies[position % count] ?? copyOf(position % count))[offset + Math.floor(position / count)];
      const strides = [...partStrides, ...stridesOf(shape, false).map((stride) => stride * count)];
      return { re: entry(0), im: entry(size), first, strides };
    },
  };
}

/** The elements that indices from 1 name, and the lengths of the axes that they leave whole. */
function elementsAt(
  text: string,
  { shape }: OtherArray,
  path: string,
  refuse: Refuse,
): { elements: number[]; outer: number[] } {
  const indices = text.split(',').map((index) => (index.trim() === ':' ? undefined : Number(index) - 1));
  // As in MATLAB, the last index runs through all the remaining axes.
  const lengths = indices.map((_, axis) =>
    axis < indices.length - 1 ? (shape[axis] ?? 1) : entryCount(shape.slice(axis)),
  );
  if (indices.some((index = 0, axis) => !(index >= 0 && index < lengths[axis])))
    throw refuse(
      'invalid-value',
      `${path} has shape ${formatShape(shape)}, and no element ${text.trim()}; count from 1`,
    );
  const strides = stridesOf(lengths, true);
  const free = [...indices.keys()].filter((axis) => indices[axis] === undefined).reverse();
  const first = indices.reduce<number>((sum, index = 0, axis) => sum + index * strides[axis], 0);
  const elements: number[] = [];
  forEachEntry(
    free.map((axis) => lengths[axis]),
    free.map((axis) => strides[axis]),
    first,
    (_, at) => elements.push(at),
  );
  return { elements, outer: free.reverse().map((axis) => lengths[axis]) };
}

function descend(array: StoredArray, path: string, rest: string, refuse: Refuse, depth = 0): NumericArray {
  if (rest === '') {
    if ('holds' in array)
      throw refuse('unsupported', `${describe(path)} holds ${array.holds}; ${array.mend}`);
    return array;
  }
  const [step, cells, indices, field] = STEP.exec(rest) ?? [];
  if (!step || depth === MOST_STEPS)
    throw refuse(
      'invalid-value',
      `${describe(path + rest)} cannot be followed; write it as in ch.G, A{2}, s(1).G or H{:}`,
    );
  const container = 'holds' in array ? array.open?.() : undefined;
  if (!container || !container.fields !== !field) {
    const holds = 'holds' in array ? array.holds : 'numbers';
    throw refuse(
      'invalid-value',
      `${path} holds ${holds}, and has no ${field ? 'fields' : 'cells'}; ${container ? (array as OtherArray).mend : `name ${path} itself`}`,
    );
  }
  if (field && !container.fields?.includes(field)) {
    const near = closestName(field, container.fields?.filter((one) => one.length > 2) ?? []);
    throw refuse(
      'missing-field',
      `${path} has no field ${field}; ${near ? `did you mean ${describe(near)}?` : 'name one that it has'}`,
    );
  }
  const count = entryCount(array.shape);
  if (field && !indices && count !== 1)
    throw refuse(
      'invalid-value',
      `${path} is an array of ${count} structs; name one, as in ${path}(1).${field}, or all, as in ${path}(:).${field}`,
    );
  const { elements, outer } = elementsAt(cells ?? indices ?? '1', array as OtherArray, path, refuse);
  const parts = elements.map((element) => {
    const own = outer.length === 0 ? step : field ? `(${element + 1}).${field}` : `{${element + 1}}`;
    const part = descend(
      container.member(element, field),
      path + own,
      rest.slice(step.length),
      refuse,
      depth + 1,
    );
    return { ...part, name: path + own };
  });
  const odd = parts.find(({ shape }) => !sameShape(shape, parts[0].shape));
  if (odd) {
    const shapes = [parts[0], odd]
      .map(({ name, shape }) => `${name} has shape ${formatShape(shape)}`)
      .join(', but ');
    throw refuse('shape-mismatch', `${shapes}; only arrays of one shape can be stacked`);
  }
  return outer.length === 0 ? parts[0] : stacked(path + rest, outer, parts);
}

/** The numbers that `variable` names. `path` is the field that asks, and `wanted` says what it is looking for. */
export function findVariable(file: ArrayFile, variable: string, path: string, wanted: string): NumericArray {
  const refuse: Refuse = (code, detail) => mismatch(file, code, path, detail);
  // A variable saved again with -append comes later, and is the one that MATLAB loads.
  const named = (name: string): StoredArray | undefined =>
    file.arrays.findLast((array) => array.name === name);
  const name = named(variable) ? variable : variable.replace(/[.{(].*/s, '');
  const array = named(name);
  if (array) return descend(array, name || 'the array', variable.slice(name.length), refuse);
  const near = closestName(
    name,
    file.arrays.map((other) => other.name).filter((other) => other.length > 2),
  );
  const mend = named('')
    ? 'a .npy file has no names, so leave out "variable"'
    : near
      ? `did you mean ${describe(near)}?`
      : `name the one with ${wanted}`;
  throw refuse('missing-field', `there is no variable ${describe(name)}; ${mend}`);
}
