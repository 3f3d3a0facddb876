// Arrays for values that no caller sees. Small ones share a buffer, since one of its own takes long to make and to free.
import { allocating } from '../input/memory.js';
import { type ComplexTensor, entryCount } from './tensor.js';

const SHARED_DOUBLES = 2 ** 13;

let buffer = new ArrayBuffer(0);
let usedBytes = 0;

/** `count` zeros. No two calls give the same memory. */
export function scratchDoubles(count: number): Float64Array {
  if (2 * count > SHARED_DOUBLES) return allocating(() => new Float64Array(count));
  if (usedBytes + 8 * count > buffer.byteLength)
    [buffer, usedBytes] = [new ArrayBuffer(8 * SHARED_DOUBLES), 0];
  const doubles = new Float64Array(buffer, usedBytes, count);
  usedBytes += 8 * count;
  return doubles;
}

export function scratchTensor(shape: readonly number[]): ComplexTensor {
  const count = entryCount(shape);
  return { shape, re: scratchDoubles(count), im: scratchDoubles(count) };
}
