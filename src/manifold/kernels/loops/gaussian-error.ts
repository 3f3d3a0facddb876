// Stream j leaks σ_g²·Σ‖w‖² + σ_h²·Σ‖u‖² to user k. It joins that stream's interference, or k's own leak if j = k.
import { add, COMPLEX, type Int, mul, read, readDouble, REAL, splat, write } from './lanes.js';
import { Field, field, ownLeakAt, sideOf } from './table.js';

/** Where user k's count of stream j's leak is, in `Powers` and in the arrays like it. */
// @inline
function leakAt(b: Int, k: Int, j: Int): Int {
  return j === k ? ownLeakAt(b, k) : ((b * field(Field.Receivers) + k) * field(Field.Users) + j) * REAL;
}

/** Adds the leaks to block b's received powers. */
export function addLeaks(b: Int): void {
  const K = field(Field.Users);
  const Q = field(Field.Stations);
  const G = field(Field.Groups);
  const S = field(Field.ErrorSides);
  for (let j = 0; j < K; j++) {
    let sent = splat(0);
    for (let q = 0; q < Q; q++)
      sent = add(sent, read(field(Field.SentPowers) + ((b * K + j) * Q + q) * COMPLEX));
    for (let k = 0; k < K; k++) {
      const direct = readDouble(field(Field.ErrorSizes) + 16 * k);
      const irsToUser = readDouble(field(Field.ErrorSizes) + 16 * k + 8);
      const powers = field(Field.ReflectedPowers) + ((b * S + sideOf(k)) * K + j) * G * COMPLEX;
      let reflected = splat(0);
      for (let g = 0; S > 0 && g < G; g++) reflected = add(reflected, read(powers + g * COMPLEX));
      const leak = add(mul(splat(direct * direct), sent), mul(splat(irsToUser * irsToUser), reflected));
      const at = field(Field.Powers) + leakAt(b, k, j);
      write(at, j === k ? leak : add(read(at), leak));
    }
  }
}

/** Sets the slopes in block b's norms, from those in its received powers. */
export function differentiateLeaks(b: Int): void {
  const K = field(Field.Users);
  const Q = field(Field.Stations);
  const G = field(Field.Groups);
  const S = field(Field.ErrorSides);
  for (let j = 0; j < K; j++) {
    let perSent = splat(0);
    let perReflected = splat(0);
    let perTransmitted = splat(0);
    for (let k = 0; k < K; k++) {
      const direct = readDouble(field(Field.ErrorSizes) + 16 * k);
      const irsToUser = readDouble(field(Field.ErrorSizes) + 16 * k + 8);
      const slope = read(field(Field.PowerSlopes) + leakAt(b, k, j));
      const part = mul(slope, splat(irsToUser * irsToUser));
      perSent = add(perSent, mul(slope, splat(direct * direct)));
      if (sideOf(k) === 0) perReflected = add(perReflected, part);
      else perTransmitted = add(perTransmitted, part);
    }
    for (let q = 0; q < Q; q++)
      write(field(Field.SentPowers) + ((b * K + j) * Q + q) * COMPLEX + REAL, perSent);
    for (let side = 0; side < S; side++) {
      const slopes = field(Field.ReflectedPowers) + ((b * S + side) * K + j) * G * COMPLEX + REAL;
      for (let g = 0; g < G; g++) write(slopes + g * COMPLEX, side === 0 ? perReflected : perTransmitted);
    }
  }
}
