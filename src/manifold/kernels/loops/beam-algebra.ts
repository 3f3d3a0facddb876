// Algebra on short complex vectors that span `bytes`.
import { add, COMPLEX, type Int, type Lanes, mul, read, readIm, splat, sub, writeComplex } from './lanes.js';

/** Re uᴴv */
// @inline
export function overlap(u: Int, v: Int, bytes: Int): Lanes {
  let sum = splat(0);
  for (let at = 0; at < bytes; at += COMPLEX) {
    sum = add(sum, add(mul(read(u + at), read(v + at)), mul(readIm(u + at), readIm(v + at))));
  }
  return sum;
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
