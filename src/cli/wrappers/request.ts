// The options that a wrapper saves: JSON bytes from Python, and from MATLAB the values themselves, which keeps every digit.
import { InputError } from '../../input/error.js';
import { isRecord } from '../../input/fields.js';
import type { ArrayFile, NumericArray, StoredArray } from '../../io/arrays/stored-array.js';
import { forEachEntry } from '../../io/arrays/strides.js';
import { isBlank, parseJson } from '../../io/json.js';
import { type ComplexTensor, entryCount, zeroTensor } from '../../problem/tensor.js';
import { toNestedArrays } from '../../problem/tensor-views.js';

/** The fields that are arrays of this many axes, however many MATLAB has left them. */
const RANKS: Readonly<Record<string, number | undefined>> = { direct: 3, reflected: 2, matrix: 2 };

function wholeTensor(array: NumericArray): ComplexTensor {
  const { re, im, first, strides } = array.slice([]);
  const tensor = zeroTensor(array.shape);
  forEachEntry(array.shape, strides, first, (index, position) => {
    tensor.re[index] = re(position);
    tensor.im[index] = im?.(position) ?? 0;
  });
  return tensor;
}

function valueOf(array: StoredArray, path: string): unknown {
  const count = entryCount(array.shape);
  if (!('holds' in array)) {
    if (count === 0) return undefined;
    const rank = RANKS[path.slice(path.lastIndexOf('.') + 1)];
    const isVector = !rank && array.shape.includes(count);
    const padded = [...array.shape, 1].slice(0, Math.max(array.shape.length, rank ?? 0));
    const tensor = { ...wholeTensor(array), shape: isVector ? (count === 1 ? [] : [count]) : padded };
    const { re, im } = toNestedArrays(tensor);
    return tensor.im.some((part) => part !== 0) ? { re, im } : re;
  }
  if (array.text) return array.text();
  const container = array.open?.();
  if (!container)
    throw new InputError(
      'invalid-value',
      path,
      `holds ${array.holds}; give numbers, text, cells and structs`,
    );
  const { fields } = container;
  const elements = Array.from({ length: count }, (_, element) =>
    fields
      ? Object.fromEntries(
          fields.map((field) => [field, valueOf(container.member(element, field), `${path}.${field}`)]),
        )
      : valueOf(container.member(element), `${path}{${element + 1}}`),
  );
  return fields && count === 1 ? elements[0] : elements;
}

function fromPairs(given: unknown[]): Record<string, unknown> {
  if (given.length === 1 && isRecord(given[0])) return given[0];
  const names = given.filter((_, index) => index % 2 === 0);
  if (given.length % 2 === 0 && names.every((name) => typeof name === 'string'))
    return Object.fromEntries(names.map((name, index) => [name, given[2 * index + 1]]));
  throw new InputError(
    'invalid-value',
    'options',
    "must be pairs of a name and a value; write them as in 'minBits', 160",
  );
}

export function optionsIn({ format, arrays }: ArrayFile): Record<string, unknown> {
  const stored = arrays.find(({ name }) => name === 'options') as StoredArray;
  const options =
    format === 'mat'
      ? fromPairs(valueOf(stored, 'options') as unknown[])
      : (parseJson(Uint8Array.from(wholeTensor(stored as NumericArray).re)) as Record<string, unknown>);
  return Object.fromEntries(
    Object.entries(options).filter(([, value]) => value !== undefined && !isBlank(value)),
  );
}
