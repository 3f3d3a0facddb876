// From the coefficients φ to the effective channels, and from the slopes in those back to φ.
import {
  add,
  COMPLEX,
  type Int,
  mul,
  read,
  readDouble,
  readIm,
  REAL,
  splat,
  sub,
  writeComplex,
  writeDouble,
} from './lanes.js';
import { product } from './product.js';
import { coefficientBytes, coefficientsAt, Field, field, sideOf } from './table.js';

/** Notes the present coefficients, and returns whether they have changed since they were last noted. */
function noteCoefficients(): boolean {
  const present = field(Field.Coefficients);
  const noted = field(Field.CascadedCoefficients);
  let changed = field(Field.Elements) === 0;
  const bytes = coefficientBytes();
  const step = field(Field.IsWideband) === 0 ? REAL : 8;
  for (let at = 0; !changed && at < bytes; at += step)
    changed = readDouble(present + at) !== readDouble(noted + at);
  for (let at = 0; changed && at < bytes; at += COMPLEX)
    writeComplex(noted + at, read(present + at), readIm(present + at));
  return changed;
}

/** a = hᴴ·diag(φ)·F + gᴴ at the present coefficients. */
export function cascade(): void {
  if (!noteCoefficients()) return;
  if (field(Field.GainsVary) !== 0) writeDouble(field(Field.GramsAreCurrent), 0);
  const M = field(Field.Elements);
  const R = field(Field.Receivers);
  const T = field(Field.Stations) * field(Field.Antennas);
  const turned = field(Field.Scratch);
  const span = M * COMPLEX;
  const row = T * COMPLEX;
  for (let b = 0; b < field(Field.Blocks); b++) {
    const h = field(Field.Reflect) + b * R * span;
    for (let r = 0; r < R; r++) {
      let phi = field(Field.Coefficients) + coefficientsAt(b, sideOf(r));
      for (let at = r * span; at < (r + 1) * span; at += COMPLEX, phi += COMPLEX) {
        const cos = read(phi);
        const sin = readIm(phi);
        const re = read(h + at);
        const im = readIm(h + at);
        writeComplex(turned + at, sub(mul(re, cos), mul(im, sin)), add(mul(re, sin), mul(im, cos)));
      }
    }
    const feed = field(Field.Feed) + b * M * row;
    const rows = field(Field.Effective) + b * R * row;
    product(
      R,
      T,
      M,
      turned,
      span,
      COMPLEX,
      feed,
      row,
      COMPLEX,
      rows,
      row,
      field(Field.Direct) + b * R * row,
      1,
    );
  }
}

export function clearCoefficientSlopes(): void {
  const adjoints = field(Field.CoefficientSlopes);
  const end = adjoints + coefficientBytes();
  for (let at = adjoints; at < end; at += COMPLEX) writeComplex(at, splat(0), splat(0));
}

/** Adds block b's slope in each coefficient, given its slopes in the effective channels in `RowScratch`. */
export function addCoefficientSlopes(b: Int): void {
  const M = field(Field.Elements);
  const R = field(Field.Receivers);
  const T = field(Field.Stations) * field(Field.Antennas);
  const fed = field(Field.Scratch);
  const span = M * COMPLEX;
  const row = T * COMPLEX;
  const h = field(Field.Reflect) + b * R * span;
  product(
    R,
    M,
    T,
    field(Field.RowScratch),
    row,
    COMPLEX,
    field(Field.Feed) + b * M * row,
    COMPLEX,
    row,
    fed,
    span,
    0,
    1,
  );
  for (let r = 0; r < R; r++) {
    let slope = field(Field.CoefficientSlopes) + coefficientsAt(b, sideOf(r));
    for (let at = r * span; at < (r + 1) * span; at += COMPLEX, slope += COMPLEX) {
      const hRe = read(h + at);
      const hIm = readIm(h + at);
      writeComplex(
        slope,
        add(read(slope), sub(mul(hRe, read(fed + at)), mul(hIm, readIm(fed + at)))),
        add(readIm(slope), add(mul(hRe, readIm(fed + at)), mul(hIm, read(fed + at)))),
      );
    }
  }
}

/** The slope of Σₗ|a|² on link r·Q + q in each coefficient. Aligning each with its slope is a step of the power method. */
export function differentiateGain(link: Int): void {
  const span = field(Field.Antennas) * COMPLEX;
  const bytes = field(Field.Receivers) * field(Field.Stations) * span;
  const adjoint = field(Field.RowScratch);
  clearCoefficientSlopes();
  for (let at = 0; at < bytes; at += COMPLEX) writeComplex(adjoint + at, splat(0), splat(0));
  for (let b = 0; b < field(Field.Blocks); b++) {
    const rows = field(Field.Effective) + b * bytes;
    for (let at = link * span; at < (link + 1) * span; at += COMPLEX) {
      writeComplex(adjoint + at, read(rows + at), sub(splat(0), readIm(rows + at)));
    }
    addCoefficientSlopes(b);
  }
}
