// From a point's variables to the coefficients φ, and from the slopes in φ back to the variables.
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
  splat,
  sub,
  total,
  writeComplex,
  writeDouble,
} from './lanes.js';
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

/** Sets the `Phasors` of a point's variables that move. */
export function setPhasors(point: Int): void {
  const phases = point + field(Field.SettingOffset);
  const count = field(Field.MovingRuns) * field(Field.Elements);
  const phasors = field(Field.Phasors);
  for (let m = 0; m < count; m += LANES) {
    const phase = read(phases + 8 * m);
    const turns = nearest(mul(phase, splat(0.5 / Math.PI)));
    const half = sub(mul(phase, splat(0.5)), mul(turns, splat(Math.PI)));
    const cos = series(mul(half, half), 0);
    const sin = mul(half, series(mul(half, half), 1));
    const re = mul(sub(cos, sin), add(cos, sin));
    const im = mul(add(sin, sin), cos);
    for (let i = 0; i < LANES && m + i < count; i++) {
      writeComplex(phasors + (m + i) * COMPLEX, splat(lane(re, i)), splat(lane(im, i)));
    }
  }
}

/**
 * With rows T of the `StateTable`, sets element m's φ = T[base] + a·T[from] + b·T[to], and its tangent from the
 * derivatives da and db.
 */
// prettier-ignore
export function mixStates(
  m: Int, base: Int, from: Int, to: Int,
  aRe: number, aIm: number, bRe: number, bIm: number,
  daRe: number, daIm: number, dbRe: number, dbIm: number,
): void {
  const blocks = field(Field.CoefficientBlocks);
  for (let b = 0; b < blocks; b++) {
    const c = field(Field.StateTable) + (base * blocks + b) * COMPLEX;
    const x = field(Field.StateTable) + (from * blocks + b) * COMPLEX;
    const y = field(Field.StateTable) + (to * blocks + b) * COMPLEX;
    const at = (b * field(Field.Elements) + m) * COMPLEX;
    writeComplex(
      field(Field.Coefficients) + at,
      add(read(c), add(realPart(x, aRe, aIm), realPart(y, bRe, bIm))),
      add(readIm(c), add(realPart(x, aIm, -aRe), realPart(y, bIm, -bRe))),
    );
    writeComplex(
      field(Field.Tangents) + at,
      add(realPart(x, daIm, -daRe), realPart(y, dbIm, -dbRe)),
      add(realPart(x, -daRe, -daIm), realPart(y, -dbRe, -dbIm)),
    );
  }
}

/** Re of the entry at an address times re + j·im. */
// @inline
function realPart(at: Int, re: number, im: number): Lanes {
  return sub(mul(read(at), splat(re)), mul(readIm(at), splat(im)));
}

/** Adds ∂/∂x = −Im Σ slope·τ for each variable x, and returns Σ|Σ slope·τ| over the phases, the scale of their curvature. */
export function addVariableSlopes(gradient: Int): number {
  const M = field(Field.Elements);
  const span = M * COMPLEX;
  const bytes = field(Field.CoefficientBlocks) * field(Field.Sides) * span;
  const slopes = field(Field.CoefficientSlopes);
  let strength = 0.0;
  for (let run = 0; run < field(Field.MovingRuns); run++) {
    const tangents = field(Field.Tangents) + run * bytes;
    const out = gradient + field(Field.SettingOffset) + 8 * run * M;
    let own = 0.0;
    for (let m = 0; m < M; m++) {
      let re = splat(0);
      let im = splat(0);
      for (let at = m * COMPLEX; at < bytes; at += span) {
        re = add(
          re,
          sub(mul(read(slopes + at), read(tangents + at)), mul(readIm(slopes + at), readIm(tangents + at))),
        );
        im = add(
          im,
          add(mul(read(slopes + at), readIm(tangents + at)), mul(readIm(slopes + at), read(tangents + at))),
        );
      }
      const along = total(re);
      const across = total(im);
      writeDouble(out + 8 * m, readDouble(out + 8 * m) - across);
      own += Math.sqrt(along * along + across * across);
    }
    if (run < field(Field.Sides)) strength += own;
  }
  return strength;
}
