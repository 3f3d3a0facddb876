// Stream j's beam meets the curvature Pⱼ = Λ + Σᵣ βᵣ·aᵣᴴaᵣ: the price of its power, and of its leak to each other
// receiver r. With B the same sum over every receiver, rank-one updates give
//   B⁻¹ = Λ⁻¹ − Σᵣ cᵣ·uᵣuᵣᴴ  and  Pⱼ⁻¹ = B⁻¹ + eⱼ·tⱼtⱼᴴ, where tⱼ = B⁻¹·aⱼᴴ.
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
  sub,
  total,
  write,
  writeComplex,
} from './lanes.js';
import { Field, field } from './table.js';

/** Past this ratio of curvatures, rounding would swamp the updates. */
const MAX_CONDITION = 1e9;

/** out += weight·u·(uᴴv), over `bytes`. */
function addProjection(out: Int, weight: Lanes, u: Int, v: Int, bytes: Int): void {
  let re = splat(0);
  let im = splat(0);
  for (let at = 0; at < bytes; at += COMPLEX) {
    re = add(re, add(mul(read(u + at), read(v + at)), mul(readIm(u + at), readIm(v + at))));
    im = add(im, sub(mul(read(u + at), readIm(v + at)), mul(readIm(u + at), read(v + at))));
  }
  re = mul(re, weight);
  im = mul(im, weight);
  for (let at = 0; at < bytes; at += COMPLEX) {
    const uRe = read(u + at);
    const uIm = readIm(u + at);
    writeComplex(
      out + at,
      add(read(out + at), sub(mul(uRe, re), mul(uIm, im))),
      add(readIm(out + at), add(mul(uRe, im), mul(uIm, re))),
    );
  }
}

/** Re uᴴv, over `bytes`. */
function overlap(u: Int, v: Int, bytes: Int): Lanes {
  let sum = splat(0);
  for (let at = 0; at < bytes; at += COMPLEX) {
    sum = add(sum, add(mul(read(u + at), read(v + at)), mul(readIm(u + at), readIm(v + at))));
  }
  return sum;
}

/** Prepares {@link precondition} at the point last differentiated. */
export function factor(): void {
  const R = field(Field.Receivers);
  const N = field(Field.Antennas);
  const T = field(Field.Stations) * N;
  const conjugates = field(Field.RowScratch);
  for (let b = 0; b < field(Field.Blocks); b++) {
    const rows = field(Field.Rows) + b * R * T * COMPLEX;
    const responses = field(Field.Responses) + b * R * T * COMPLEX;
    for (let q = 0; q < field(Field.Stations); q++) {
      const price = splat(readDouble(field(Field.StationPrices) + 8 * q));
      for (let t = q * N; t < (q + 1) * N; t++) {
        const inverse = div(splat(1), add(price, read(field(Field.AntennaPrices) + (b * T + t) * REAL)));
        write(field(Field.InversePrices) + (b * T + t) * REAL, inverse);
        for (let at = t * COMPLEX; at < R * T * COMPLEX; at += T * COMPLEX) {
          const im = sub(splat(0), readIm(rows + at));
          writeComplex(conjugates + at, read(rows + at), im);
          writeComplex(responses + at, mul(read(rows + at), inverse), mul(im, inverse));
        }
      }
    }
    for (let g = 0; g < field(Field.Groups); g++) factorGroup(b, g);
  }
}

function factorGroup(b: Int, g: Int): void {
  const K = field(Field.Users);
  const R = field(Field.Receivers);
  const G = field(Field.Groups);
  const bytes = field(Field.GroupWidth) * COMPLEX;
  const row = G * bytes;
  const conjugates = field(Field.RowScratch) + g * bytes;
  const updates = field(Field.Updates) + b * R * row + g * bytes;
  const responses = field(Field.Responses) + b * R * row + g * bytes;
  const weights = field(Field.UpdateWeights) + (b * G + g) * R * COMPLEX;
  const slopes = field(Field.PowerSlopes) + b * R * K * REAL;
  for (let r = 0; r < R; r++) {
    const u = updates + r * row;
    for (let at = 0; at < bytes; at += REAL) write(u + at, read(responses + r * row + at));
    const gain = max(overlap(conjugates + r * row, u, bytes), splat(1e-200));
    let leakPrice = splat(0);
    for (let j = 0; j < K; j++) if (j !== r) leakPrice = max(leakPrice, read(slopes + (r * K + j) * REAL));
    leakPrice = min(leakPrice, div(splat(MAX_CONDITION), gain));
    const weight = div(leakPrice, sub(splat(-1), mul(leakPrice, gain)));
    writeComplex(weights + r * COMPLEX, weight, leakPrice);
    for (let j = 0; j < R; j++) addProjection(responses + j * row, weight, u, conjugates + j * row, bytes);
  }
  for (let j = 0; j < K; j++) {
    const gain = max(overlap(conjugates + j * row, responses + j * row, bytes), splat(0));
    const leakPrice = readIm(weights + j * COMPLEX);
    const spare = max(sub(splat(1), mul(leakPrice, gain)), splat(1 / MAX_CONDITION));
    writeComplex(field(Field.PricedGains) + ((b * G + g) * K + j) * COMPLEX, div(gain, spare), gain);
    // A stream's own signal is no leak; there the curvature is that of the logarithm, slope·(γ−1)/(γ+1).
    const sinr = read(field(Field.Sinr) + (b * K + j) * COMPLEX);
    const worth = max(sub(splat(0), read(slopes + (j * K + j) * REAL)), splat(0));
    const own = div(mul(worth, max(sub(sinr, splat(1)), splat(0))), add(sinr, splat(1)));
    write(weights + j * COMPLEX + REAL, div(sub(leakPrice, own), add(spare, mul(own, gain))));
  }
}

/** out = Pⱼ⁻¹·v for every beam. The rest of `out` is left as it is. */
export function precondition(out: Int, v: Int): void {
  const K = field(Field.Users);
  const R = field(Field.Receivers);
  const G = field(Field.Groups);
  const T = G * field(Field.GroupWidth);
  const bytes = field(Field.GroupWidth) * COMPLEX;
  const row = T * COMPLEX;
  for (let b = 0; b < field(Field.Blocks); b++) {
    const inverses = field(Field.InversePrices) + b * T * REAL;
    const updates = field(Field.Updates) + b * R * row;
    for (let j = 0; j < K; j++) {
      const beam = (b * K + j) * row;
      for (let t = 0; t < T; t++) {
        const inverse = read(inverses + t * REAL);
        const at = beam + t * COMPLEX;
        writeComplex(out + at, mul(read(v + at), inverse), mul(readIm(v + at), inverse));
      }
      for (let g = 0; g < G; g++) {
        const weights = field(Field.UpdateWeights) + (b * G + g) * R * COMPLEX;
        const at = beam + g * bytes;
        for (let r = 0; r < R; r++) {
          addProjection(out + at, read(weights + r * COMPLEX), updates + r * row + g * bytes, v + at, bytes);
        }
        const response = field(Field.Responses) + (b * R + j) * row + g * bytes;
        addProjection(out + at, readIm(weights + j * COMPLEX), response, v + at, bytes);
      }
    }
  }
}

/** About Σₘ of the curvature in θₘ that comes from the price of leaks, at the point last differentiated. */
export function leakStiffness(point: Int): number {
  const K = field(Field.Users);
  const R = field(Field.Receivers);
  const Q = field(Field.Stations);
  const bytes = field(Field.Antennas) * COMPLEX;
  const couplings = field(Field.Couplings);
  let sum = splat(0);
  for (let b = 0; b < field(Field.Blocks); b++) {
    const slopes = field(Field.PowerSlopes) + b * R * K * REAL;
    for (let j = 0; j < K; j++) {
      for (let q = 0; q < Q; q++) {
        let price = splat(0);
        for (let r = 0; r < R; r++) {
          const slope = max(read(slopes + (r * K + j) * REAL), splat(0));
          price = add(price, mul(slope, splat(readDouble(couplings + 8 * (r * Q + q)))));
        }
        const beam = point + ((b * K + j) * Q + q) * bytes;
        sum = add(sum, mul(price, overlap(beam, beam, bytes)));
      }
    }
  }
  return 2 * total(sum);
}
