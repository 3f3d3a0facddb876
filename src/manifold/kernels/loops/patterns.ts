// Algebra on patterns of phases: rows of single-precision entries that span `bytes`.
import { type Int, readDouble, REAL, writeDouble } from './lanes.js';
import {
  add,
  div,
  ENTRY,
  mul,
  readIm,
  readRe,
  splat,
  sqrt,
  sub,
  writeEntry,
  writeSums,
} from './single-lanes.js';

/** Writes uᴴv as one lane of the entry at `out`, and returns its squared magnitude. */
export function patternOverlap(out: Int, u: Int, v: Int, bytes: Int): number {
  let re = splat(0);
  let im = splat(0);
  for (const end = u + bytes; u < end; u += ENTRY, v += ENTRY) {
    re = add(re, add(mul(readRe(u), readRe(v)), mul(readIm(u), readIm(v))));
    im = add(im, sub(mul(readRe(u), readIm(v)), mul(readIm(u), readRe(v))));
  }
  writeDouble(out, 0);
  writeDouble(out + REAL, 0);
  writeSums(out, out, re, im);
  return readDouble(out) * readDouble(out) + readDouble(out + REAL) * readDouble(out + REAL);
}

/** out = kept·out + (re + j·im)·u */
// prettier-ignore
export function combinePatterns(out: Int, kept: number, re: number, im: number, u: Int, bytes: Int): void {
  const own = splat(kept), cos = splat(re), sin = splat(im);
  for (const end = u + bytes; u < end; u += ENTRY, out += ENTRY) {
    const x = readRe(u), y = readIm(u);
    writeEntry(
      out,
      add(mul(own, readRe(out)), sub(mul(cos, x), mul(sin, y))),
      add(mul(own, readIm(out)), add(mul(cos, y), mul(sin, x))),
    );
  }
}

/** out = u/|u|, entry by entry. Zeros stay zeros. */
export function normalisePattern(out: Int, u: Int, bytes: Int): void {
  for (const end = u + bytes; u < end; u += ENTRY, out += ENTRY) {
    const x = readRe(u);
    const y = readIm(u);
    const scale = div(splat(1), sqrt(add(add(mul(x, x), mul(y, y)), splat(1e-30))));
    writeEntry(out, mul(scale, x), mul(scale, y));
  }
}
