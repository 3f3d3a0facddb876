// MAT v7.3: an HDF5 file. Each array is a dataset with its axes reversed, each struct a group, and each cell a reference.
import { InputError } from '../../input/error.js';
import { allocating, memoryError } from '../../input/memory.js';
import { entryCount } from '../../problem/tensor.js';
import { checkFileSize, FILE_LIMITS } from '../limits.js';
import type { Hdf5Node } from './hdf5.js';
import {
  type Container,
  damaged,
  emptyArray,
  type Entries,
  MATLAB_CLASSES,
  NUMBER_READERS,
  type NumericArray,
  once,
  printable,
  type Selection,
  type Slice,
  type StoredArray,
  viewOf,
  wholeArray,
} from './stored-array.js';
import { stridesOf } from './strides.js';

/** HDF5's classes of type. */
const [INTEGER, FLOAT, REFERENCE] = [0, 1, 7];
/** A large array goes through the library's own memory in blocks of about this many bytes. */
const BLOCK_BYTES = 2 ** 26;
const NUMERIC_CLASS = /^(double|single|logical|u?int\d+)$/;

type Data = NonNullable<Hdf5Node['data']>;

let library: typeof import('./hdf5.js') | undefined;
const forWantOfLibrary = new WeakSet<object>();

/**
 * Loads the HDF5 library, which takes about a tenth of a second. After that, MAT v7.3 files are read like any other.
 * The command and `runStudy` call it when they meet one.
 */
export async function enableMat73(): Promise<void> {
  try {
    library ??= await import('./hdf5.js');
  } catch (cause) {
    const mend =
      "allow WebAssembly and its memory, or load the file in MATLAB and run save('file.mat', '-v7')";
    throw new InputError('unsupported', '', `the reader of MAT v7.3 files cannot start; ${mend}`, { cause });
  }
}

/** Runs `work`, and once more with the library loaded if it met a MAT v7.3 file. */
export async function withMat73<T>(work: () => T): Promise<T> {
  try {
    return work();
  } catch (error) {
    let cause = error;
    while (cause instanceof Error && !forWantOfLibrary.has(cause)) cause = cause.cause;
    if (!(cause instanceof Error)) throw error;
  }
  await enableMat73();
  return work();
}

/** The library's own errors all mean a damaged file, or too little memory. */
function guarded<T>(what: string, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    const error = memoryError(cause);
    throw error instanceof InputError ? error : damaged(`${what} cannot be read`, cause);
  }
}

function entriesIn(bytes: Uint8Array, type: Data['type']): Entries | undefined {
  const view = viewOf(bytes);
  const parts = (type.compound_type?.members ?? [{ ...type, offset: 0 }]).map(
    ({ type: kind, size, signed, littleEndian, offset }) => {
      const read =
        NUMBER_READERS[`${kind === FLOAT ? 'f' : kind !== INTEGER ? '' : signed ? 'i' : 'u'}${size}`];
      return read && ((position: number): number => read(view, offset + position * type.size, littleEndian));
    },
  );
  const [re, im] = type.compound_type?.members[0].name.startsWith('i') ? parts.reverse() : parts;
  return re && parts.length <= 2 && !parts.includes(undefined) ? { re, im } : undefined;
}

function readSelection(data: Data, selection: Selection, what: string): Uint8Array {
  const wanted = data.shape.map((_, axis, { length }) => selection[length - 1 - axis]);
  const offset = wanted.map((index) => index ?? 0);
  const count = data.shape.map((length, axis) => (wanted[axis] === undefined ? length : 1));
  const rowBytes = entryCount(count.slice(1)) * data.type.size;
  checkFileSize(count[0] * rowBytes, FILE_LIMITS.arrayBytes, `once inflated, ${what}`);
  const chunk = data.type.chunks?.[0] ?? 1;
  const rows = chunk * Math.ceil(BLOCK_BYTES / rowBytes / chunk);
  if (rows >= count[0]) return guarded(what, () => data.read(offset, count));
  const bytes = allocating(() => new Uint8Array(count[0] * rowBytes));
  for (let row = 0; row < count[0]; row += rows)
    bytes.set(
      guarded(what, () => data.read(offset.with(0, row), count.with(0, Math.min(rows, count[0] - row)))),
      row * rowBytes,
    );
  return bytes;
}

/** One trial is cut out of the file. For a second, the whole is read, since each cut would inflate the same chunks. */
function numericArray(name: string, shape: readonly number[], data: Data): NumericArray {
  const what = `variable ${printable(name)}`;
  const load = (selection: Selection): Entries =>
    entriesIn(readSelection(data, selection, what), data.type) as Entries;
  const whole = wholeArray({ name, shape }, true, () => load([]));
  const fits = entryCount(shape) * data.type.size <= FILE_LIMITS.arrayBytes;
  let cuts = 0;
  const cut = (selection: Selection): Slice => {
    const strides = stridesOf(
      shape.map((length, axis) => (selection[axis] === undefined ? length : 1)),
      true,
    );
    return { ...load(selection), first: 0, strides };
  };
  return {
    name,
    shape,
    slice: (selection) => (cuts++ > 0 && fits ? whole.slice(selection) : cut(selection)),
  };
}

/** Remembers each member, so that its entries are read once. */
function containerOf(
  name: string,
  fields: readonly string[] | undefined,
  find: (element: number, field: string) => Hdf5Node | undefined,
): Container {
  const known = new Map<string, StoredArray>();
  return {
    fields,
    member(element, field = '') {
      const key = `${element}.${field}`;
      const member =
        known.get(key) ?? guarded(`variable ${printable(name)}`, () => arrayOf(name, find(element, field)));
      known.set(key, member);
      return member;
    },
  };
}

function structOf(name: string, { names, get }: NonNullable<Hdf5Node['members']>): StoredArray {
  // In an array of structs each field is a list of references, and has no class of its own.
  const first = names.length > 0 ? get(names[0]) : undefined;
  const list =
    first?.data?.type.type === REFERENCE && first.attribute('MATLAB_class') === undefined
      ? first.data
      : undefined;
  const targets = new Map(names.map((field) => [field, once(() => get(field)?.data?.targets())]));
  const find = (element: number, field: string): Hdf5Node | undefined =>
    list ? targets.get(field)?.()?.(element) : get(field);
  return {
    name,
    shape: list?.shape.toReversed() ?? [1, 1],
    ...MATLAB_CLASSES.struct,
    open: once(() => containerOf(name, names, find)),
  };
}

function arrayOf(name: string, node: Hdf5Node | undefined): StoredArray {
  const [kind, data] = [
    String(node?.attribute('MATLAB_class') ?? (node?.members ? 'struct' : 'double')),
    node?.data,
  ];
  const shape = data?.shape.toReversed() ?? [];
  if (node?.attribute('MATLAB_empty')) return emptyArray(name);
  if (node?.attribute('MATLAB_sparse') !== undefined) return { name, shape, ...MATLAB_CLASSES.sparse };
  if (node?.members && kind === 'struct') return structOf(name, node.members);
  if (data?.type.type === REFERENCE) {
    const targets = once(data.targets);
    return {
      name,
      shape,
      ...MATLAB_CLASSES.cell,
      open: once(() => containerOf(name, undefined, (element) => targets()(element))),
    };
  }
  const isNumeric =
    data && shape.length > 0 && NUMERIC_CLASS.test(kind) && entriesIn(new Uint8Array(), data.type);
  if (isNumeric) return numericArray(name, shape, data);
  return { name, shape, ...(kind === 'char' ? MATLAB_CLASSES.char : MATLAB_CLASSES.object) };
}

export function readMat73(bytes: Uint8Array): StoredArray[] {
  if (!library) {
    const mend =
      "call await enableMat73() from irs-urllc/io first, or load it in MATLAB and run save('file.mat', '-v7')";
    const error = new InputError(
      'unsupported',
      '',
      `the file is a MAT v7.3 file, whose reader is not loaded; ${mend}`,
    );
    forWantOfLibrary.add(error);
    throw error;
  }
  const { openHdf5 } = library;
  return guarded('its HDF5 content', () => {
    const { members } = openHdf5(bytes);
    // MATLAB keeps the contents of cells and objects in groups whose names begin with #.
    return (members?.names ?? [])
      .filter((name) => !name.startsWith('#'))
      .map((name) => arrayOf(name, members?.get(name)));
  });
}
