import {
  add,
  COMPLEX,
  div,
  type Int,
  mul,
  read,
  readDouble,
  readIm,
  REAL,
  splat,
  sub,
  write,
  writeComplex,
} from './lanes.js';
import { endBlock, firstBlock, scratch } from './parts.js';
import { addNormGradient } from './error-norms.js';
import { priceError } from './errors.js';
import { product } from './product.js';
import { dispersionForm, ErrorModel, Field, field, LEAST_SINR, ownLeakAt } from './table.js';

/** The Lagrangian's gradient in the beams at the point last received. */
export function differentiate(point: Int, gradient: Int): void {
  const K = field(Field.Users);
  const R = field(Field.Receivers);
  const G = field(Field.Groups);
  const width = field(Field.GroupWidth);
  const adjoints = scratch(Field.Scratch);
  const row = G * width * COMPLEX;
  const span = K * COMPLEX;
  for (let b = firstBlock(); b < endBlock(); b++) {
    setPowerSlopes(b);
    const slopes = field(Field.PowerSlopes) + b * R * K * REAL;
    for (let g = 0; g < G; g++) {
      // The Lagrangian changes by Re Σ adjoint·dy, with adjoint = 2·slope·conj y.
      const signals = field(Field.Signals) + (b * G + g) * R * span;
      for (let path = 0; path < R * K; path++) {
        const slope = read(slopes + path * REAL);
        const at = signals + path * COMPLEX;
        writeComplex(
          adjoints + path * COMPLEX,
          mul(mul(slope, splat(2)), read(at)),
          mul(mul(slope, splat(-2)), readIm(at)),
        );
      }
      const first = g * width * COMPLEX;
      const beams = b * K * row + first;
      product(
        K,
        width,
        R,
        adjoints,
        COMPLEX,
        span,
        field(Field.Effective) + b * R * row + first,
        row,
        COMPLEX,
        gradient + beams,
        row,
        0,
        -1,
      );
    }
    if (field(Field.ErrorModel) !== ErrorModel.None) addNormGradient(point, gradient, b);
  }
}

/** Sets only the Lagrangian's slope in each received power, at the point last received. */
export function priceStreams(): void {
  for (let b = firstBlock(); b < endBlock(); b++) setPowerSlopes(b);
}

function setPowerSlopes(b: Int): void {
  const K = field(Field.Users);
  const R = field(Field.Receivers);
  const prices = field(Field.PowerPrices) + b * R * K * REAL;
  const slopes = field(Field.PowerSlopes) + b * R * K * REAL;
  const hasError = field(Field.ErrorModel) !== ErrorModel.None;
  for (let k = 0; k < K; k++) {
    const at = field(Field.Sinr) + (b * K + k) * COMPLEX;
    const share = mul(read(field(Field.Powers) + ((b * R + k) * K + k) * REAL), readIm(at));
    // dV/d ln(1+γ) = 2·(1 − c·s)·(1 − s)
    const spread = mul(sub(splat(1), mul(dispersionForm(), share)), sub(splat(1), share));
    const weight = readDouble(field(Field.UserPrices) + 16 * k);
    const dispersionCost = readDouble(field(Field.UserPrices) + 16 * k + 8);
    const stream = (b * K + k) * REAL;
    const barrier = div(read(field(Field.BarrierWeights) + stream), add(read(at), splat(LEAST_SINR)));
    const perNat = sub(add(splat(weight), barrier), mul(splat(2 * weight * dispersionCost), spread));
    const perSignal = mul(readIm(at), perNat);
    const perInterference = mul(mul(perSignal, read(at)), read(field(Field.InterferenceWeights) + stream));
    for (let path = k * K * REAL; path < (k + 1) * K * REAL; path += REAL) {
      write(slopes + path, add(read(prices + path), perInterference));
    }
    const own = (k * K + k) * REAL;
    write(slopes + own, sub(read(prices + own), perSignal));
    if (!hasError) continue;
    const leak = ownLeakAt(b, k);
    write(field(Field.PowerSlopes) + leak, add(read(field(Field.PowerPrices) + leak), perInterference));
  }
  if (hasError) priceError(b);
  for (let path = K * K * REAL; path < R * K * REAL; path += REAL) write(slopes + path, read(prices + path));
}
