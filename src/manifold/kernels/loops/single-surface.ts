// The two products with F, which are most of a step, in single precision. A row holds one value for each element.
import { COMPLEX, type Int, LANES, readDouble, REAL, writeDouble } from './lanes.js';
import { endBlock, firstBlock, scratch } from './parts.js';
import {
  add,
  ENTRY,
  mul,
  readFloat,
  readIm,
  readNextIm,
  readNextRe,
  readRe,
  type Singles,
  splat,
  sub,
  WIDTH,
  writeEntry,
  writeFloat,
  writeSums,
} from './single-lanes.js';
import { Field, field, sideOf } from './table.js';

/** A receiver's slopes on a subcarrier are left out below this share of the strongest one's, in power. */
const NEGLIGIBLE = 1e-7;
/** Smaller numbers are taken as 0, since their products would be subnormal, which is slow. */
const LEAST = 1e-12;

/** Where an element's real part is in a row. */
// @inline
function elementAt(m: Int): Int {
  return 8 * m - 4 * (m & (WIDTH - 1));
}

// @inline
function flushed(address: Int): number {
  const value = readDouble(address);
  return Math.abs(value) > LEAST ? value : 0;
}

/** Rounds one lane of M entries, `stride` bytes apart, into a row. */
function narrow(row: Int, from: Int, stride: Int): void {
  const M = field(Field.Elements);
  for (let m = 0; m < M; m++, from += stride) {
    writeFloat(row + elementAt(m), flushed(from));
    writeFloat(row + elementAt(m) + (ENTRY >> 1), flushed(from + REAL));
  }
}

/** Makes the single-precision copies of F and h. */
export function narrowChannels(): void {
  const M = field(Field.Elements);
  const R = field(Field.Receivers);
  const T = field(Field.Stations) * field(Field.Antennas);
  const bytes = field(Field.SingleRowBytes);
  for (let b = firstBlock(); b < endBlock(); b++) {
    for (let i = 0, l = b * LANES; i < LANES; i++, l++) {
      const feed = field(Field.Feed) + b * M * T * COMPLEX + 8 * i;
      const reflect = field(Field.Reflect) + b * R * M * COMPLEX + 8 * i;
      for (let t = 0; t < T; t++)
        narrow(field(Field.SingleFeed) + (l * T + t) * bytes, feed + t * COMPLEX, T * COMPLEX);
      for (let r = 0; r < R; r++)
        narrow(field(Field.SingleReflect) + (l * R + r) * bytes, reflect + r * M * COMPLEX, COMPLEX);
    }
  }
}

export function narrowCoefficients(): void {
  for (let side = 0; side < field(Field.Sides); side++) {
    const from = field(Field.Coefficients) + side * field(Field.Elements) * COMPLEX;
    narrow(field(Field.SingleCoefficients) + side * field(Field.SingleRowBytes), from, COMPLEX);
  }
}

/** The bytes of a row that hold elements. */
// @inline
function usedBytes(): Int {
  return 8 * ((field(Field.Elements) + WIDTH - 1) & -WIDTH);
}

/** Writes Σₘ u·v, plus the entry `toBase` bytes from `out`. */
// prettier-ignore
function oneSum(out: Int, toBase: Int, u: Int, v: Int, used: Int): void {
  let re = splat(0), im = re;
  for (const end = u + used; u < end; u += ENTRY, v += ENTRY) {
    const x = readRe(u), y = readIm(u), vRe = readRe(v), vIm = readIm(v);
    re = add(re, sub(mul(x, vRe), mul(y, vIm)));
    im = add(im, add(mul(x, vIm), mul(y, vRe)));
  }
  writeSums(out, out + toBase, re, im);
}

/** {@link oneSum} for a row u with `count` rows from v on, two at a time. */
// @inline
// prettier-ignore
function rowOfSums(out: Int, toBase: Int, u: Int, v: Int, count: Int, bytes: Int, used: Int): void {
  for (; count > 1; count -= 2, v += 2 * bytes, out += 2 * COMPLEX) {
    let re0 = splat(0), im0 = re0, re1 = re0, im1 = re0;
    for (let left = u, first = v, second = v + bytes; left < u + used; left += ENTRY, first += ENTRY, second += ENTRY) {
      const x = readRe(left), y = readIm(left);
      const aRe = readRe(first), aIm = readIm(first), bRe = readRe(second), bIm = readIm(second);
      re0 = add(re0, sub(mul(x, aRe), mul(y, aIm)));
      im0 = add(im0, add(mul(x, aIm), mul(y, aRe)));
      re1 = add(re1, sub(mul(x, bRe), mul(y, bIm)));
      im1 = add(im1, add(mul(x, bIm), mul(y, bRe)));
    }
    writeSums(out, out + toBase, re0, im0);
    writeSums(out + COMPLEX, out + COMPLEX + toBase, re1, im1);
  }
  if (count > 0) oneSum(out, toBase, u, v, used);
}

/** Finds the effective channels of block b. */
// prettier-ignore
export function cascadeInSingles(b: Int): void {
  const R = field(Field.Receivers);
  const T = field(Field.Stations) * field(Field.Antennas);
  const bytes = field(Field.SingleRowBytes), used = usedBytes();
  const turned = scratch(Field.SingleScratch);
  const toDirect = field(Field.Direct) - field(Field.Effective);
  for (let i = 0, l = b * LANES; i < LANES; i++, l++) {
    for (let r = 0; r < R; r++) {
      let h = field(Field.SingleReflect) + (l * R + r) * bytes;
      let phi = field(Field.SingleCoefficients) + sideOf(r) * bytes;
      for (let at = turned; at < turned + used; at += ENTRY, h += ENTRY, phi += ENTRY) {
        const x = readRe(h), y = readIm(h), cos = readRe(phi), sin = readIm(phi);
        writeEntry(at, sub(mul(x, cos), mul(y, sin)), add(mul(x, sin), mul(y, cos)));
      }
      const out = field(Field.Effective) + (b * R + r) * T * COMPLEX + 8 * i;
      rowOfSums(out, toDirect, turned, field(Field.SingleFeed) + l * T * bytes, T, bytes, used);
    }
  }
}

/** This thread's sums of the slopes toward one side. */
// @inline
function slopesOf(side: Int): Int {
  return scratch(Field.SingleScratch) + (1 + side) * field(Field.SingleRowBytes);
}

/** The power of one lane of receiver r's slopes in `RowScratch`, as they would reach the coefficients. */
function slopePower(r: Int, lane: Int): number {
  const Q = field(Field.Stations);
  const N = field(Field.Antennas);
  let at = scratch(Field.RowScratch) + r * Q * N * COMPLEX + 8 * lane;
  let sum = 0.0;
  for (let q = 0; q < Q; q++) {
    let power = 0.0;
    for (const end = at + N * COMPLEX; at < end; at += COMPLEX)
      power += readDouble(at) * readDouble(at) + readDouble(at + REAL) * readDouble(at + REAL);
    sum += power * readDouble(field(Field.Couplings) + 8 * (r * Q + q));
  }
  return sum;
}

/** Adds h·(F·slopes) for one receiver on subcarrier l, two entries at a time. A row has room for one past its last. */
// prettier-ignore
function addReceiver(r: Int, l: Int, lane: Int): void {
  const T = field(Field.Stations) * field(Field.Antennas);
  const bytes = field(Field.SingleRowBytes);
  const first = slopesOf(2), last = first + T * ENTRY;
  let from = scratch(Field.RowScratch) + r * T * COMPLEX + 8 * lane;
  for (let at = first; at < last; at += ENTRY, from += COMPLEX)
    writeEntry(at, splat(flushed(from)), splat(flushed(from + REAL)));
  let h = field(Field.SingleReflect) + (l * field(Field.Receivers) + r) * bytes;
  let column = field(Field.SingleFeed) + l * T * bytes;
  let out = slopesOf(sideOf(r));
  for (const end = out + usedBytes(); out < end; out += 2 * ENTRY, h += 2 * ENTRY, column += 2 * ENTRY) {
    let re0 = splat(0), im0 = re0, re1 = re0, im1 = re0;
    for (let slope = first, feed = column; slope < last; slope += ENTRY, feed += bytes) {
      const x = readRe(slope), y = readIm(slope);
      const aRe = readRe(feed), aIm = readIm(feed), bRe = readNextRe(feed), bIm = readNextIm(feed);
      re0 = add(re0, sub(mul(x, aRe), mul(y, aIm)));
      im0 = add(im0, add(mul(x, aIm), mul(y, aRe)));
      re1 = add(re1, sub(mul(x, bRe), mul(y, bIm)));
      im1 = add(im1, add(mul(x, bIm), mul(y, bRe)));
    }
    addProduct(out, h, re0, im0);
    addProduct(out + ENTRY, h + ENTRY, re1, im1);
  }
}

// @inline
function addProduct(out: Int, h: Int, re: Singles, im: Singles): void {
  const x = readRe(h);
  const y = readIm(h);
  writeEntry(
    out,
    add(readRe(out), sub(mul(x, re), mul(y, im))),
    add(readIm(out), add(mul(x, im), mul(y, re))),
  );
}

/** The reverse of {@link cascadeInSingles}, given the slopes in `RowScratch`. Most users of a large network are off. */
export function addSlopesInSingles(b: Int): void {
  const R = field(Field.Receivers);
  const powers = scratch(Field.Scratch);
  for (let lane = 0; lane < LANES; lane++) {
    let most = 0.0;
    for (let r = 0; r < R; r++) {
      writeDouble(powers + 8 * r, slopePower(r, lane));
      most = Math.max(most, readDouble(powers + 8 * r));
    }
    for (let r = 0; r < R; r++)
      if (readDouble(powers + 8 * r) > NEGLIGIBLE * most) addReceiver(r, b * LANES + lane, lane);
  }
}

/** Adds this thread's sums to the first lane of the slopes at `out`, and sets them to 0. */
export function widenSlopes(out: Int): void {
  for (let side = 0; side < field(Field.Sides); side++) {
    const row = slopesOf(side);
    for (let m = 0; m < field(Field.Elements); m++, out += COMPLEX) {
      writeDouble(out, readDouble(out) + readFloat(row + elementAt(m)));
      writeDouble(out + REAL, readDouble(out + REAL) + readFloat(row + elementAt(m) + (ENTRY >> 1)));
    }
    for (let at = row; at < row + field(Field.SingleRowBytes); at += ENTRY)
      writeEntry(at, splat(0), splat(0));
  }
}
