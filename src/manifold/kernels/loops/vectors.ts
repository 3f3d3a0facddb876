// Algebra on whole points. A point's length is a multiple of two real entries.
import {
  add,
  COMPLEX,
  type Int,
  mul,
  read,
  readDouble,
  readIm,
  splat,
  total,
  writeComplex,
  writeDouble,
} from './lanes.js';
import { Field, field } from './table.js';

/** u·v */
export function dot(u: Int, v: Int): number {
  return rowDot(u, v, field(Field.PointBytes));
}

/** u·v over this many bytes, a multiple of COMPLEX. */
// @inline
export function rowDot(u: Int, v: Int, bytes: Int): number {
  let even = splat(0);
  let odd = splat(0);
  for (let at = 0; at < bytes; at += COMPLEX) {
    even = add(even, mul(read(u + at), read(v + at)));
    odd = add(odd, mul(readIm(u + at), readIm(v + at)));
  }
  return total(add(even, odd));
}

/** Sets out = a·u + b·v, and returns out·w. */
export function combine(out: Int, a: number, u: Int, b: number, v: Int, w: Int): number {
  const bytes = field(Field.PointBytes);
  const uWeight = splat(a);
  const vWeight = splat(b);
  let even = splat(0);
  let odd = splat(0);
  for (let at = 0; at < bytes; at += COMPLEX) {
    const first = add(mul(uWeight, read(u + at)), mul(vWeight, read(v + at)));
    const second = add(mul(uWeight, readIm(u + at)), mul(vWeight, readIm(v + at)));
    writeComplex(out + at, first, second);
    even = add(even, mul(first, read(w + at)));
    odd = add(odd, mul(second, readIm(w + at)));
  }
  return total(add(even, odd));
}

/** u·v over station q's beams and slack. */
export function stationDot(q: Int, u: Int, v: Int): number {
  const bytes = field(Field.Antennas) * COMPLEX;
  const row = field(Field.Stations) * bytes;
  const end = field(Field.SlackOffset);
  let even = splat(0);
  let odd = splat(0);
  for (let beam = q * bytes; beam < end; beam += row) {
    for (let at = beam; at < beam + bytes; at += COMPLEX) {
      even = add(even, mul(read(u + at), read(v + at)));
      odd = add(odd, mul(readIm(u + at), readIm(v + at)));
    }
  }
  return total(add(even, odd)) + readDouble(u + end + 8 * q) * readDouble(v + end + 8 * q);
}

/** u = a·u + b·v over station q's beams and slack. */
export function stationCombine(q: Int, a: number, u: Int, b: number, v: Int): void {
  const bytes = field(Field.Antennas) * COMPLEX;
  const row = field(Field.Stations) * bytes;
  const end = field(Field.SlackOffset);
  const uWeight = splat(a);
  const vWeight = splat(b);
  for (let beam = q * bytes; beam < end; beam += row) {
    for (let at = beam; at < beam + bytes; at += COMPLEX) {
      writeComplex(
        u + at,
        add(mul(uWeight, read(u + at)), mul(vWeight, read(v + at))),
        add(mul(uWeight, readIm(u + at)), mul(vWeight, readIm(v + at))),
      );
    }
  }
  writeDouble(u + end + 8 * q, a * readDouble(u + end + 8 * q) + b * readDouble(v + end + 8 * q));
}
