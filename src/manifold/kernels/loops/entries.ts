// The inner loops: algebra on runs of complex entries that span `bytes`. ../assembly/one-subcarrier has their twins.
// They step their addresses, which V8 compiles to faster code than a base plus an index.
import {
  add,
  COMPLEX,
  type Int,
  type Lanes,
  mul,
  read,
  readIm,
  splat,
  sub,
  total,
  writeComplex,
} from './lanes.js';

/** Re uᴴv */
// @inline
export function overlap(u: Int, v: Int, bytes: Int): Lanes {
  let sum = splat(0);
  for (const end = u + bytes; u < end; u += COMPLEX, v += COMPLEX) {
    sum = add(sum, add(mul(read(u), read(v)), mul(readIm(u), readIm(v))));
  }
  return sum;
}

/** Writes uᴴv at `out`. */
// @inline
export function innerProduct(out: Int, u: Int, v: Int, bytes: Int): void {
  let re = splat(0);
  let im = splat(0);
  for (const end = u + bytes; u < end; u += COMPLEX, v += COMPLEX) {
    re = add(re, add(mul(read(u), read(v)), mul(readIm(u), readIm(v))));
    im = add(im, sub(mul(read(u), readIm(v)), mul(readIm(u), read(v))));
  }
  writeComplex(out, re, im);
}

/** Sets out += weight·along·(uᴴv), and returns |uᴴv|². */
// @inline
export function addProjection(out: Int, weight: Lanes, along: Int, u: Int, v: Int, bytes: Int): Lanes {
  let re = splat(0);
  let im = splat(0);
  for (const end = u + bytes; u < end; u += COMPLEX, v += COMPLEX) {
    re = add(re, add(mul(read(u), read(v)), mul(readIm(u), readIm(v))));
    im = add(im, sub(mul(read(u), readIm(v)), mul(readIm(u), read(v))));
  }
  const squared = add(mul(re, re), mul(im, im));
  re = mul(re, weight);
  im = mul(im, weight);
  for (const end = along + bytes; along < end; along += COMPLEX, out += COMPLEX) {
    const x = read(along);
    const y = readIm(along);
    writeComplex(
      out,
      add(read(out), sub(mul(x, re), mul(y, im))),
      add(readIm(out), add(mul(x, im), mul(y, re))),
    );
  }
  return squared;
}

/** out = factor·u */
// @inline
export function scaleEntries(out: Int, factor: Lanes, u: Int, bytes: Int): void {
  for (const end = out + bytes; out < end; out += COMPLEX, u += COMPLEX)
    writeComplex(out, mul(factor, read(u)), mul(factor, readIm(u)));
}

/** out = u·v, entry by entry. */
// @inline
export function multiplyEntries(out: Int, u: Int, v: Int, bytes: Int): void {
  for (const end = u + bytes; u < end; u += COMPLEX, v += COMPLEX, out += COMPLEX) {
    const re = read(u);
    const im = readIm(u);
    const x = read(v);
    const y = readIm(v);
    writeComplex(out, sub(mul(re, x), mul(im, y)), add(mul(re, y), mul(im, x)));
  }
}

/** out += u·v, entry by entry. */
// @inline
export function addProducts(out: Int, u: Int, v: Int, bytes: Int): void {
  for (const end = u + bytes; u < end; u += COMPLEX, v += COMPLEX, out += COMPLEX) {
    const re = read(u);
    const im = readIm(u);
    const x = read(v);
    const y = readIm(v);
    writeComplex(
      out,
      add(read(out), sub(mul(re, x), mul(im, y))),
      add(readIm(out), add(mul(re, y), mul(im, x))),
    );
  }
}

/** u = a·u + b·v */
// @inline
export function scaleAndAdd(a: number, u: Int, b: number, v: Int, bytes: Int): void {
  for (const end = u + bytes; u < end; u += COMPLEX, v += COMPLEX) {
    writeComplex(
      u,
      add(mul(splat(a), read(u)), mul(splat(b), read(v))),
      add(mul(splat(a), readIm(u)), mul(splat(b), readIm(v))),
    );
  }
}

/** Sets out = a·u + b·v, and returns Re outᴴw over all lanes. */
// @inline
export function combineEntries(out: Int, a: number, u: Int, b: number, v: Int, w: Int, bytes: Int): number {
  const uWeight = splat(a);
  const vWeight = splat(b);
  let sum = splat(0);
  for (const end = u + bytes; u < end; u += COMPLEX, v += COMPLEX, out += COMPLEX, w += COMPLEX) {
    const re = add(mul(uWeight, read(u)), mul(vWeight, read(v)));
    const im = add(mul(uWeight, readIm(u)), mul(vWeight, readIm(v)));
    writeComplex(out, re, im);
    sum = add(sum, add(mul(re, read(w)), mul(im, readIm(w))));
  }
  return total(sum);
}
