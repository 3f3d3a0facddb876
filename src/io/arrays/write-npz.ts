import { zipSync } from 'fflate';
import { NPY_MAGIC } from './read-npz.js';
import { joinBytes, viewOf, type Writable } from './stored-array.js';

/** NumPy starts the entries on a multiple of this. */
const ALIGNMENT = 64;

function npy(type: string, shape: readonly number[], data: Uint8Array): Uint8Array {
  const lengths = shape.map((length) => `${length},`).join(' ');
  const fields = `{'descr': '<${type}', 'fortran_order': False, 'shape': (${lengths}), }`;
  const length = Math.ceil((fields.length + 11) / ALIGNMENT) * ALIGNMENT - 10;
  const header = `${NPY_MAGIC}${String.fromCharCode(1, 0, length & 0xff, length >> 8)}${fields.padEnd(length - 1)}\n`;
  return joinBytes([Uint8Array.from(header, (letter) => letter.charCodeAt(0)), data]);
}

function textMember(texts: readonly string[], shape: readonly number[]): Uint8Array {
  const width = texts.reduce((most, { length }) => Math.max(most, length), 1);
  const codePoints = new Uint8Array(4 * width * texts.length);
  texts.forEach((text, row) => {
    for (let i = 0; i < text.length; i++) codePoints[4 * (row * width + i)] = text.charCodeAt(i);
  });
  return npy(`U${width}`, shape, codePoints);
}

function member(value: Writable): Uint8Array {
  if (typeof value === 'string') return textMember([value], []);
  if ('texts' in value) return textMember(value.texts, [value.texts.length]);
  const { shape, re, im } = value;
  const size = im ? 16 : 8;
  const data = new Uint8Array(size * re.length);
  const view = viewOf(data);
  for (let i = 0; i < re.length; i++) {
    view.setFloat64(size * i, re[i], true);
    if (im) view.setFloat64(size * i + 8, im[i], true);
  }
  return npy(im ? 'c16' : 'f8', shape, data);
}

/** An uncompressed archive, as from `numpy.savez`. Its date is fixed, so equal arrays give equal bytes. */
export function writeNpz(variables: Readonly<Record<string, Writable>>): Uint8Array {
  const members = Object.entries(variables).map(([name, value]) => [`${name}.npy`, member(value)] as const);
  return zipSync(Object.fromEntries(members), { level: 0, mtime: new Date(1980, 0, 2) });
}
