// Four elements at a time, in single precision. ../loops/single-lanes.ts is the plain twin, and says what each does.
import { type Int, REAL } from './lanes';

export type Singles = v128;

export const WIDTH: Int = 4;
export const ENTRY: Int = 32;

export function readRe(address: Int): Singles {
  return v128.load(address);
}
export function readIm(address: Int): Singles {
  return v128.load(address, 16);
}
export function readNextRe(address: Int): Singles {
  return v128.load(address, 32);
}
export function readNextIm(address: Int): Singles {
  return v128.load(address, 48);
}
export function readFloat(address: Int): f64 {
  return <f64>load<f32>(address);
}
export function writeFloat(address: Int, value: f64): void {
  store<f32>(address, <f32>value);
}
export function writeEntry(address: Int, re: Singles, im: Singles): void {
  v128.store(address, re);
  v128.store(address, im, 16);
}
// @inline
export function writeSums(address: Int, base: Int, re: Singles, im: Singles): void {
  const halves = add(f32x4.shuffle(re, im, 0, 4, 1, 5), f32x4.shuffle(re, im, 2, 6, 3, 7));
  const sums = f64x2.promote_low_f32x4(add(halves, f32x4.shuffle(halves, halves, 2, 3, 2, 3)));
  store<f64>(address, load<f64>(base) + f64x2.extract_lane(sums, 0));
  store<f64>(address, load<f64>(base, REAL) + f64x2.extract_lane(sums, 1), REAL);
}
export function splat(value: f64): Singles {
  return f32x4.splat(<f32>value);
}
export function add(a: Singles, b: Singles): Singles {
  return f32x4.add(a, b);
}
export function sub(a: Singles, b: Singles): Singles {
  return f32x4.sub(a, b);
}
export function mul(a: Singles, b: Singles): Singles {
  return f32x4.mul(a, b);
}
export function div(a: Singles, b: Singles): Singles {
  return f32x4.div(a, b);
}
export function sqrt(a: Singles): Singles {
  return f32x4.sqrt(a);
}
