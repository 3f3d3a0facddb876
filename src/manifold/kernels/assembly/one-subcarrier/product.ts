// The twin of ../../loops/product.ts, with an entry's real and imaginary parts in the two lanes.
import { timesJ } from './entries';
import { COMPLEX, type Int } from './lanes';
import { add, mul, read, splat, write } from './wide-lanes';

/** An entry of C from Σ Re a·b and Σ Im a·b. */
// @inline
function finish(c: Int, d: Int, at: Int, byReal: v128, byImaginary: v128, signs: v128): void {
  const sum = add(byReal, timesJ(byImaginary));
  write(c + at, mul(d === 0 ? sum : add(sum, read(d + at)), signs));
}

// prettier-ignore
export function product(
  rows: Int, columns: Int, inner: Int,
  a: Int, aRow: Int, aInner: Int,
  b: Int, bInner: Int, bColumn: Int,
  c: Int, cRow: Int, d: Int, imSign: f64,
): void {
  const signs = f64x2.replace_lane(splat(1), 1, imSign);
  for (let i = 0; i < rows; i += 2) {
    const aNext = i + 1 < rows ? aRow : 0;
    const cDown = i + 1 < rows ? cRow : 0;
    for (let j = 0; j < columns; j += 2) {
      const bNext = j + 1 < columns ? bColumn : 0;
      const cRight = j + 1 < columns ? COMPLEX : 0;
      let re00 = splat(0), im00 = re00, re01 = re00, im01 = re00;
      let re10 = re00, im10 = re00, re11 = re00, im11 = re00;
      let left = a + i * aRow;
      let right = b + j * bColumn;
      for (let t = inner; t > 0; t--) {
        const b0 = read(right), b1 = read(right + bNext);
        let x = v128.load64_splat(left);
        re00 = add(re00, mul(x, b0)); re01 = add(re01, mul(x, b1));
        x = v128.load64_splat(left, 8);
        im00 = add(im00, mul(x, b0)); im01 = add(im01, mul(x, b1));
        x = v128.load64_splat(left + aNext);
        re10 = add(re10, mul(x, b0)); re11 = add(re11, mul(x, b1));
        x = v128.load64_splat(left + aNext, 8);
        im10 = add(im10, mul(x, b0)); im11 = add(im11, mul(x, b1));
        left += aInner;
        right += bInner;
      }
      const corner = i * cRow + j * COMPLEX;
      finish(c, d, corner, re00, im00, signs);
      finish(c, d, corner + cRight, re01, im01, signs);
      finish(c, d, corner + cDown, re10, im10, signs);
      finish(c, d, corner + cDown + cRight, re11, im11, signs);
    }
  }
}
