// Single-precision numbers for adjacent elements of the surface: one here, and four in ../assembly/single-lanes.ts.
import { floatMemory, type Int, readDouble, REAL, writeDouble } from './lanes.js';

export type Singles = number;

/** The elements in a vector. */
export const WIDTH: Int = 1;
/** The bytes of a complex entry: its real parts, then its imaginary parts. */
export const ENTRY: Int = 8;

export const readRe = (address: Int): Singles => floatMemory()[address >> 2];
export const readIm = (address: Int): Singles => floatMemory()[(address >> 2) + 1];
/** The same of the next entry. WebAssembly then needs no second address. */
export const readNextRe = (address: Int): Singles => readRe(address + ENTRY);
export const readNextIm = (address: Int): Singles => readIm(address + ENTRY);
export const readFloat = readRe;
export const writeFloat = (address: Int, value: number): void => void (floatMemory()[address >> 2] = value);

export function writeEntry(address: Int, re: Singles, im: Singles): void {
  writeFloat(address, re);
  writeFloat(address + 4, im);
}

/** Sets one lane of a double-precision entry to that of `base`, plus the sums over the elements. */
export function writeSums(address: Int, base: Int, re: Singles, im: Singles): void {
  writeDouble(address, readDouble(base) + re);
  writeDouble(address + REAL, readDouble(base + REAL) + im);
}

export { add, div, mul, splat, sqrt, sub } from './lanes.js';
