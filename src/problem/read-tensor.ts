import { InputError } from '../input/error.js';
import { isList, readList, readNumber, readObject, wholeNumber, wrongValue } from '../input/fields.js';
import { checkLimit, LIMITS } from './limits.js';
import {
  type ComplexTensor,
  entryCount,
  formatShape,
  type MatrixLike,
  sameShape,
  zeroTensor,
} from './tensor.js';

const MAX_AXES = 8;

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;
const isMatrix = (value: unknown): value is MatrixLike => isObject(value) && typeof value.get === 'function';
const isFlat = (value: unknown): value is Record<string, unknown> => isObject(value) && 'shape' in value;

/** The shape of a tensor in any accepted form, found without copying it. */
export function givenShape(value: unknown, path: string): number[] {
  return isFlat(value)
    ? readList(value.shape, `${path}.shape`, (length, at) => readNumber(length, at, wholeNumber(1)))
    : nestedShape(value);
}

/** The same, if it has the `axes` that are wanted. */
export function tensorShape(value: unknown, path: string, axes: readonly string[]): number[] {
  if (value === undefined) throw wrongValue(value, path, `a complex array of shape ${formatShape(axes)}`);
  const shape = givenShape(value, path);
  if (shape.length === axes.length && !shape.includes(0)) return shape;
  const detail = `has shape ${formatShape(shape)}; give it the ${axes.length} axes ${formatShape(axes)}, none empty`;
  throw new InputError('shape-mismatch', path, detail);
}

function nestedShape(value: unknown): number[] {
  const shape: number[] = [];
  let first = value;
  for (let depth = 0; depth < MAX_AXES && isObject(first); depth++) {
    if (isMatrix(first)) return [...shape, first.rows, first.columns];
    if (isList(first)) shape.push(first.length);
    first = isList(first) ? first[0] : first.re;
  }
  return shape;
}

/** A checked copy of a tensor in any accepted form. */
export function readTensor(value: unknown, path: string, axes: readonly string[]): ComplexTensor {
  const shape = tensorShape(value, path, axes);
  checkLimit(entryCount(shape), LIMITS.channelEntries, 'entries', path);
  if (isFlat(value)) return readFlat(value, path, shape);
  const tensor = zeroTensor(shape);
  copyNested(value, path, shape, 0, tensor.re, tensor.im);
  return tensor;
}

/** Refuses a tensor of another shape than `wanted`, which maps each axis's name to its length. */
export function checkShape(value: unknown, path: string, wanted: Record<string, number>): void {
  const [axes, lengths] = [Object.keys(wanted), Object.values(wanted)];
  const shape = tensorShape(value, path, axes);
  if (sameShape(shape, lengths)) return;
  const need = `${formatShape(axes)} = ${formatShape(lengths)}`;
  throw new InputError(
    'shape-mismatch',
    path,
    `has shape ${formatShape(shape)}, but the channels call for ${need}`,
  );
}

function readFlat(value: unknown, path: string, shape: number[]): ComplexTensor {
  const { re, im } = readObject(value, path, ['shape', 're', 'im']);
  const count = entryCount(shape);
  const entries = (part: unknown, at: string): ArrayLike<unknown> => {
    const list = typeof part === 'number' ? [part] : part;
    if (!isList(list)) throw wrongValue(part, at, `a flat array of ${count} numbers`);
    if (list.length === count) return list;
    const detail = `has ${list.length} entries, but ${path}.shape ${formatShape(shape)} calls for ${count}`;
    throw new InputError('shape-mismatch', at, `${detail}; give them flat, in row-major order`);
  };
  const real = entries(re, `${path}.re`);
  const imaginary = im === undefined ? [] : entries(im, `${path}.im`);
  const tensor = zeroTensor(shape);
  copyFinite(real, `${path}.re`, tensor.re);
  copyFinite(imaginary, `${path}.im`, tensor.im);
  return tensor;
}

function copyFinite(source: ArrayLike<unknown>, path: string, target: Float64Array): void {
  for (let i = 0; i < source.length; i++) {
    const entry = source[i];
    target[i] = Number.isFinite(entry) ? (entry as number) : readNumber(entry, `${path}[${i}]`);
  }
}

/** Copies to `re` from `offset` on. `im` is absent once inside one half of a pair. */
function copyNested(
  value: unknown,
  path: string,
  shape: readonly number[],
  offset: number,
  re: Float64Array,
  im?: Float64Array,
): void {
  if (isMatrix(value)) {
    const row = (r: number): number[] => Array.from({ length: value.columns }, (_, c) => value.get(r, c));
    const rows = Array.from({ length: value.rows }, (_, r) => row(r));
    copyNested(rows, path, shape, offset, re);
  } else if (im && isObject(value) && 're' in value) {
    readObject(value, path, ['re', 'im']);
    copyNested(value.re, `${path}.re`, shape, offset, re);
    if (value.im !== undefined) copyNested(value.im, `${path}.im`, shape, offset, im);
  } else if (shape.length === 0) {
    re[offset] = readNumber(value, path);
  } else if (isList(value) && value.length === shape[0]) {
    const inner = shape.slice(1);
    const stride = entryCount(inner);
    for (let i = 0; i < value.length; i++)
      copyNested(value[i], `${path}[${i}]`, inner, offset + i * stride, re, im);
  } else {
    const detail = `has shape ${formatShape(nestedShape(value))}, but the first entry has ${formatShape(shape)}`;
    throw new InputError('shape-mismatch', path, `${detail}; make every row the same length`);
  }
}
