import type { Algebra } from '../../linalg/kernels.js';
import { largest } from '../../linalg/vectors.js';
import { forEachCone, type Program } from '../program.js';
import { type ConeShape, shapeOf, type Side } from './cone-shapes.js';

/** For each row, the two diagonal rows that bound it; a diagonal or lone row has itself twice. */
type Diagonals = Readonly<Record<'first' | 'second', Int32Array>>;

interface PlacedShape {
  readonly shape: ConeShape;
  readonly first: number;
  readonly end: number;
}

/** A program's cones, row by row, for vectors in ordinary arrays. */
export class ConeRows {
  readonly diagonals: Readonly<Record<Side, Diagonals>>;
  /** 1 for each row that is a lone inequality. */
  readonly inequality: Uint8Array;
  private readonly shapes: PlacedShape[] = [];
  /** Each row's index in `shapes`, or −1. */
  private readonly shapeOfRow: Int32Array;

  constructor({ b, cones }: Program) {
    this.inequality = new Uint8Array(b.length);
    this.shapeOfRow = new Int32Array(b.length).fill(-1);
    forEachCone(cones, (cone, first, count) => {
      const [shape, end] = [shapeOf(cone), first + count];
      if (shape) this.shapeOfRow.fill(this.shapes.push({ shape, first, end }) - 1, first, end);
      else if (cone.type === 'nonnegative') this.inequality.fill(1, first, end);
    });
    this.diagonals = { primal: this.diagonalsOf('primal'), dual: this.diagonalsOf('dual') };
  }

  /** The geometric mean of the sizes of a row's two diagonal rows. */
  bound(sizes: Float64Array, row: number, side: Side): number {
    const { first, second } = this.diagonals[side];
    return first[row] === row ? sizes[row] : Math.sqrt(sizes[first[row]]) * Math.sqrt(sizes[second[row]]);
  }

  /** Gives all the rows under one norm the largest of their sizes, in place. */
  shareWithinNorms(sizes: Float64Array): void {
    for (const { shape, first, end } of this.shapes) {
      if (shape.normFrom === undefined) continue;
      const rows = sizes.subarray(first + shape.normFrom, end);
      rows.fill(largest(rows));
    }
  }

  /** Sets a row to 0 if the vector can stay in its cone, as {@link ConeShape.clear} does. */
  clear(v: Float64Array, row: number, side: Side): void {
    const placed = this.shapes[this.shapeOfRow[row]] as PlacedShape | undefined;
    if (!placed) v[row] = 0;
    else placed.shape.clear(v.subarray(placed.first, placed.end), row - placed.first, side);
  }

  /** Moves `v` into the cone: an inequality stops at 0, and any other cone goes back toward a point `inside` it. */
  confine(v: Float64Array, inside: Float64Array, side: Side, algebra: Algebra): void {
    for (let row = 0; row < v.length; row++) if (this.inequality[row] && v[row] < 0) v[row] = 0;
    for (const { shape, first, end } of this.shapes) {
      const [outer, inner] = [v.subarray(first, end), inside.subarray(first, end)];
      if (shape.isInterior(outer, side, algebra)) continue;
      const blended = new Float64Array(outer.length);
      const blend = (digits: number): Float64Array => {
        const share = 10 ** -digits;
        for (let i = 0; i < outer.length; i++) blended[i] = outer[i] + share * (inner[i] - outer[i]);
        return blended;
      };
      // Bisection on the digits to which the way back can be cut short.
      let [enough, tooMany] = [0, 16];
      while (tooMany - enough > 1) {
        const digits = (enough + tooMany) / 2;
        if (shape.isInterior(blend(digits), side, algebra)) enough = digits;
        else tooMany = digits;
      }
      outer.set(enough > 0 ? blend(enough) : inner);
    }
  }

  /** 1 for each row of the inequalities and cones that `v` lies strictly inside. */
  interiorRows(v: Float64Array, side: Side, algebra: Algebra): Uint8Array {
    const interior = this.inequality.map((lone, row) => (v[row] > 0 ? lone : 0));
    for (const { shape, first, end } of this.shapes) {
      if (shape.isInterior(v.subarray(first, end), side, algebra)) interior.fill(1, first, end);
    }
    return interior;
  }

  private diagonalsOf(side: Side): Diagonals {
    const first = new Int32Array(this.inequality.length);
    for (let row = 0; row < first.length; row++) first[row] = row;
    const second = first.slice();
    for (const { shape, first: start } of this.shapes) {
      shape.forEachBounded(side, (row, one, other) => {
        first[start + row] = start + one;
        second[start + row] = start + other;
      });
    }
    return { first, second };
  }
}
