import { MAT } from './mat-codes.js';
import { joinBytes, type Writable } from './stored-array.js';
import { forEachEntry, stridesOf } from './strides.js';

// Typed arrays are written as they lie in memory. So is the byte-order mark, which makes that right on any machine.
function element(type: number, contents: readonly ArrayBufferView[]): Uint8Array {
  const parts = contents.map(
    ({ buffer, byteOffset, byteLength }) => new Uint8Array(buffer, byteOffset, byteLength),
  );
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  return joinBytes([
    new Uint8Array(Uint32Array.of(type, length).buffer),
    ...parts,
    new Uint8Array(-length & 7),
  ]);
}

function matrix(name: string, flags: number, shape: readonly number[], parts: Uint8Array[]): Uint8Array {
  return element(MAT.matrix, [
    element(MAT.uint32, [Uint32Array.of(flags, 0)]),
    element(MAT.int32, [Int32Array.from([...shape, 1, 1].slice(0, Math.max(2, shape.length)))]),
    element(MAT.int8, [new TextEncoder().encode(name)]),
    ...parts,
  ]);
}

function variable(name: string, value: Writable): Uint8Array {
  if (typeof value === 'string') {
    const letters = Uint16Array.from(value, (letter) => letter.charCodeAt(0));
    return matrix(name, MAT.charClass, [1, letters.length], [element(MAT.uint16, [letters])]);
  }
  if ('texts' in value)
    return matrix(
      name,
      MAT.cellClass,
      [value.texts.length],
      value.texts.map((text) => variable('', text)),
    );
  const { shape, re, im } = value;
  const columnMajor = (part: ArrayLike<number>): Uint8Array => {
    const entries = new Float64Array(part.length);
    forEachEntry(shape, stridesOf(shape, true), 0, (index, position) => (entries[position] = part[index]));
    return element(MAT.double, [entries]);
  };
  return matrix(
    name,
    MAT.doubleClass | (im ? MAT.complexFlag : 0),
    shape,
    (im ? [re, im] : [re]).map(columnMajor),
  );
}

/** An uncompressed level 5 file, as from `save -v6`. Vectors become columns, and a list of texts a cell array. */
export function writeMat(variables: Readonly<Record<string, Writable>>): Uint8Array {
  return joinBytes([
    new TextEncoder().encode('MATLAB 5.0 MAT-file, written by irs-urllc'.padEnd(116)),
    new Uint8Array(8),
    new Uint8Array(Uint16Array.of(MAT.level5Version, MAT.endianMark).buffer),
    ...Object.entries(variables).map(([name, value]) => variable(name, value)),
  ]);
}
