import { InputError } from '../../input/error.js';
import { formatShape } from '../../problem/tensor.js';

/** An array's entries, by their position in the file. They stay as bytes, since often only one trial is wanted. */
export interface Entries {
  readonly re: (position: number) => number;
  readonly im?: (position: number) => number;
}

/** A variable of a MAT or NPZ file. Nothing past its header is read, or inflated, until `entries` is called. */
export type StoredArray = { readonly name: string; readonly shape: readonly number[] } & (
  | { readonly columnMajor: boolean; readonly entries: () => Entries }
  | { /** What it holds instead of numbers. */ readonly holds: string; readonly mend: string }
);

export interface ArrayFile {
  readonly format: ArrayFormat;
  readonly arrays: readonly StoredArray[];
}

/** A file of named arrays: MATLAB's level 5 MAT file, or NumPy's NPZ. */
export type ArrayFormat = 'mat' | 'npz';

/** What can be written: ASCII text, or a row-major array that is real without `im`. */
export type Writable = string | { shape: readonly number[]; re: ArrayLike<number>; im?: ArrayLike<number> };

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

export function listArrays({ arrays }: ArrayFile): string {
  const MOST_LISTED = 30;
  const listed = arrays
    .slice(0, MOST_LISTED)
    .map(
      (array) =>
        `${printable(array.name)} ${'holds' in array ? `(${array.holds})` : formatShape(array.shape)}`,
    );
  if (arrays.length > MOST_LISTED) listed.push(`${arrays.length - MOST_LISTED} more`);
  return `The file holds ${listed.join(', ') || 'no arrays'}`;
}
