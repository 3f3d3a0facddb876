// MAT level 5: a 128-byte header, then a tagged element for each variable, plain (-v6) or in a zlib stream (-v7).
import { entryCount } from '../../problem/tensor.js';
import { adler32 } from './checksums.js';
import { inflateStart, inflateWhole } from './inflate.js';
import { MAT } from './mat-codes.js';
import {
  bytesAt,
  type Container,
  damaged,
  emptyArray,
  type Entries,
  MATLAB_CLASSES,
  NUMBER_READERS,
  once,
  printable,
  type StoredArray,
  viewOf,
  wholeArray,
} from './stored-array.js';

/** Ample for a variable's flags, dimensions and name. */
const HEAD_BYTES = 2048;

/** MATLAB stores doubles that are whole numbers in the narrowest type that holds them. */
const STORAGE_TYPES = ['', 'i1', 'u1', 'i2', 'u2', 'i4', 'u4', 'f4', '', 'f8', '', '', 'i8', 'u8'];

interface Element {
  readonly type: number;
  readonly data: Uint8Array;
  /** Where the next element starts. */
  readonly end: number;
}

function elementAt(bytes: Uint8Array, offset: number, little: boolean, what: string): Element {
  const tag = viewOf(bytesAt(bytes, offset, 8, what));
  const word = tag.getUint32(0, little);
  // Up to four bytes of data may share the tag, which then has their count in its upper half.
  if (word >>> 16 > 4) throw damaged(`${what} has a bad tag`);
  if (word >>> 16 > 0) {
    return { type: word & 0xffff, data: bytesAt(bytes, offset + 4, word >>> 16, what), end: offset + 8 };
  }
  const length = tag.getUint32(4, little);
  const padded = word === MAT.compressed ? length : Math.ceil(length / 8) * 8;
  return { type: word, data: bytesAt(bytes, offset + 8, length, what), end: offset + 8 + padded };
}

export function readMat(bytes: Uint8Array, little: boolean): StoredArray[] {
  const arrays: StoredArray[] = [];
  for (let offset: number = MAT.headerBytes; offset < bytes.length;) {
    const { type, data, end } = elementAt(bytes, offset, little, `variable ${arrays.length + 1}`);
    if (type !== MAT.matrix && type !== MAT.compressed) throw damaged(`no variable starts at byte ${offset}`);
    if (data.length > 0) {
      arrays.push(
        type === MAT.matrix
          ? readVariable(data, data.length, () => data, little)
          : readCompressed(data, little),
      );
    }
    offset = end;
  }
  // MATLAB keeps its objects' contents in a last variable without a name.
  return arrays.filter(({ name }) => name !== '');
}

function readCompressed(stream: Uint8Array, little: boolean): StoredArray {
  const packed = bytesAt(stream, 2, stream.length - 6, 'a compressed variable');
  const start = inflateStart(packed, HEAD_BYTES);
  const length = viewOf(bytesAt(start, 0, 8, 'a compressed variable')).getUint32(4, little);
  const inflate = (what: string): Uint8Array => {
    const whole = inflateWhole(packed, 8 + length, what);
    if (adler32(whole) === viewOf(stream).getUint32(stream.length - 4)) return whole.subarray(8);
    throw damaged(`${what} fails its checksum`);
  };
  return readVariable(start.subarray(8), length, inflate, little);
}

function textOf({ type, data }: Element, little: boolean): string {
  const isWide = type === MAT.uint16 || type === MAT.utf16;
  return new TextDecoder(isWide ? (little ? 'utf-16le' : 'utf-16be') : 'utf-8').decode(data);
}

/** After a struct's field names, its members follow element by element, as a cell array's do. Each is a variable without a name. */
function readContainer(
  bytes: Uint8Array,
  isStruct: boolean,
  count: number,
  little: boolean,
  name: string,
): Container {
  const what = `variable ${printable(name)}`;
  let offset = 0;
  const next = (): Uint8Array => {
    const { data, end } = elementAt(bytes, offset, little, what);
    offset = end;
    return data;
  };
  const readFieldNames = (): string[] => {
    const width = viewOf(bytesAt(next(), 0, 4, what)).getUint32(0, little) || 1;
    const names = next();
    const nameAt = (i: number): string =>
      new TextDecoder().decode(names.subarray(i * width, (i + 1) * width)).split('\0')[0];
    return Array.from({ length: Math.floor(names.length / width) }, (_, i) => nameAt(i));
  };
  const fields = isStruct ? readFieldNames() : undefined;
  const perElement = fields?.length ?? 1;
  if (8 * count * perElement > bytes.length) throw damaged(`${what} is incomplete`);
  const members: (() => StoredArray)[] = [];
  return {
    fields,
    member(element, field = '') {
      const index = element * perElement + (fields?.indexOf(field) ?? 0);
      while (members.length <= index) {
        const data = next();
        members.push(
          once(
            data.length === 0 ? emptyArray : () => readVariable(data, data.length, () => data, little, name),
          ),
        );
      }
      return members[index]();
    },
  };
}

/** `within` names the variable that a member belongs to. */
function readVariable(
  head: Uint8Array,
  length: number,
  load: (what: string) => Uint8Array,
  little: boolean,
  within = '',
): StoredArray {
  const next = (offset: number): Element => elementAt(head, offset, little, "a variable's header");
  const flagsElement = next(0);
  const flags = viewOf(bytesAt(flagsElement.data, 0, 4, "a variable's header")).getUint32(0, little);
  const matlabClass = flags & 0xff;
  // An opaque object, such as a string or a table, has no dimensions before its name.
  const dimensions = matlabClass === MAT.opaqueClass ? undefined : next(flagsElement.end);
  const nameElement = next((dimensions ?? flagsElement).end);
  const name = new TextDecoder().decode(nameElement.data);
  const lengths = viewOf(dimensions?.data ?? new Uint8Array());
  const shape = Array.from({ length: lengths.byteLength >> 2 }, (_, i) => lengths.getUint32(4 * i, little));
  const what = `variable ${printable(name || within)}`;
  const rest = (): Uint8Array => load(what).subarray(nameElement.end);
  if (matlabClass === MAT.cellClass || matlabClass === MAT.structClass) {
    const isStruct = matlabClass === MAT.structClass;
    const open = once(() => readContainer(rest(), isStruct, entryCount(shape), little, name || within));
    return { name, shape, ...MATLAB_CLASSES[isStruct ? 'struct' : 'cell'], open };
  }
  if (matlabClass === MAT.charClass)
    return {
      name,
      shape,
      ...MATLAB_CLASSES.char,
      text: () => (shape.includes(0) ? '' : textOf(elementAt(rest(), 0, little, what), little)),
    };
  if (matlabClass < MAT.doubleClass || matlabClass > MAT.lastNumericClass)
    return { name, shape, ...MATLAB_CLASSES[matlabClass === MAT.sparseClass ? 'sparse' : 'object'] };

  const entries = (): Entries => {
    const count = entryCount(shape);
    if (length > nameElement.end + 2 * (8 + 8 * count)) throw damaged(`${what} is larger than its shape`);
    const body = load(what);
    const readPart = ({ type, data }: Element): Entries['re'] => {
      const code = STORAGE_TYPES[type];
      const [read, size] = [NUMBER_READERS[code], Number(code?.[1])];
      if (!read || data.length !== count * size) throw damaged(`${what} does not match its shape`);
      const view = viewOf(data);
      return (position) => read(view, position * size, little);
    };
    const real = elementAt(body, nameElement.end, little, what);
    if (!(flags & MAT.complexFlag)) return { re: readPart(real) };
    return { re: readPart(real), im: readPart(elementAt(body, real.end, little, what)) };
  };
  return wholeArray({ name, shape }, true, entries);
}
