import { InputError } from '../../input/error.js';
import { stridesOf } from './strides.js';

/** An array's entries, by their position in the file. They stay as bytes, since often only one trial is wanted. */
export interface Entries {
  readonly re: (position: number) => number;
  readonly im?: (position: number) => number;
}

/** Some of an array's entries: the first one's position, and how far apart they are along each axis that is not fixed. */
export interface Slice extends Entries {
  readonly first: number;
  readonly strides: readonly number[];
}

/** For each axis: the one index that is wanted, or nothing for all of them. */
export type Selection = readonly (number | undefined)[];

interface Named {
  readonly name: string;
  readonly shape: readonly number[];
}

/** Nothing past its header is read, or inflated, until a slice is taken. */
export interface NumericArray extends Named {
  slice(selection: Selection): Slice;
}

/** A struct array or a cell array. Its elements are counted in MATLAB's order, from 0. */
export interface Container {
  /** Absent for a cell array. */
  readonly fields?: readonly string[];
  member(element: number, field?: string): StoredArray;
}

export interface OtherArray extends Named {
  /** What it holds instead of numbers. */
  readonly holds: string;
  readonly mend: string;
  readonly open?: () => Container;
  readonly text?: () => string;
}

/** A variable of a MAT, NPZ or NPY file, or a part of one. That of an NPY file has an empty name. */
export type StoredArray = NumericArray | OtherArray;

export interface ArrayFile {
  readonly format: ArrayFormat;
  readonly arrays: readonly StoredArray[];
}

/** A file of named arrays: MATLAB's MAT file, or NumPy's NPZ. */
export type ArrayFormat = 'mat' | 'npz';

/** What can be written: ASCII text, a list of such texts, or a row-major array that is real without `im`. */
export type Writable =
  | string
  | { readonly texts: readonly string[] }
  | { readonly shape: readonly number[]; readonly re: ArrayLike<number>; readonly im?: ArrayLike<number> };

/** What MATLAB's other classes hold, by their names. */
export const MATLAB_CLASSES = {
  cell: { holds: 'a cell array', mend: 'name one of its cells, as in A{1}, or stack them all with A{:}' },
  struct: { holds: 'a struct', mend: 'name one of its fields, as in ch.G' },
  char: { holds: 'text', mend: 'name a numeric array' },
  sparse: { holds: 'a sparse matrix', mend: 'save full(x) instead' },
  object: { holds: 'an object', mend: 'save its numbers as a plain array, as in double(gather(x))' },
} as const;

/** An array whose entries are all at hand once `load` has run, which it does only once. */
export function wholeArray({ name, shape }: Named, columnMajor: boolean, load: () => Entries): NumericArray {
  const [entries, strides] = [once(load), stridesOf(shape, columnMajor)];
  const firstOf = (selection: Selection): number =>
    strides.reduce((sum, stride, axis) => sum + stride * (selection[axis] ?? 0), 0);
  return { name, shape, slice: (selection) => ({ ...entries(), first: firstOf(selection), strides }) };
}

/** MATLAB's `[]`. */
export const emptyArray = (name = ''): NumericArray =>
  wholeArray({ name, shape: [0, 0] }, true, () => ({ re: () => 0 }));

type NumberReader = (view: DataView, offset: number, littleEndian: boolean) => number;

/** Keyed by NumPy's codes, whose digit is the size in bytes. */
export const NUMBER_READERS: Readonly<Record<string, NumberReader | undefined>> = {
  f8: (view, at, little) => view.getFloat64(at, little),
  f4: (view, at, little) => view.getFloat32(at, little),
  i1: (view, at) => view.getInt8(at),
  u1: (view, at) => view.getUint8(at),
  i2: (view, at, little) => view.getInt16(at, little),
  u2: (view, at, little) => view.getUint16(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  u8: (view, at, little) => Number(view.getBigUint64(at, little)),
};

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function damaged(what: string, cause?: unknown): InputError {
  const detail = `the file is damaged or cut short (${what}); copy or save it again`;
  return new InputError('malformed-file', '', detail, { cause });
}

/** `length` bytes from `offset`, all of which must be there. */
export function bytesAt(bytes: Uint8Array, offset: number, length: number, what: string): Uint8Array {
  if (offset >= 0 && length >= 0 && offset + length <= bytes.length) {
    return bytes.subarray(offset, offset + length);
  }
  throw damaged(`${what} is incomplete`);
}

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  parts.reduce((offset, part) => (joined.set(part, offset), offset + part.length), 0);
  return joined;
}

export function once<T>(compute: () => T): () => T {
  let value: T | undefined;
  return () => (value ??= compute());
}

/** A name from a file, safe to print on a terminal. */
export function printable(name: string): string {
  return name.slice(0, 64).replace(/\p{C}/gu, '?');
}
