import { Inflate } from 'fflate';
import { allocating } from '../../input/memory.js';
import { checkFileSize, FILE_LIMITS } from '../limits.js';
import { damaged } from './stored-array.js';

/** No DEFLATE stream grows by more than this. */
const MAX_RATIO = 1032;

/** Fills `target` from a raw DEFLATE stream, and returns how many bytes came out: more than fit if it stopped early. */
function inflateInto(packed: Uint8Array, target: Uint8Array): number {
  let produced = 0;
  const stream = new Inflate((chunk) => {
    if (produced < target.length) target.set(chunk.subarray(0, target.length - produced), produced);
    produced += chunk.length;
  });
  // Feeding small pieces bounds what a stream that lies about its size can take.
  const step = Math.min(2 ** 15, Math.max(512, target.length >> 4));
  try {
    for (let at = 0; at < packed.length && produced <= target.length; at += step) {
      stream.push(packed.subarray(at, at + step), at + step >= packed.length);
    }
  } catch (cause) {
    throw damaged('its compressed data cannot be inflated', cause);
  }
  return produced;
}

/** At most the first `length` bytes. */
export function inflateStart(packed: Uint8Array, length: number): Uint8Array {
  const start = new Uint8Array(length);
  return start.subarray(0, inflateInto(packed, start));
}

/** The whole stream, which must come to exactly `length` bytes. */
export function inflateWhole(packed: Uint8Array, length: number, what: string): Uint8Array {
  checkFileSize(length, FILE_LIMITS.arrayBytes, `once inflated, ${what}`);
  if (length > MAX_RATIO * packed.length) throw damaged(`${what} is incomplete`);
  const whole = allocating(() => new Uint8Array(length));
  const produced = inflateInto(packed, whole);
  if (produced === length) return whole;
  throw damaged(`${what} ${produced < length ? 'is incomplete' : 'inflates past its stated size'}`);
}
