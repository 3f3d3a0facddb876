// Each amplitude |y| is in doubt by d = ρ_g·Σ‖w‖ + ρ_h·‖u‖. A user's own becomes max(0, |y| − d), and the others |y| + d.
//
// The best beams often sit on a kink, where |y| = 0 or where one of several stations sends nothing. So below η·d, |y| is
// replaced by the parabola that touches it there, and a station's ‖w‖² grows by η² times that of its whole group.
// Both only lower the SINRs, and vanish with the smoothing η.
import {
  add,
  COMPLEX,
  div,
  type Int,
  type Lanes,
  max,
  min,
  mul,
  read,
  readDouble,
  readIm,
  REAL,
  splat,
  sqrt,
  sub,
  write,
  writeComplex,
} from './lanes.js';
import { scratch } from './parts.js';
import { Field, field, sideOf, TINY } from './table.js';

/** The root of {@link TINY}. */
const LEAST_AMPLITUDE = 1e-140;

/** What the smoothing adds to each ‖w‖² of a stream whose `SentPowers` begin here. */
// @inline
function addedPower(sent: Int): Lanes {
  let sum = splat(0);
  if (field(Field.Groups) === field(Field.Stations)) return sum;
  for (let q = 0; q < field(Field.Stations); q++) sum = add(sum, read(sent + q * COMPLEX));
  const smoothing = readDouble(field(Field.Smoothing));
  return mul(sum, splat(smoothing * smoothing));
}

/** Replaces block b's received powers at the users by their worst cases, and each y by y·∂power/∂|y|². */
export function boundPowers(b: Int): void {
  const K = field(Field.Users);
  const R = field(Field.Receivers);
  const Q = field(Field.Stations);
  const G = field(Field.Groups);
  const S = field(Field.ErrorSides);
  const smoothing = splat(readDouble(field(Field.Smoothing)));
  const powers = field(Field.Powers) + b * R * K * REAL;
  for (let path = 0; path < K * K; path++) write(powers + path * REAL, splat(0));
  for (let j = 0; j < K; j++) {
    const sent = field(Field.SentPowers) + (b * K + j) * Q * COMPLEX;
    const added = addedPower(sent);
    for (let g = 0; g < G; g++) {
      let norm = splat(0);
      for (let q = g; q <= g + Q - G; q++) norm = add(norm, sqrt(add(read(sent + q * COMPLEX), added)));
      const reflections = field(Field.ReflectedPowers) + ((b * S * K + j) * G + g) * COMPLEX;
      const reflected = S > 0 ? sqrt(read(reflections)) : splat(0);
      const transmitted = S > 1 ? sqrt(read(reflections + K * G * COMPLEX)) : reflected;
      for (let k = 0, path = j; k < K; k++, path += K) {
        const sizes = field(Field.ErrorSizes) + 16 * k;
        const doubt = add(
          mul(splat(readDouble(sizes)), norm),
          mul(splat(readDouble(sizes + 8)), sideOf(k) === 0 ? reflected : transmitted),
        );
        const y = field(Field.Signals) + ((b * G + g) * R * K + path) * COMPLEX;
        const size = sqrt(add(mul(read(y), read(y)), mul(readIm(y), readIm(y))));
        const knee = max(k === j ? splat(0) : mul(smoothing, doubt), splat(LEAST_AMPLITUDE));
        const outer = max(size, knee);
        const inverse = div(splat(1), outer);
        let amplitude = max(sub(size, doubt), splat(0));
        let perDoubt = splat(-2);
        if (k !== j) {
          const ratio = min(mul(size, inverse), splat(1));
          amplitude = add(mul(add(outer, mul(size, ratio)), splat(0.5)), doubt);
          perDoubt = add(splat(2), mul(smoothing, sub(splat(1), mul(ratio, ratio))));
        }
        const factor = mul(amplitude, inverse);
        write(powers + path * REAL, add(read(powers + path * REAL), mul(amplitude, amplitude)));
        writeComplex(y, mul(read(y), factor), mul(readIm(y), factor));
        writeComplex(
          field(Field.PathSlopes) + ((b * G + g) * K * K + path) * COMPLEX,
          factor,
          mul(perDoubt, amplitude),
        );
      }
    }
  }
}

/** d√x/dx */
// @inline
function rootSlope(x: Lanes): Lanes {
  return div(splat(0.5), sqrt(max(x, splat(TINY))));
}

/** Sets the slopes in block b's norms, from those in its received powers. */
export function differentiateDoubts(b: Int): void {
  const K = field(Field.Users);
  const Q = field(Field.Stations);
  const G = field(Field.Groups);
  const S = field(Field.ErrorSides);
  const smoothing = G === Q ? 0.0 : readDouble(field(Field.Smoothing));
  const slopes = field(Field.PowerSlopes) + b * field(Field.Receivers) * K * REAL;
  for (let j = 0; j < K; j++) {
    const sent = field(Field.SentPowers) + (b * K + j) * Q * COMPLEX;
    const added = addedPower(sent);
    for (let g = 0; g < G; g++) {
      let perNorm = splat(0);
      let perReflected = splat(0);
      let perTransmitted = splat(0);
      for (let k = 0, path = j; k < K; k++, path += K) {
        const perDoubt = readIm(field(Field.PathSlopes) + ((b * G + g) * K * K + path) * COMPLEX);
        const slope = mul(read(slopes + path * REAL), perDoubt);
        const part = mul(slope, splat(readDouble(field(Field.ErrorSizes) + 16 * k + 8)));
        perNorm = add(perNorm, mul(slope, splat(readDouble(field(Field.ErrorSizes) + 16 * k))));
        if (sideOf(k) === 0) perReflected = add(perReflected, part);
        else perTransmitted = add(perTransmitted, part);
      }
      let shared = splat(0);
      for (let at = sent + g * COMPLEX; at <= sent + (g + Q - G) * COMPLEX; at += COMPLEX) {
        write(at + REAL, mul(perNorm, rootSlope(add(read(at), added))));
        shared = add(shared, mul(readIm(at), splat(smoothing * smoothing)));
      }
      for (let at = sent; G < Q && at < sent + Q * COMPLEX; at += COMPLEX)
        write(at + REAL, add(readIm(at), shared));
      for (let side = 0; side < S; side++) {
        const at = field(Field.ReflectedPowers) + (((b * S + side) * K + j) * G + g) * COMPLEX;
        write(at + REAL, mul(side === 0 ? perReflected : perTransmitted, rootSlope(read(at))));
      }
    }
  }
}

/** Sets block b's `LeakFactors`: the most by which a kink steepens the leak of any beam that carries power. */
export function priceKinks(b: Int): void {
  const K = field(Field.Users);
  const Q = field(Field.Stations);
  const G = field(Field.Groups);
  const powers = scratch(Field.ErrorScratch);
  for (let g = 0; g < G; g++) {
    for (let j = 0; j < K; j++) {
      let power = splat(0);
      for (let q = g; q <= g + Q - G; q++) {
        power = add(power, read(field(Field.SentPowers) + ((b * K + j) * Q + q) * COMPLEX));
      }
      write(powers + j * REAL, power);
    }
    for (let k = 0; k < K; k++) {
      const factors = field(Field.PathSlopes) + ((b * G + g) * K + k) * K * COMPLEX;
      let strongest = splat(TINY);
      let most = splat(0);
      for (let j = 0; j < K; j++) if (j !== k) strongest = max(strongest, read(powers + j * REAL));
      strongest = mul(strongest, splat(0.1));
      for (let j = 0; j < K; j++) {
        if (j !== k)
          most = max(most, mul(read(factors + j * COMPLEX), min(read(powers + j * REAL), strongest)));
      }
      write(field(Field.LeakFactors) + ((b * G + g) * K + k) * REAL, max(div(most, strongest), splat(1)));
    }
  }
}
