// With one subcarrier an entry is two adjacent doubles, as in ../../loops/lanes.ts, which says what each of these does.
// The inner loops in this folder then hold an entry's real and imaginary parts in the two lanes of a vector.
// The build compiles this folder in the place of ../../loops, so `./wide-lanes` is that folder's, or rather its twin.
export type Int = i32;
export type Lanes = f64;

export const LANES: Int = 1;
export const REAL: Int = 8;
export const COMPLEX: Int = 16;

export { readDouble, readDouble as read, readInt, writeDouble, writeDouble as write } from './wide-lanes';

export function readIm(address: Int): Lanes {
  return load<f64>(address, 8);
}
export function writeComplex(address: Int, re: Lanes, im: Lanes): void {
  // One store, since a vector cannot be read quickly from two that are still on their way.
  v128.store(address, f64x2.replace_lane(f64x2.splat(re), 1, im));
}
export function splat(value: f64): Lanes {
  return value;
}
export { splat as total };
export function lane(value: Lanes, index: Int): f64 {
  return index === 0 ? value : 0;
}
export function add(a: Lanes, b: Lanes): Lanes {
  return a + b;
}
export function sub(a: Lanes, b: Lanes): Lanes {
  return a - b;
}
export function mul(a: Lanes, b: Lanes): Lanes {
  return a * b;
}
export function div(a: Lanes, b: Lanes): Lanes {
  return a / b;
}
export function min(a: Lanes, b: Lanes): Lanes {
  return b < a ? b : a;
}
export function max(a: Lanes, b: Lanes): Lanes {
  return a < b ? b : a;
}
export function sqrt(a: Lanes): Lanes {
  return Math.sqrt(a);
}
export function ifAbove(a: Lanes, b: Lanes, then: Lanes, otherwise: Lanes): Lanes {
  return a > b ? then : otherwise;
}
