import { COMPLEX, type Int, LANES, readDouble, REAL, writeDouble } from './lanes.js';
import { Field, field } from './table.js';

/** Multiplying by this and subtracting keeps 26 bits of a double, as `unitFree` does. */
const SPLITTER = 134217729.0;

/**
 * Scales the [count, rows, width] entries in `Staging`, whose imaginary parts begin `imOffset` bytes on, and puts them
 * in the lanes of subcarriers `first` onward. There, rows are `rowBytes` apart from `to` on, and blocks `blockBytes`.
 * Each row's energy is added to its sum at `energies`.
 */
// prettier-ignore
export function loadRows(
  first: Int, count: Int, rows: Int, width: Int, imOffset: Int,
  to: Int, rowBytes: Int, blockBytes: Int,
  reScale: number, imScale: number, rounded: boolean, energies: Int,
): void {
  let from = field(Field.Staging);
  for (let l = first; l < first + count; l++) {
    const lane = l & (LANES - 1);
    let row = to + ((l - lane) >> (LANES - 1)) * blockBytes + 8 * lane;
    for (let sum = energies; sum < energies + 8 * rows; sum += 8, row += rowBytes) {
      let energy = 0.0;
      for (let at = row; at < row + width * COMPLEX; at += COMPLEX, from += 8) {
        let x = readDouble(from) * reScale, y = readDouble(from + imOffset) * imScale;
        if (rounded) {
          x = SPLITTER * x - (SPLITTER * x - x);
          y = SPLITTER * y - (SPLITTER * y - y);
        }
        writeDouble(at, x);
        writeDouble(at + REAL, y);
        energy += x * x + y * y;
      }
      writeDouble(sum, readDouble(sum) + energy);
    }
  }
}
