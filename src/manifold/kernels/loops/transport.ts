// When the phases move, a beam that nulls another receiver must move with them, or at high SNR every step is tiny.
// So a step in θ carries the beams along by Δwⱼ = −Σᵣ βᵣ·tᵣ·(Δaᵣ·wⱼ) over r ≠ j, which keeps each priced leak
// as it was, and the gradient in θ includes that motion. β and t are those of ./precondition.ts.
import { addProjection, innerProduct, overlap } from './entries.js';
import {
  add,
  COMPLEX,
  ifAbove,
  type Int,
  type Lanes,
  mul,
  read,
  readDouble,
  readIm,
  REAL,
  splat,
  sub,
  total,
  writeComplex,
} from './lanes.js';
import { endBlock, firstBlock, scratch } from './parts.js';
import { addGainSlopes } from './error-norms.js';
import { product } from './product.js';
import { addSlopesInSingles, widenSlopes } from './single-surface.js';
import { addCoefficientSlopes, clearCoefficientSlopes, coefficientSlopes } from './surface.js';
import { factorOf, Field, field } from './table.js';

/** The β at an address in `LeakPrices`, or 0 where the beams do not dodge that leak. */
// @inline
function dodgedLeak(at: Int): Lanes {
  const weight = read(at - field(Field.LeakPrices) + field(Field.UpdateWeights));
  return ifAbove(splat(0), weight, read(at), splat(0));
}

/** Carries the point's beams from the effective channels last factored to the present ones. */
export function transportBeams(point: Int): void {
  const K = field(Field.Users);
  const R = field(Field.Receivers);
  const G = field(Field.Groups);
  const bytes = field(Field.GroupWidth) * COMPLEX;
  const row = G * bytes;
  const changes = scratch(Field.RowScratch);
  for (let b = firstBlock(); b < endBlock(); b++) {
    const rows = field(Field.Effective) + b * R * row;
    const factored = field(Field.Conjugates) + b * R * row;
    for (let at = 0; at < R * row; at += COMPLEX) {
      writeComplex(
        changes + at,
        sub(read(factored + at), read(rows + at)),
        add(readIm(factored + at), readIm(rows + at)),
      );
    }
    for (let g = 0; g < G; g++) {
      for (let j = 0; j < K; j++) {
        const leaks = field(Field.LeakPrices) + (factorOf(b, j) * G + g) * R * COMPLEX;
        const responses = field(Field.Responses) + factorOf(b, j) * R * row;
        const beam = point + (b * K + j) * row + g * bytes;
        for (let r = 0; r < R; r++) {
          const at = r * row + g * bytes;
          const leak = dodgedLeak(leaks + r * COMPLEX);
          if (r !== j && total(leak) > 0)
            addProjection(beam, leak, responses + at, changes + at, beam, bytes);
        }
      }
    }
  }
}

/**
 * The Lagrangian's slope in each coefficient at the point last factored. `gradient` is that in the beams, or 0 if they
 * are not carried along.
 */
export function differentiateCoefficients(point: Int, gradient: Int): void {
  const K = field(Field.Users);
  const R = field(Field.Receivers);
  const G = field(Field.Groups);
  const width = field(Field.GroupWidth);
  const bytes = width * COMPLEX;
  const row = G * bytes;
  const adjoints = scratch(Field.Scratch);
  clearCoefficientSlopes();
  for (let b = firstBlock(); b < endBlock(); b++) {
    for (let g = 0; g < G; g++) {
      const signals = field(Field.Signals) + (b * G + g) * R * K * COMPLEX;
      const slopes = field(Field.PowerSlopes) + b * R * K * REAL;
      const beams = b * K * row + g * bytes;
      for (let j = 0; j < K; j++) {
        const responses = field(Field.Responses) + factorOf(b, j) * R * row + g * bytes;
        const leaks = field(Field.LeakPrices) + (factorOf(b, j) * G + g) * R * COMPLEX;
        for (let r = 0, path = j; r < R; r++, path += K) {
          const response = responses + r * row;
          const leak = dodgedLeak(leaks + r * COMPLEX);
          // The Lagrangian changes by Re Σ adjoint·Δa·w, with adjoint = conj(2·slope·y − β·tᴴ·gradient).
          const adjoint = adjoints + path * COMPLEX;
          const carried = gradient !== 0 && r !== j && total(leak) > 0;
          innerProduct(adjoint, response, gradient + beams + j * row, carried ? bytes : 0);
          const twice = mul(splat(2), read(slopes + path * REAL));
          const signal = signals + path * COMPLEX;
          writeComplex(
            adjoint,
            sub(mul(twice, read(signal)), mul(leak, read(adjoint))),
            sub(mul(leak, readIm(adjoint)), mul(twice, readIm(signal))),
          );
        }
      }
      product(
        R,
        width,
        K,
        adjoints,
        K * COMPLEX,
        COMPLEX,
        point + beams,
        row,
        COMPLEX,
        scratch(Field.RowScratch) + g * bytes,
        row,
        0,
        1,
      );
    }
    if (field(Field.UsesSingles) !== 0) addSlopesInSingles(b);
    else addCoefficientSlopes(b, 0, R, 0, G * width);
    if (field(Field.GainsVary) !== 0 && field(Field.ErrorSides) > 0) addGainSlopes(point, b);
  }
  if (field(Field.UsesSingles) !== 0) widenSlopes(coefficientSlopes());
}

/** About Σₘ of the curvature in θₘ from the leaks that the beams cannot dodge, at the point last factored. */
export function leakageCurvature(point: Int): number {
  const K = field(Field.Users);
  const R = field(Field.Receivers);
  const Q = field(Field.Stations);
  const G = field(Field.Groups);
  const bytes = field(Field.Antennas) * COMPLEX;
  const couplings = field(Field.Couplings);
  let sum = splat(0);
  for (let b = firstBlock(); b < endBlock(); b++) {
    for (let q = 0; q < Q; q++) {
      for (let j = 0; j < K; j++) {
        const leaks = field(Field.LeakPrices) + (factorOf(b, j) * G + (G > 1 ? q : 0)) * R * COMPLEX;
        let price = splat(0);
        for (let r = 0; r < R; r++) {
          if (r !== j)
            price = add(
              price,
              mul(readIm(leaks + r * COMPLEX), splat(readDouble(couplings + 8 * (r * Q + q)))),
            );
        }
        const beam = point + ((b * K + j) * Q + q) * bytes;
        sum = add(sum, mul(price, overlap(beam, beam, bytes)));
      }
    }
  }
  return 2 * total(sum);
}
