// What a channel error acts on: ‖w‖² of each beam, and ‖u‖² = Re wᴴ·z, where z = Γ·w and Γ = Fᴴ·diag|φ|²·F.
import { overlap } from './entries.js';
import {
  add,
  COMPLEX,
  div,
  type Int,
  type Lanes,
  max,
  mul,
  read,
  readDouble,
  readIm,
  REAL,
  splat,
  write,
  writeComplex,
} from './lanes.js';
import { endBlock, firstBlock, scratch } from './parts.js';
import { product } from './product.js';
import { coefficientSlopes } from './surface.js';
import { coefficientsAt, Field, field, TINY } from './table.js';

/** |φ|² of the coefficient at this offset. */
// @inline
function gainAt(offset: Int): Lanes {
  if (field(Field.GainsVary) === 0) return splat(1);
  const at = field(Field.Coefficients) + offset;
  return add(mul(read(at), read(at)), mul(readIm(at), readIm(at)));
}

/** Group g's columns of F on block b. */
// @inline
function feedOf(b: Int, g: Int): Int {
  const first = b * field(Field.Elements) * field(Field.Groups) + g;
  return field(Field.Feed) + first * field(Field.GroupWidth) * COMPLEX;
}

/** Finds every Γ, if they are kept and the gains have changed since the users' sums were last found. */
export function updateGrams(): void {
  if (field(Field.Grams) === 0 || readDouble(field(Field.GramsAreCurrent)) > 0) return;
  const M = field(Field.Elements);
  const G = field(Field.Groups);
  const W = field(Field.GroupWidth);
  const bytes = W * COMPLEX;
  const weighted = scratch(Field.ErrorScratch);
  let gram = field(Field.Grams) + firstBlock() * field(Field.ErrorSides) * G * W * bytes;
  for (let b = firstBlock(); b < endBlock(); b++) {
    for (let side = 0; side < field(Field.ErrorSides); side++) {
      const first = coefficientsAt(b, side);
      for (let g = 0; g < G; g++, gram += W * bytes) {
        const feed = feedOf(b, g);
        for (let m = 0; m < M; m++) {
          const gain = gainAt(first + m * COMPLEX);
          const opposite = mul(gain, splat(-1));
          for (let at = 0, from = feed + m * G * bytes; at < bytes; at += COMPLEX, from += COMPLEX) {
            writeComplex(weighted + m * bytes + at, mul(gain, read(from)), mul(opposite, readIm(from)));
          }
        }
        product(W, W, M, weighted, COMPLEX, bytes, feed, G * bytes, COMPLEX, gram, bytes, 0, 1);
      }
    }
  }
}

/** Writes F·w for group g's part of each stream, [K, M], at the start of the scratch. */
function findIncident(point: Int, b: Int, g: Int): void {
  const K = field(Field.Users);
  const M = field(Field.Elements);
  const W = field(Field.GroupWidth);
  const row = field(Field.Groups) * W * COMPLEX;
  const beams = point + b * K * row + g * W * COMPLEX;
  product(
    K,
    M,
    W,
    beams,
    row,
    COMPLEX,
    feedOf(b, g),
    COMPLEX,
    row,
    scratch(Field.ErrorScratch),
    M * COMPLEX,
    0,
    1,
  );
}

/** Writes z for group g's part of each stream, toward each side. */
function findImages(point: Int, b: Int, g: Int): void {
  const K = field(Field.Users);
  const M = field(Field.Elements);
  const G = field(Field.Groups);
  const W = field(Field.GroupWidth);
  const S = field(Field.ErrorSides);
  const bytes = W * COMPLEX;
  const row = G * bytes;
  const incident = scratch(Field.ErrorScratch);
  const weighted = incident + K * M * COMPLEX;
  if (field(Field.Grams) === 0) findIncident(point, b, g);
  for (let side = 0; side < S; side++) {
    const images = field(Field.Images) + (b * S + side) * K * row + g * bytes;
    if (field(Field.Grams) !== 0) {
      const gram = field(Field.Grams) + ((b * S + side) * G + g) * W * bytes;
      product(
        K,
        W,
        W,
        point + b * K * row + g * bytes,
        row,
        COMPLEX,
        gram,
        COMPLEX,
        bytes,
        images,
        row,
        0,
        1,
      );
      continue;
    }
    for (let m = 0; m < M * COMPLEX; m += COMPLEX) {
      const gain = gainAt(coefficientsAt(b, side) + m);
      const opposite = mul(gain, splat(-1));
      for (let at = m; at < K * M * COMPLEX; at += M * COMPLEX) {
        writeComplex(weighted + at, mul(gain, read(incident + at)), mul(opposite, readIm(incident + at)));
      }
    }
    product(K, W, M, weighted, M * COMPLEX, COMPLEX, feedOf(b, g), row, COMPLEX, images, row, 0, -1);
  }
}

/** Sets block b's `SentPowers` and `ReflectedPowers`. */
export function measureNorms(point: Int, b: Int): void {
  const K = field(Field.Users);
  const Q = field(Field.Stations);
  const G = field(Field.Groups);
  const S = field(Field.ErrorSides);
  const span = field(Field.Antennas) * COMPLEX;
  const bytes = field(Field.GroupWidth) * COMPLEX;
  for (let j = 0; j < K; j++) {
    for (let q = 0; q < Q; q++) {
      const beam = point + ((b * K + j) * Q + q) * span;
      const budget = splat(readDouble(field(Field.RelativeBudgets) + 8 * q));
      write(
        field(Field.SentPowers) + ((b * K + j) * Q + q) * COMPLEX,
        mul(budget, overlap(beam, beam, span)),
      );
    }
  }
  for (let g = 0; S > 0 && g < G; g++) {
    findImages(point, b, g);
    for (let side = 0; side < S; side++) {
      for (let j = 0; j < K; j++) {
        const entry = ((b * S + side) * K + j) * G + g;
        const power = overlap(
          point + ((b * K + j) * G + g) * bytes,
          field(Field.Images) + entry * bytes,
          bytes,
        );
        write(field(Field.ReflectedPowers) + entry * COMPLEX, max(power, splat(0)));
      }
    }
  }
}

/** out += 2·slope·v, over this many bytes. */
// @inline
function addTwice(out: Int, slope: Lanes, v: Int, bytes: Int): void {
  const twice = add(slope, slope);
  for (let at = 0; at < bytes; at += COMPLEX) {
    writeComplex(
      out + at,
      add(read(out + at), mul(twice, read(v + at))),
      add(readIm(out + at), mul(twice, readIm(v + at))),
    );
  }
}

/** Adds block b's gradient through the norms, from their slopes. */
export function addNormGradient(point: Int, gradient: Int, b: Int): void {
  const K = field(Field.Users);
  const Q = field(Field.Stations);
  const G = field(Field.Groups);
  const S = field(Field.ErrorSides);
  const span = field(Field.Antennas) * COMPLEX;
  const bytes = field(Field.GroupWidth) * COMPLEX;
  for (let j = 0; j < K; j++) {
    for (let q = 0; q < Q; q++) {
      const entry = (b * K + j) * Q + q;
      const budget = splat(readDouble(field(Field.RelativeBudgets) + 8 * q));
      const slope = mul(budget, readIm(field(Field.SentPowers) + entry * COMPLEX));
      addTwice(gradient + entry * span, slope, point + entry * span, span);
    }
    for (let side = 0; side < S; side++) {
      for (let g = 0; g < G; g++) {
        const entry = ((b * S + side) * K + j) * G + g;
        const slope = readIm(field(Field.ReflectedPowers) + entry * COMPLEX);
        addTwice(gradient + ((b * K + j) * G + g) * bytes, slope, field(Field.Images) + entry * bytes, bytes);
      }
    }
  }
}

/** Sets block b's `ErrorPrices`: the mean over the present beams of what a unit of power costs through the norms. */
export function priceNorms(b: Int): void {
  const K = field(Field.Users);
  const Q = field(Field.Stations);
  const G = field(Field.Groups);
  const S = field(Field.ErrorSides);
  const stations = Q - G + 1;
  for (let g = 0; g < G; g++) {
    let spent = splat(TINY);
    let reflectedCost = splat(0);
    for (let q = g; q < g + stations; q++) write(field(Field.ErrorPrices) + (b * Q + q) * REAL, splat(0));
    for (let j = 0; j < K; j++) {
      const sent = field(Field.SentPowers) + (b * K + j) * Q * COMPLEX;
      let own = splat(0);
      for (let q = g; q < g + stations; q++) own = add(own, read(sent + q * COMPLEX));
      spent = add(spent, own);
      for (let q = g; q < g + stations; q++) {
        const price = field(Field.ErrorPrices) + (b * Q + q) * REAL;
        write(price, add(read(price), mul(own, readIm(sent + q * COMPLEX))));
      }
      for (let side = 0; side < S; side++) {
        const at = field(Field.ReflectedPowers) + (((b * S + side) * K + j) * G + g) * COMPLEX;
        reflectedCost = add(reflectedCost, mul(read(at), readIm(at)));
      }
    }
    for (let q = g; q < g + stations; q++) {
      const price = field(Field.ErrorPrices) + (b * Q + q) * REAL;
      const budget = splat(readDouble(field(Field.RelativeBudgets) + 8 * q));
      write(price, max(div(mul(budget, add(read(price), reflectedCost)), spent), splat(0)));
    }
  }
}

/** Adds block b's slope in each coefficient through |φ|², on a surface where that varies. */
export function addGainSlopes(point: Int, b: Int): void {
  const K = field(Field.Users);
  const M = field(Field.Elements);
  const G = field(Field.Groups);
  const S = field(Field.ErrorSides);
  for (let g = 0; g < G; g++) {
    findIncident(point, b, g);
    for (let side = 0; side < S; side++) {
      const slopes = field(Field.ReflectedPowers) + ((b * S + side) * K * G + g) * COMPLEX;
      for (let m = 0; m < M; m++) {
        let sum = splat(0);
        for (let j = 0, at = scratch(Field.ErrorScratch) + m * COMPLEX; j < K; j++, at += M * COMPLEX) {
          const power = add(mul(read(at), read(at)), mul(readIm(at), readIm(at)));
          sum = add(sum, mul(readIm(slopes + j * G * COMPLEX), power));
        }
        const phi = field(Field.Coefficients) + coefficientsAt(b, side) + m * COMPLEX;
        const slope = coefficientSlopes() + coefficientsAt(b, side) + m * COMPLEX;
        writeComplex(
          slope,
          add(read(slope), mul(mul(sum, splat(2)), read(phi))),
          add(readIm(slope), mul(mul(sum, splat(-2)), readIm(phi))),
        );
      }
    }
  }
}
