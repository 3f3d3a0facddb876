// From the coefficients φ to the effective channels, and from the slopes in those back to φ.
import { addProducts, multiplyEntries, scaleAndAdd, scaleEntries } from './entries.js';
import {
  COMPLEX,
  type Int,
  read,
  readDouble,
  readIm,
  REAL,
  splat,
  sub,
  writeComplex,
  writeDouble,
} from './lanes.js';
import { endBlock, firstBlock, scratch, selectedPart } from './parts.js';
import { product } from './product.js';
import { cascadeInSingles, narrowCoefficients } from './single-surface.js';
import { coefficientBytes, coefficientsAt, Field, field, sideOf } from './table.js';

/** Notes the present coefficients, and returns whether they have changed since they were last noted. */
export function noteCoefficients(): boolean {
  const present = field(Field.Coefficients);
  const noted = field(Field.CascadedCoefficients);
  let changed = field(Field.Elements) === 0;
  const bytes = coefficientBytes();
  const step = field(Field.IsWideband) === 0 ? REAL : 8;
  for (let at = 0; !changed && at < bytes; at += step)
    changed = readDouble(present + at) !== readDouble(noted + at);
  if (changed) scaleEntries(noted, splat(1), present, bytes);
  if (changed && field(Field.GainsVary) !== 0) writeDouble(field(Field.GramsAreCurrent), 0);
  if (changed && field(Field.UsesSingles) !== 0) narrowCoefficients();
  return changed;
}

/** Writes a = hᴴ·diag(φ)·F + gᴴ on block b for `count` receivers and `width` antennas, in rows of T entries. */
// prettier-ignore
function cascadeBlock(b: Int, receiver: Int, count: Int, antenna: Int, width: Int, out: Int): void {
  const M = field(Field.Elements);
  const turned = scratch(Field.Scratch);
  const span = M * COMPLEX;
  const row = field(Field.Stations) * field(Field.Antennas) * COMPLEX;
  const first = b * field(Field.Receivers) + receiver;
  for (let r = 0; r < count; r++) {
    const phi = field(Field.Coefficients) + coefficientsAt(b, sideOf(receiver + r));
    multiplyEntries(turned + r * span, field(Field.Reflect) + (first + r) * span, phi, span);
  }
  product(
    count, width, M,
    turned, span, COMPLEX,
    field(Field.Feed) + b * M * row + antenna * COMPLEX, row, COMPLEX,
    out, row, field(Field.Direct) + first * row + antenna * COMPLEX, 1,
  );
}

/** Finds the effective channels at the present coefficients. */
export function cascade(): void {
  const R = field(Field.Receivers);
  const T = field(Field.Stations) * field(Field.Antennas);
  for (let b = firstBlock(); b < endBlock(); b++) {
    if (field(Field.UsesSingles) !== 0) cascadeInSingles(b);
    else cascadeBlock(b, 0, R, 0, T, field(Field.Effective) + b * R * T * COMPLEX);
  }
}

/** Where the selected part adds its slopes in the coefficients. Parts that share coefficients each have a copy. */
// @inline
export function coefficientSlopes(): Int {
  const copy = selectedPart() * (1 - field(Field.IsWideband));
  return field(Field.CoefficientSlopes) + copy * coefficientBytes();
}

export function clearCoefficientSlopes(): void {
  const end = coefficientSlopes() + coefficientsAt(endBlock() - 1, field(Field.Sides));
  for (let at = coefficientSlopes() + coefficientsAt(firstBlock(), 0); at < end; at += COMPLEX)
    writeComplex(at, splat(0), splat(0));
}

/** Adds the other parts' copies of the slopes to the first. */
export function gatherCoefficientSlopes(): void {
  const slopes = field(Field.CoefficientSlopes);
  const bytes = coefficientBytes();
  for (let part = 1; field(Field.IsWideband) === 0 && part < 1 << field(Field.PartBits); part++)
    scaleAndAdd(1, slopes, 1, slopes + part * bytes, bytes);
}

/** The reverse of {@link cascadeBlock}: adds the slope in each coefficient, given those in its rows in `RowScratch`. */
// prettier-ignore
export function addCoefficientSlopes(b: Int, receiver: Int, count: Int, antenna: Int, width: Int): void {
  const M = field(Field.Elements);
  const fed = scratch(Field.Scratch);
  const span = M * COMPLEX;
  const row = field(Field.Stations) * field(Field.Antennas) * COMPLEX;
  const h = field(Field.Reflect) + (b * field(Field.Receivers) + receiver) * span;
  product(
    count, M, width,
    scratch(Field.RowScratch), row, COMPLEX,
    field(Field.Feed) + b * M * row + antenna * COMPLEX, COMPLEX, row,
    fed, span, 0, 1,
  );
  for (let r = 0; r < count; r++)
    addProducts(coefficientSlopes() + coefficientsAt(b, sideOf(receiver + r)), h + r * span, fed + r * span, span);
}

/**
 * Finds the slope of Σₗ‖a‖² from station q to receiver r in each of the present coefficients.
 * Aligning each with its slope is a step of the power method.
 */
export function differentiateGain(r: Int, q: Int): void {
  const N = field(Field.Antennas);
  const row = scratch(Field.RowScratch);
  clearCoefficientSlopes();
  for (let b = firstBlock(); b < endBlock(); b++) {
    cascadeBlock(b, r, 1, q * N, N, row);
    for (let at = row; at < row + N * COMPLEX; at += COMPLEX)
      writeComplex(at, read(at), sub(splat(0), readIm(at)));
    addCoefficientSlopes(b, r, 1, q * N, N);
  }
}
