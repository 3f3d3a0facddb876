// Real dense algebra for the Gauss-Newton matrix of the phases. Rows are padded with zeros to a multiple of COMPLEX bytes.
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
  total,
  writeComplex,
  writeDouble,
} from './wide-lanes.js';

/** u·v */
// @inline
function rowDot(u: Int, v: Int, bytes: Int): number {
  let even = splat(0);
  let odd = splat(0);
  for (let at = 0; at < bytes; at += COMPLEX) {
    even = add(even, mul(read(u + at), read(v + at)));
    odd = add(odd, mul(readIm(u + at), readIm(v + at)));
  }
  return total(add(even, odd));
}

/** u += factor·v */
// @inline
function addRow(u: Int, factor: number, v: Int, bytes: Int): void {
  const weight = splat(factor);
  for (let at = 0; at < bytes; at += COMPLEX) {
    writeComplex(
      u + at,
      add(read(u + at), mul(weight, read(v + at))),
      add(readIm(u + at), mul(weight, readIm(v + at))),
    );
  }
}

/** The lower triangle of J·Jᵀ, for an even count of rows. */
function gram(count: Int, rows: Int, bytes: Int, out: Int, outBytes: Int): void {
  for (let i = 0; i < count; i += 2) {
    const u = rows + i * bytes;
    for (let j = 0; j <= i; j += 2) {
      const v = rows + j * bytes;
      let s00 = splat(0);
      let s01 = s00;
      let s10 = s00;
      let s11 = s00;
      for (let at = 0; at < bytes; at += REAL) {
        const u0 = read(u + at);
        const u1 = read(u + bytes + at);
        const v0 = read(v + at);
        const v1 = read(v + bytes + at);
        s00 = add(s00, mul(u0, v0));
        s01 = add(s01, mul(u0, v1));
        s10 = add(s10, mul(u1, v0));
        s11 = add(s11, mul(u1, v1));
      }
      const corner = out + i * outBytes + 8 * j;
      writeDouble(corner, total(s00));
      writeDouble(corner + 8, total(s01));
      writeDouble(corner + outBytes, total(s10));
      writeDouble(corner + outBytes + 8, total(s11));
    }
  }
}

/** u·v over the first `count` entries. */
// @inline
function leadingDot(u: Int, v: Int, count: Int): number {
  const whole = (8 * count) & ~(COMPLEX - 1);
  let sum = rowDot(u, v, whole);
  for (let at = whole; at < 8 * count; at += 8) sum += readDouble(u + at) * readDouble(v + at);
  return sum;
}

/** Writes the Cholesky factor of I + J·Jᵀ, with its diagonal inverted. */
export function factorRows(count: Int, rows: Int, bytes: Int, out: Int, outBytes: Int): void {
  gram(count, rows, bytes, out, outBytes);
  for (let i = 0; i < count; i++) {
    const row = out + i * outBytes;
    for (let j = 0; j < i; j++) {
      const other = out + j * outBytes;
      writeDouble(
        row + 8 * j,
        (readDouble(row + 8 * j) - leadingDot(row, other, j)) * readDouble(other + 8 * j),
      );
    }
    const whole = readDouble(row + 8 * i);
    writeDouble(row + 8 * i, 1 / Math.sqrt(1 + Math.max(whole - leadingDot(row, row, i), 1e-14 * whole)));
  }
}

/** Replaces x by (I + JᵀJ)⁻¹·x = x − Jᵀ·(I + J·Jᵀ)⁻¹·J·x. `work` has room for one row of the factor. */
export function solveRows(
  count: Int,
  rows: Int,
  bytes: Int,
  lower: Int,
  lowerBytes: Int,
  x: Int,
  work: Int,
): void {
  for (let i = 0; i < count; i++) {
    const row = lower + i * lowerBytes;
    writeDouble(
      work + 8 * i,
      (rowDot(rows + i * bytes, x, bytes) - leadingDot(row, work, i)) * readDouble(row + 8 * i),
    );
  }
  for (let i = count - 1; i >= 0; i--) {
    const row = lower + i * lowerBytes;
    const amount = readDouble(work + 8 * i) * readDouble(row + 8 * i);
    // This runs on past entry i, into entries that are no longer needed.
    addRow(work, -amount, row, 8 * i);
    addRow(x, -amount, rows + i * bytes, bytes);
  }
}
