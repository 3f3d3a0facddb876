// Algebra on the selected part of whole points. The slacks and the settings belong to the last part.
import { combineEntries, overlap, scaleAndAdd } from './entries.js';
import { add, COMPLEX, type Int, readDouble, splat, total, writeDouble } from './lanes.js';
import { endBlock, firstBlock } from './parts.js';
import { Field, field } from './table.js';

/** Where block b's beams begin in a point. */
// @inline
function beamsAt(b: Int): Int {
  return b * field(Field.Users) * field(Field.Stations) * field(Field.Antennas) * COMPLEX;
}

// @inline
function isLastPart(): boolean {
  return endBlock() === field(Field.Blocks);
}

// @inline
function partBytes(): Int {
  return (isLastPart() ? field(Field.PointBytes) : beamsAt(endBlock())) - beamsAt(firstBlock());
}

/** u·v */
export function dot(u: Int, v: Int): number {
  const first = beamsAt(firstBlock());
  return total(overlap(u + first, v + first, partBytes()));
}

/** Sets out = a·u + b·v, and returns out·w. */
export function combine(out: Int, a: number, u: Int, b: number, v: Int, w: Int): number {
  const first = beamsAt(firstBlock());
  return combineEntries(out + first, a, u + first, b, v + first, w + first, partBytes());
}

/** u·v over station q's beams and slack. */
export function stationDot(q: Int, u: Int, v: Int): number {
  const bytes = field(Field.Antennas) * COMPLEX;
  const row = field(Field.Stations) * bytes;
  const end = beamsAt(endBlock());
  let sum = splat(0);
  for (let beam = beamsAt(firstBlock()) + q * bytes; beam < end; beam += row)
    sum = add(sum, overlap(u + beam, v + beam, bytes));
  return total(sum) + (isLastPart() ? readDouble(u + end + 8 * q) * readDouble(v + end + 8 * q) : 0);
}

/** u = a·u + b·v over station q's beams and slack. */
export function stationCombine(q: Int, a: number, u: Int, b: number, v: Int): void {
  const bytes = field(Field.Antennas) * COMPLEX;
  const row = field(Field.Stations) * bytes;
  const end = beamsAt(endBlock());
  for (let beam = beamsAt(firstBlock()) + q * bytes; beam < end; beam += row)
    scaleAndAdd(a, u + beam, b, v + beam, bytes);
  if (isLastPart())
    writeDouble(u + end + 8 * q, a * readDouble(u + end + 8 * q) + b * readDouble(v + end + 8 * q));
}
