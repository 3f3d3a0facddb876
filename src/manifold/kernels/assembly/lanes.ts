// Two subcarriers at a time, on WebAssembly SIMD. ../loops/lanes.ts is the plain twin, and says what each does.
export type Int = i32;
export type Lanes = v128;

export const LANES: Int = 2;
export const REAL: Int = 16;
export const COMPLEX: Int = 32;

export function readInt(address: Int): Int {
  return load<i32>(address);
}
export function readDouble(address: Int): f64 {
  return load<f64>(address);
}
export function writeDouble(address: Int, value: f64): void {
  store<f64>(address, value);
}
export function read(address: Int): Lanes {
  return v128.load(address);
}
export function readIm(address: Int): Lanes {
  return v128.load(address, 16);
}
export function write(address: Int, value: Lanes): void {
  v128.store(address, value);
}
export function writeComplex(address: Int, re: Lanes, im: Lanes): void {
  v128.store(address, re);
  v128.store(address, im, 16);
}
export function splat(value: f64): Lanes {
  return f64x2.splat(value);
}
export function lane(value: Lanes, index: Int): f64 {
  return index === 0 ? f64x2.extract_lane(value, 0) : f64x2.extract_lane(value, 1);
}
export function total(value: Lanes): f64 {
  return f64x2.extract_lane(value, 0) + f64x2.extract_lane(value, 1);
}
export function add(a: Lanes, b: Lanes): Lanes {
  return f64x2.add(a, b);
}
export function sub(a: Lanes, b: Lanes): Lanes {
  return f64x2.sub(a, b);
}
export function mul(a: Lanes, b: Lanes): Lanes {
  return f64x2.mul(a, b);
}
export function div(a: Lanes, b: Lanes): Lanes {
  return f64x2.div(a, b);
}
export function min(a: Lanes, b: Lanes): Lanes {
  return f64x2.pmin(a, b);
}
export function max(a: Lanes, b: Lanes): Lanes {
  return f64x2.pmax(a, b);
}
export function nearest(a: Lanes): Lanes {
  return f64x2.nearest(a);
}
export function sqrt(a: Lanes): Lanes {
  return f64x2.sqrt(a);
}
export function ifAbove(a: Lanes, b: Lanes, then: Lanes, otherwise: Lanes): Lanes {
  return v128.bitselect(then, otherwise, f64x2.gt(a, b));
}
