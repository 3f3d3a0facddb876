// The kernels in this folder are written once, in the part of TypeScript that AssemblyScript shares.
// As JavaScript they run on these plain lanes; as WebAssembly, on the SIMD lanes of ../assembly/lanes.ts.

/** A count, or an address in bytes. */
export type Int = number;
/** One real number for each subcarrier of a block. */
export type Lanes = number;

/** Subcarriers in a block. */
export const LANES: Int = 1;
/** The bytes of a real entry, and of a complex one: its real lanes, then its imaginary lanes. */
export const REAL: Int = 8;
export const COMPLEX: Int = 16;

let doubles: Float64Array;
let integers: Int32Array;
let floats: Float32Array;

export function useMemory(f64: Float64Array, i32: Int32Array): void {
  if (f64 !== doubles) floats = new Float32Array(f64.buffer);
  doubles = f64;
  integers = i32;
}

export const floatMemory = (): Float32Array => floats;
export const readInt = (address: Int): Int => integers[address >> 2];
export const readDouble = (address: Int): number => doubles[address >> 3];
export const writeDouble = (address: Int, value: number): void => void (doubles[address >> 3] = value);
/** A real entry, or the real part of a complex one. */
export const read = readDouble;
export const readIm = (address: Int): Lanes => doubles[(address >> 3) + 1];
export const write = writeDouble;

export function writeComplex(address: Int, re: Lanes, im: Lanes): void {
  doubles[address >> 3] = re;
  doubles[(address >> 3) + 1] = im;
}

/** The same number in every lane. */
export const splat = (value: number): Lanes => value;
export const lane: (value: Lanes, index: Int) => number = (value) => value;
/** The sum over the lanes. */
export const total = (value: Lanes): number => value;
export const add = (a: Lanes, b: Lanes): Lanes => a + b;
export const sub = (a: Lanes, b: Lanes): Lanes => a - b;
export const mul = (a: Lanes, b: Lanes): Lanes => a * b;
export const div = (a: Lanes, b: Lanes): Lanes => a / b;
export const min = (a: Lanes, b: Lanes): Lanes => (b < a ? b : a);
export const max = (a: Lanes, b: Lanes): Lanes => (a < b ? b : a);
export const nearest = (a: Lanes): Lanes => Math.round(a);
export const sqrt = (a: Lanes): Lanes => Math.sqrt(a);
export const ifAbove = (a: Lanes, b: Lanes, then: Lanes, otherwise: Lanes): Lanes =>
  a > b ? then : otherwise;
