import { add, COMPLEX, type Int, mul, read, readIm, splat, sub, writeComplex } from './lanes.js';

/**
 * C[i][j] = D[i][j] + Σₜ A[i][t]·B[t][j] in each lane, with its imaginary part times `imSign`.
 * Strides are in bytes; C's columns are adjacent. D is laid out like C, or is zero if its address is 0.
 */
// prettier-ignore
export function product(
  rows: Int, columns: Int, inner: Int,
  a: Int, aRow: Int, aInner: Int,
  b: Int, bInner: Int, bColumn: Int,
  c: Int, cRow: Int, d: Int, imSign: number,
): void {
  for (let i = 0; i < rows; i += 2) {
    // Tiles are 2 × 2. At an odd edge the second row or column repeats the first.
    const aNext = i + 1 < rows ? aRow : 0;
    const cDown = i + 1 < rows ? cRow : 0;
    for (let j = 0; j < columns; j += 2) {
      const bNext = j + 1 < columns ? bColumn : 0;
      const cRight = j + 1 < columns ? COMPLEX : 0;
      const corner = i * cRow + j * COMPLEX;
      let re00 = splat(0), im00 = re00, re01 = re00, im01 = re00;
      let re10 = re00, im10 = re00, re11 = re00, im11 = re00;
      if (d !== 0) {
        const at = d + corner;
        re00 = read(at); im00 = readIm(at);
        re01 = read(at + cRight); im01 = readIm(at + cRight);
        re10 = read(at + cDown); im10 = readIm(at + cDown);
        re11 = read(at + cDown + cRight); im11 = readIm(at + cDown + cRight);
      }
      let left = a + i * aRow;
      let right = b + j * bColumn;
      for (let t = inner; t > 0; t--) {
        const b0Re = read(right), b0Im = readIm(right);
        const b1Re = read(right + bNext), b1Im = readIm(right + bNext);
        let x = read(left);
        re00 = add(re00, mul(x, b0Re)); im00 = add(im00, mul(x, b0Im));
        re01 = add(re01, mul(x, b1Re)); im01 = add(im01, mul(x, b1Im));
        x = readIm(left);
        re00 = sub(re00, mul(x, b0Im)); im00 = add(im00, mul(x, b0Re));
        re01 = sub(re01, mul(x, b1Im)); im01 = add(im01, mul(x, b1Re));
        x = read(left + aNext);
        re10 = add(re10, mul(x, b0Re)); im10 = add(im10, mul(x, b0Im));
        re11 = add(re11, mul(x, b1Re)); im11 = add(im11, mul(x, b1Im));
        x = readIm(left + aNext);
        re10 = sub(re10, mul(x, b0Im)); im10 = add(im10, mul(x, b0Re));
        re11 = sub(re11, mul(x, b1Im)); im11 = add(im11, mul(x, b1Re));
        left += aInner;
        right += bInner;
      }
      const sign = splat(imSign);
      writeComplex(c + corner, re00, mul(im00, sign));
      writeComplex(c + corner + cRight, re01, mul(im01, sign));
      writeComplex(c + corner + cDown, re10, mul(im10, sign));
      writeComplex(c + corner + cDown + cRight, re11, mul(im11, sign));
    }
  }
}
