import {
  add,
  COMPLEX,
  type Int,
  lane,
  LANES,
  type Lanes,
  mul,
  nearest,
  read,
  readDouble,
  readIm,
  REAL,
  splat,
  sub,
  total,
  writeComplex,
  writeDouble,
} from './lanes.js';
import { product } from './product.js';
import { Field, field } from './table.js';

/** One step of Horner's rule on a Taylor series of cos x or sin(x)/x: 1 − x²·rest/(n·(n − 1)). */
// @inline
function term(square: Lanes, n: number, rest: Lanes): Lanes {
  return sub(splat(1), mul(rest, mul(square, splat(1 / (n * (n - 1))))));
}

/** cos x at offset 0, and sin(x)/x at 1; exact to rounding for |x| ≤ π/2. It is unrolled so that its factors are constants. */
// @inline
function series(square: Lanes, offset: number): Lanes {
  let sum = term(square, 18 + offset, term(square, 20 + offset, splat(1)));
  sum = term(square, 14 + offset, term(square, 16 + offset, sum));
  sum = term(square, 10 + offset, term(square, 12 + offset, sum));
  sum = term(square, 6 + offset, term(square, 8 + offset, sum));
  return term(square, 2 + offset, term(square, 4 + offset, sum));
}

/** φ = exp(jθ), for the phases that a point's settings begin with. */
export function setPhasors(point: Int): void {
  const phases = point + field(Field.SettingOffset);
  const M = field(Field.Elements);
  const phasors = field(Field.Coefficients);
  for (let m = 0; m < M; m += LANES) {
    const phase = read(phases + 8 * m);
    const turns = nearest(mul(phase, splat(0.5 / Math.PI)));
    const half = sub(mul(phase, splat(0.5)), mul(turns, splat(Math.PI)));
    const cos = series(mul(half, half), 0);
    const sin = mul(half, series(mul(half, half), 1));
    const re = mul(sub(cos, sin), add(cos, sin));
    const im = mul(add(sin, sin), cos);
    for (let i = 0; i < LANES && m + i < M; i++) {
      writeComplex(phasors + (m + i) * COMPLEX, splat(lane(re, i)), splat(lane(im, i)));
    }
  }
}

/** Notes the present coefficients, and returns whether they have changed since they were last noted. */
function noteCoefficients(): boolean {
  const present = field(Field.Coefficients);
  const noted = field(Field.CascadedCoefficients);
  let changed = field(Field.Elements) === 0;
  for (let at = 0; at < field(Field.Elements) * COMPLEX; at += REAL) {
    if (readDouble(present + at) !== readDouble(noted + at)) changed = true;
    writeDouble(noted + at, readDouble(present + at));
  }
  return changed;
}

/** a = hᴴ·diag(φ)·F + gᴴ at the present coefficients. */
export function cascade(): void {
  if (!noteCoefficients()) return;
  const M = field(Field.Elements);
  const R = field(Field.Receivers);
  const T = field(Field.Stations) * field(Field.Antennas);
  const phasors = field(Field.Coefficients);
  const turned = field(Field.Scratch);
  const span = M * COMPLEX;
  const row = T * COMPLEX;
  for (let b = 0; b < field(Field.Blocks); b++) {
    const h = field(Field.Reflect) + b * R * span;
    for (let m = 0; m < span; m += COMPLEX) {
      const cos = read(phasors + m);
      const sin = readIm(phasors + m);
      for (let at = m; at < R * span; at += span) {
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
  for (let m = 0; m < field(Field.Elements); m++) writeComplex(adjoints + m * COMPLEX, splat(0), splat(0));
}

/** Adds block b's slope in each coefficient, given its slopes in the effective channels in `RowScratch`. */
export function addCoefficientSlopes(b: Int): void {
  const M = field(Field.Elements);
  const R = field(Field.Receivers);
  const T = field(Field.Stations) * field(Field.Antennas);
  const adjoints = field(Field.CoefficientSlopes);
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
  for (let m = 0; m < span; m += COMPLEX) {
    let re = read(adjoints + m);
    let im = readIm(adjoints + m);
    for (let at = m; at < R * span; at += span) {
      const hRe = read(h + at);
      const hIm = readIm(h + at);
      re = add(re, sub(mul(hRe, read(fed + at)), mul(hIm, readIm(fed + at))));
      im = add(im, add(mul(hRe, readIm(fed + at)), mul(hIm, read(fed + at))));
    }
    writeComplex(adjoints + m, re, im);
  }
}

/** Adds ∂/∂θ = −Im(slope·φ), and returns Σ|slope|, the scale of the curvature in θ. */
export function phaseGradient(gradient: Int): number {
  const slopes = gradient + field(Field.SettingOffset);
  let strength = 0.0;
  for (let m = 0; m < field(Field.Elements); m++) {
    const adjoint = field(Field.CoefficientSlopes) + m * COMPLEX;
    const phasor = field(Field.Coefficients) + m * COMPLEX;
    const re = total(read(adjoint));
    const im = total(readIm(adjoint));
    writeDouble(
      slopes + 8 * m,
      readDouble(slopes + 8 * m) - (re * lane(readIm(phasor), 0) + im * lane(read(phasor), 0)),
    );
    strength += Math.sqrt(re * re + im * im);
  }
  return strength;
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
