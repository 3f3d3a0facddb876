// The twins of ../../loops/entries.ts, with an entry's real and imaginary parts in the two lanes.
import { COMPLEX, type Int } from './lanes';
import { add, mul, read, splat, total, write } from './wide-lanes';

// @inline
function swapped(z: v128): v128 {
  return v128.shuffle<f64>(z, z, 1, 0);
}

/** j·z */
// @inline
export function timesJ(z: v128): v128 {
  return v128.xor(swapped(z), f64x2(-0.0, 0.0));
}

/** z times the entry at an address. */
// @inline
function timesEntry(z: v128, address: Int): v128 {
  return add(mul(z, v128.load64_splat(address)), mul(timesJ(z), v128.load64_splat(address, 8)));
}

// @inline
function conjugateDot(u: Int, v: Int, bytes: Int): v128 {
  let byReal = splat(0);
  let byImaginary = splat(0);
  for (let at = 0; at < bytes; at += COMPLEX) {
    byReal = add(byReal, mul(read(v + at), v128.load64_splat(u + at)));
    byImaginary = add(byImaginary, mul(read(v + at), v128.load64_splat(u + at, 8)));
  }
  return f64x2.sub(byReal, timesJ(byImaginary));
}

// @inline
export function overlap(u: Int, v: Int, bytes: Int): f64 {
  let sum = splat(0);
  for (let at = 0; at < bytes; at += COMPLEX) sum = add(sum, mul(read(u + at), read(v + at)));
  return total(sum);
}

// @inline
export function innerProduct(out: Int, u: Int, v: Int, bytes: Int): void {
  write(out, conjugateDot(u, v, bytes));
}

// @inline
export function addProjection(out: Int, weight: f64, along: Int, u: Int, v: Int, bytes: Int): f64 {
  const inner = conjugateDot(u, v, bytes);
  const factor = mul(inner, splat(weight));
  const turned = timesJ(factor);
  for (let at = 0; at < bytes; at += COMPLEX) {
    const byReal = mul(factor, v128.load64_splat(along + at));
    write(out + at, add(read(out + at), add(byReal, mul(turned, v128.load64_splat(along + at, 8)))));
  }
  return total(mul(inner, inner));
}

// @inline
export function scaleEntries(out: Int, factor: f64, u: Int, bytes: Int): void {
  for (let at = 0; at < bytes; at += COMPLEX) write(out + at, mul(splat(factor), read(u + at)));
}

// @inline
export function multiplyEntries(out: Int, u: Int, v: Int, bytes: Int): void {
  for (let at = 0; at < bytes; at += COMPLEX) write(out + at, timesEntry(read(u + at), v + at));
}

// @inline
export function addProducts(out: Int, u: Int, v: Int, bytes: Int): void {
  for (let at = 0; at < bytes; at += COMPLEX)
    write(out + at, add(read(out + at), timesEntry(read(u + at), v + at)));
}

// @inline
export function scaleAndAdd(a: f64, u: Int, b: f64, v: Int, bytes: Int): void {
  for (let at = 0; at < bytes; at += COMPLEX)
    write(u + at, add(mul(splat(a), read(u + at)), mul(splat(b), read(v + at))));
}

// @inline
export function combineEntries(out: Int, a: f64, u: Int, b: f64, v: Int, w: Int, bytes: Int): f64 {
  let sum = splat(0);
  for (let at = 0; at < bytes; at += COMPLEX) {
    const entry = add(mul(splat(a), read(u + at)), mul(splat(b), read(v + at)));
    write(out + at, entry);
    sum = add(sum, mul(entry, read(w + at)));
  }
  return total(sum);
}
