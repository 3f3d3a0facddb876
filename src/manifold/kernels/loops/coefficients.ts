// From a point's variables to the coefficients φ, and from the slopes in φ back to the variables.
import {
  add,
  COMPLEX,
  type Int,
  type Lanes,
  mul,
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
