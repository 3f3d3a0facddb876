import {
  add,
  COMPLEX,
  div,
  type Int,
  lane,
  LANES,
  type Lanes,
  mul,
  read,
  readIm,
  REAL,
  splat,
  sub,
  total,
  write,
  writeComplex,
  writeDouble,
} from './lanes.js';
import { endBlock, firstBlock } from './parts.js';
import { updateGrams } from './error-norms.js';
import { allowForError } from './errors.js';
import { product } from './product.js';
import { dispersionForm, ErrorModel, Field, field, LEAST_SINR, ownLeakAt } from './table.js';

/** A running product of 1 + γ is turned into a logarithm before it can overflow. */
const MAX_GROWTH = 1e100;

/** From the effective channels and the point's beams: the signals and the received powers. */
export function receive(point: Int): void {
  const K = field(Field.Users);
  const R = field(Field.Receivers);
  const G = field(Field.Groups);
  const width = field(Field.GroupWidth);
  const row = G * width * COMPLEX;
  const group = R * K * COMPLEX;
  const hasError = field(Field.ErrorModel) !== ErrorModel.None;
  if (hasError) updateGrams();
  for (let b = firstBlock(); b < endBlock(); b++) {
    const rows = field(Field.Effective) + b * R * row;
    const signals = field(Field.Signals) + b * G * group;
    for (let g = 0; g < G; g++) {
      const first = g * width * COMPLEX;
      product(
        R,
        K,
        width,
        rows + first,
        row,
        COMPLEX,
        point + b * K * row + first,
        COMPLEX,
        row,
        signals + g * group,
        K * COMPLEX,
        0,
        1,
      );
    }
    const powers = field(Field.Powers) + b * R * K * REAL;
    for (let path = 0; path < R * K; path++) {
      let power = splat(0);
      for (let at = signals + path * COMPLEX; at < signals + G * group; at += group) {
        power = add(power, add(mul(read(at), read(at)), mul(readIm(at), readIm(at))));
      }
      write(powers + path * REAL, power);
    }
    if (hasError) allowForError(point, b);
  }
}

/** From the received powers of all parts: the SINRs and each user's sums. */
export function sumUsers(): void {
  writeDouble(field(Field.GramsAreCurrent), 1);
  for (let k = 0; k < field(Field.Users); k++) sumUser(k);
}

function sumUser(k: Int): void {
  const K = field(Field.Users);
  const R = field(Field.Receivers);
  let nats = 0.0;
  // Π(1+γ) − 1, which needs one logarithm for many subcarriers and keeps a tiny γ exact.
  let growth = splat(0);
  let dispersion = splat(0);
  for (let b = 0; b < field(Field.Blocks); b++) {
    const powers = field(Field.Powers) + (b * R + k) * K * REAL;
    let interference = read(field(Field.Powers) + ownLeakAt(b, k));
    for (let j = 0; j < K; j++) if (j !== k) interference = add(interference, read(powers + j * REAL));
    const weight = read(field(Field.InterferenceWeights) + (b * K + k) * REAL);
    const disturbance = add(splat(1), mul(weight, interference));
    const signal = read(powers + k * REAL);
    const sinr = div(signal, disturbance);
    const inverseTotal = div(splat(1), add(signal, disturbance));
    writeComplex(field(Field.Sinr) + (b * K + k) * COMPLEX, sinr, inverseTotal);
    const share = mul(signal, inverseTotal);
    dispersion = add(dispersion, mul(share, sub(splat(2), mul(dispersionForm(), share))));
    growth = add(add(growth, sinr), mul(growth, sinr));
    if (total(growth) > MAX_GROWTH) {
      nats += logarithms(growth);
      growth = splat(0);
    }
  }
  writeDouble(field(Field.UserSums) + 16 * k, nats + logarithms(growth));
  writeDouble(field(Field.UserSums) + 16 * k + 8, total(dispersion));
}

/** −Σ ω·ln(γ/(1+γ)) at the point last received. */
export function barrier(): number {
  let sum = 0.0;
  for (let stream = 0; stream < field(Field.Blocks) * field(Field.Users); stream++) {
    const weights = read(field(Field.BarrierWeights) + stream * REAL);
    const inverses = div(splat(1), add(read(field(Field.Sinr) + stream * COMPLEX), splat(LEAST_SINR)));
    for (let i = 0; i < LANES; i++) {
      if (lane(weights, i) > 0) sum += lane(weights, i) * Math.log1p(lane(inverses, i));
    }
  }
  return sum;
}

function logarithms(growth: Lanes): number {
  let sum = 0.0;
  for (let i = 0; i < LANES; i++) sum += Math.log1p(lane(growth, i));
  return sum;
}
