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
  // Tiles are 2 × 2, and 1 × 2 in an odd last row. In an odd last column the second repeats the first.
  const even = rows & ~1;
  if (even < rows) {
    const down = even * cRow;
    rowProduct(columns, inner, a + even * aRow, aInner, b, bInner, bColumn, c + down, d === 0 ? 0 : d + down, imSign);
  }
  for (let i = 0; i < even; i += 2) {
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
        re10 = read(at + cRow); im10 = readIm(at + cRow);
        re11 = read(at + cRow + cRight); im11 = readIm(at + cRow + cRight);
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
        x = read(left + aRow);
        re10 = add(re10, mul(x, b0Re)); im10 = add(im10, mul(x, b0Im));
        re11 = add(re11, mul(x, b1Re)); im11 = add(im11, mul(x, b1Im));
        x = readIm(left + aRow);
        re10 = sub(re10, mul(x, b0Im)); im10 = add(im10, mul(x, b0Re));
        re11 = sub(re11, mul(x, b1Im)); im11 = add(im11, mul(x, b1Re));
        left += aInner;
        right += bInner;
      }
      const sign = splat(imSign);
      writeComplex(c + corner, re00, mul(im00, sign));
      writeComplex(c + corner + cRight, re01, mul(im01, sign));
      writeComplex(c + corner + cRow, re10, mul(im10, sign));
      writeComplex(c + corner + cRow + cRight, re11, mul(im11, sign));
    }
  }
}

// prettier-ignore
function rowProduct(
  columns: Int, inner: Int, a: Int, aInner: Int, b: Int, bInner: Int, bColumn: Int, c: Int, d: Int, imSign: number,
): void {
  for (let j = 0; j < columns; j += 2) {
    const bNext = j + 1 < columns ? bColumn : 0;
    const first = j * COMPLEX, second = j + 1 < columns ? first + COMPLEX : first;
    let re0 = splat(0), im0 = re0, re1 = re0, im1 = re0;
    if (d !== 0) {
      re0 = read(d + first); im0 = readIm(d + first);
      re1 = read(d + second); im1 = readIm(d + second);
    }
    for (let t = inner, left = a, right = b + j * bColumn; t > 0; t--, left += aInner, right += bInner) {
      const x = read(left), y = readIm(left);
      re0 = add(re0, sub(mul(x, read(right)), mul(y, readIm(right))));
      im0 = add(im0, add(mul(x, readIm(right)), mul(y, read(right))));
      re1 = add(re1, sub(mul(x, read(right + bNext)), mul(y, readIm(right + bNext))));
      im1 = add(im1, add(mul(x, readIm(right + bNext)), mul(y, read(right + bNext))));
    }
    writeComplex(c + first, re0, mul(im0, splat(imSign)));
    writeComplex(c + second, re1, mul(im1, splat(imSign)));
  }
}
