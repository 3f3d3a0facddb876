// exp(jx) for a point's variables, as many at a time as a vector holds.
import { COMPLEX, splat as inEveryLane, writeComplex } from './lanes.js';
import { Field, field } from './table.js';
import { add, type Int, lane, LANES, type Lanes, mul, nearest, read, splat, sub } from './wide-lanes.js';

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
      writeComplex(phasors + (m + i) * COMPLEX, inEveryLane(lane(re, i)), inEveryLane(lane(im, i)));
    }
  }
}
