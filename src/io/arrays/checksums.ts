// fflate inflates without verifying, and a damaged channel file must not turn into wrong numbers.
import { once } from './stored-array.js';

const crcTable = once(() =>
  Int32Array.from({ length: 256 }, (_, byte) => {
    let remainder = byte;
    for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
    return remainder;
  }),
);

/** ZIP's checksum. */
export function crc32(bytes: Uint8Array): number {
  const table = crcTable();
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = table[(crc ^ bytes[i]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}

/** zlib's checksum. */
export function adler32(bytes: Uint8Array): number {
  const MODULUS = 65521;
  // Short enough that the sums stay below 2³¹ between reductions.
  const RUN = 2048;
  let [low, high] = [1, 0];
  for (let start = 0; start < bytes.length; start += RUN) {
    const end = Math.min(start + RUN, bytes.length);
    for (let i = start; i < end; i++) high += low += bytes[i];
    low %= MODULUS;
    high %= MODULUS;
  }
  return high * 2 ** 16 + low;
}
