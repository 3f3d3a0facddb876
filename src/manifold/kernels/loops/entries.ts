// The inner loops: algebra on runs of complex entries that span `bytes`. ../assembly/one-subcarrier has their twins.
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
  for (let at = 0; at < bytes; at += COMPLEX) {
    sum = add(sum, add(mul(read(u + at), read(v + at)), mul(readIm(u + at), readIm(v + at))));
  }
  return sum;
}

/** Writes uᴴv at `out`. */
// @inline
export function innerProduct(out: Int, u: Int, v: Int, bytes: Int): void {
  let re = splat(0);
  let im = splat(0);
  for (let at = 0; at < bytes; at += COMPLEX) {
    re = add(re, add(mul(read(u + at), read(v + at)), mul(readIm(u + at), readIm(v + at))));
    im = add(im, sub(mul(read(u + at), readIm(v + at)), mul(readIm(u + at), read(v + at))));
  }
  writeComplex(out, re, im);
}

/** Sets out += weight·along·(uᴴv), and returns |uᴴv|². */
// @inline
export function addProjection(out: Int, weight: Lanes, along: Int, u: Int, v: Int, bytes: Int): Lanes {
  let re = splat(0);
  let im = splat(0);
  for (let at = 0; at < bytes; at += COMPLEX) {
    re = add(re, add(mul(read(u + at), read(v + at)), mul(readIm(u + at), readIm(v + at))));
    im = add(im, sub(mul(read(u + at), readIm(v + at)), mul(readIm(u + at), read(v + at))));
  }
  const squared = add(mul(re, re), mul(im, im));
  re = mul(re, weight);
  im = mul(im, weight);
  for (let at = 0; at < bytes; at += COMPLEX) {
    const x = read(along + at);
    const y = readIm(along + at);
    writeComplex(
      out + at,
      add(read(out + at), sub(mul(x, re), mul(y, im))),
      add(readIm(out + at), add(mul(x, im), mul(y, re))),
    );
  }
  return squared;
}

/** out = factor·u */
// @inline
export function scaleEntries(out: Int, factor: Lanes, u: Int, bytes: Int): void {
  for (let at = 0; at < bytes; at += COMPLEX)
    writeComplex(out + at, mul(factor, read(u + at)), mul(factor, readIm(u + at)));
}

/** out = u·v, entry by entry. */
// @inline
export function multiplyEntries(out: Int, u: Int, v: Int, bytes: Int): void {
  for (let at = 0; at < bytes; at += COMPLEX) {
    const re = read(u + at);
    const im = readIm(u + at);
    const x = read(v + at);
    const y = readIm(v + at);
    writeComplex(out + at, sub(mul(re, x), mul(im, y)), add(mul(re, y), mul(im, x)));
  }
}

/** out += u·v, entry by entry. */
// @inline
export function addProducts(out: Int, u: Int, v: Int, bytes: Int): void {
  for (let at = 0; at < bytes; at += COMPLEX) {
    const re = read(u + at);
    const im = readIm(u + at);
    const x = read(v + at);
    const y = readIm(v + at);
    writeComplex(
      out + at,
      add(read(out + at), sub(mul(re, x), mul(im, y))),
      add(readIm(out + at), add(mul(re, y), mul(im, x))),
    );
  }
}

/** u = a·u + b·v */
// @inline
export function scaleAndAdd(a: number, u: Int, b: number, v: Int, bytes: Int): void {
  for (let at = 0; at < bytes; at += COMPLEX) {
    writeComplex(
      u + at,
      add(mul(splat(a), read(u + at)), mul(splat(b), read(v + at))),
      add(mul(splat(a), readIm(u + at)), mul(splat(b), readIm(v + at))),
    );
  }
}

/** Sets out = a·u + b·v, and returns Re outᴴw over all lanes. */
// @inline
export function combineEntries(out: Int, a: number, u: Int, b: number, v: Int, w: Int, bytes: Int): number {
  const uWeight = splat(a);
  const vWeight = splat(b);
  let sum = splat(0);
  for (let at = 0; at < bytes; at += COMPLEX) {
    const re = add(mul(uWeight, read(u + at)), mul(vWeight, read(v + at)));
    const im = add(mul(uWeight, readIm(u + at)), mul(vWeight, readIm(v + at)));
    writeComplex(out + at, re, im);
    sum = add(sum, add(mul(re, read(w + at)), mul(im, readIm(w + at))));
  }
  return total(sum);
}
