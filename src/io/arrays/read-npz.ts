// NPZ: a ZIP of .npy members, each a short header written as a Python literal, then the raw entries.
import { entryCount } from '../../problem/tensor.js';
import type { ZipMember } from './read-zip.js';
import {
  bytesAt,
  damaged,
  type Entries,
  NUMBER_READERS,
  printable,
  type StoredArray,
  viewOf,
  wholeArray,
} from './stored-array.js';

export const NPY_MAGIC = '\x93NUMPY';

/** Holds the header of any plain array; only record types have longer ones. */
const HEAD_BYTES = 2048;
const PART_OF_COMPLEX: Readonly<Record<string, string | undefined>> = { c8: 'f4', c16: 'f8' };

const PICKLE = {
  holds: 'pickled Python objects',
  mend: 'those are never evaluated, so save numpy.array(x.tolist(), dtype=complex) instead',
};
const TEXT = { holds: 'text', mend: 'name a numeric array' };
const RECORDS = { holds: 'records', mend: 'save each field as an array of its own' };

export function startsWith(bytes: Uint8Array, magic: string): boolean {
  return [...magic].every((letter, i) => bytes[i] === letter.charCodeAt(0));
}

export function readNpz(members: readonly ZipMember[]): StoredArray[] {
  return members.filter(({ name }) => name.endsWith('.npy') && !name.startsWith('__MACOSX/')).map(readMember);
}

/** A lone .npy file, whose one array has no name. */
export const readNpy = (bytes: Uint8Array): StoredArray =>
  readMember({
    name: '.npy',
    size: bytes.length,
    start: (length) => bytes.subarray(0, length),
    whole: () => bytes,
  });

function readMember(member: ZipMember): StoredArray {
  const name = member.name.slice(0, -'.npy'.length);
  const what = name === '' ? 'its array' : `array ${printable(name)}`;
  const head = member.start(HEAD_BYTES);
  const preamble = viewOf(bytesAt(head, 0, 12, what));
  if (!startsWith(head, NPY_MAGIC)) throw damaged(`${what} is not in NumPy's format`);
  const textStart = head[6] === 1 ? 10 : 12;
  const dataStart = textStart + (head[6] === 1 ? preamble.getUint16(8, true) : preamble.getUint32(8, true));
  const header = new TextDecoder().decode(head.subarray(textStart, dataStart));
  const field = (key: string, value: RegExp): string[] =>
    new RegExp(`['"]${key}['"]\\s*:\\s*${value.source}`).exec(header)?.slice(1) ?? [];

  if (field('descr', /(\[)/).length > 0) return { name, shape: [], ...RECORDS };
  const [byteOrder, type] = field('descr', /['"]([<>|=]?)([^'"]+)['"]/);
  const [fortranOrder] = field('fortran_order', /(True|False)/);
  const [lengths] = field('shape', /\(([\d\s,L]*)\)/);
  if (!type || !fortranOrder || lengths === undefined) throw damaged(`${what} has a bad header`);
  const shape = (lengths.match(/\d+/g) ?? []).map(Number);

  if (type[0] === 'O') return { name, shape, ...PICKLE };
  if (type[0] === 'U' || type[0] === 'S') return { name, shape, ...TEXT };
  const read = /^[a-z]\d+$/.test(type) ? NUMBER_READERS[PART_OF_COMPLEX[type] ?? type] : undefined;
  if (!read) return { name, shape, holds: `type ${printable(type)}`, mend: 'save x.astype(complex) instead' };

  const entries = (): Entries => {
    const size = Number(type.slice(1));
    if (member.size !== dataStart + entryCount(shape) * size)
      throw damaged(`${what} does not match its shape`);
    const view = viewOf(member.whole());
    const part =
      (offset: number): Entries['re'] =>
      (position) =>
        read(view, offset + position * size, byteOrder !== '>');
    return { re: part(dataStart), im: type[0] === 'c' ? part(dataStart + size / 2) : undefined };
  };
  return wholeArray({ name, shape }, fortranOrder === 'True', entries);
}
