import { middleOf } from './cholesky.js';
import { checkDeadline } from './deadline.js';
import { ACCUMULATE, type Algebra, UPPER } from './kernels.js';
import type { Pattern } from './pattern.js';
import { findIndex } from './sparse-rows.js';
import { type Layout, layOut, type Supernode, type Update } from './supernodes.js';

/** A pivot this far below the largest that its diagonal has been is rounding error. */
const LOST = 4e-16;
/** Past this share on the wrong side of 0, earlier errors have grown out of hand. */
const NOISE = 1e-14;
/** A lost pivot is replaced by about this much, which refinement then makes up for. */
const REPLACEMENT = 1e-8;
/** The first matrix is taken to be well conditioned, so that a pivot this small there is truly 0. */
const DEPENDENT = 1e-12;
const LEAF_ROWS = 8;
/** How many rows of an update are formed at a time. */
const STRIP_ROWS = 256;

/** A sparse quasi-definite matrix, and its factorisation Uᵀ·diag(±1)·U in the same memory. */
export class SparseLdl {
  /** How many pivots the last factorisation replaced. */
  replacedPivots = 0;
  private fresh = true;
  /** 1 at each position whose row the first factorisation found to depend on earlier ones. */
  private readonly dependent: Uint8Array;
  private shift = 0;
  private sound = true;
  private readonly layout: Layout;
  private readonly peaks: Float64Array;
  private readonly permuted: Float64Array;
  private readonly scratch: number;

  constructor(
    private readonly algebra: Algebra,
    pattern: Pattern,
  ) {
    this.layout = layOut(algebra, pattern);
    this.dependent = new Uint8Array(pattern.signs.length);
    this.peaks = new Float64Array(pattern.signs.length);
    this.permuted = new Float64Array(pattern.signs.length);
    const widest = this.layout.supernodes.reduce((most, { columns }) => Math.max(most, columns.length), 0);
    this.scratch = algebra.heap.allocate(widest * Math.min(widest, STRIP_ROWS));
  }

  /** The heap offset of the entry that couples two nodes of the pattern. */
  slot(a: number, b: number): number {
    const { positions, owners } = this.layout;
    const row = Math.min(positions[a], positions[b]);
    const { panel, first, columns } = owners[row];
    return panel + (row - first) * columns.length + findIndex(columns, Math.max(positions[a], positions[b]));
  }

  clear(): void {
    const { storage, length } = this.layout;
    this.algebra.heap.f64.fill(0, storage, storage + length);
  }

  /**
   * Each pivot is moved away from 0 by `shift` times the largest that its diagonal has been. False if one
   * had the wrong sign by more than rounding explains: that takes a larger shift.
   */
  factor(shift: number): boolean {
    const { f64 } = this.algebra.heap;
    const { peaks } = this;
    peaks.fill(0);
    [this.replacedPivots, this.shift, this.sound] = [0, shift, true];
    for (const supernode of this.layout.supernodes) {
      const { first, pivots, panel, columns } = supernode;
      for (let i = 0; i < pivots; i++) {
        peaks[first + i] = Math.max(peaks[first + i], Math.abs(f64[panel + i * columns.length + i]));
      }
      this.factorRows(supernode, 0, pivots);
      for (const update of supernode.updates) this.subtract(supernode, update);
    }
    this.fresh = false;
    return this.sound;
  }

  /** Overwrites a right-hand side on the heap with the solution. */
  solve(vector: number): void {
    const { kernels, heap } = this.algebra;
    const { f64 } = heap;
    const { supernodes, positions } = this.layout;
    const { permuted, scratch } = this;
    for (let node = 0; node < positions.length; node++) permuted[positions[node]] = f64[vector + node];
    for (const { sign, pivots, columns, panel } of supernodes) {
      const width = columns.length;
      for (let j = 0; j < width; j++) f64[scratch + j] = permuted[columns[j]];
      kernels.solveUpper(pivots, panel, width, 1, scratch);
      kernels.addRows(pivots, width - pivots, -1, panel + pivots, width, scratch, 1, scratch + pivots);
      if (sign < 0) kernels.scale(pivots, -1, scratch, scratch);
      for (let j = 0; j < width; j++) permuted[columns[j]] = f64[scratch + j];
    }
    for (let s = supernodes.length - 1; s >= 0; s--) {
      const { first, pivots, columns, panel } = supernodes[s];
      const width = columns.length;
      for (let j = 0; j < width; j++) f64[scratch + j] = permuted[columns[j]];
      for (let i = 0; i < pivots && width > pivots; i++)
        f64[scratch + i] -= kernels.dot(width - pivots, panel + i * width + pivots, scratch + pivots);
      kernels.solveUpper(pivots, panel, width, 0, scratch);
      for (let i = 0; i < pivots; i++) permuted[first + i] = f64[scratch + i];
    }
    for (let node = 0; node < positions.length; node++) f64[vector + node] = permuted[positions[node]];
  }

  /** Cholesky's method on some rows of a panel, halving them so that most of the work is a product. */
  private factorRows(supernode: Supernode, from: number, to: number): void {
    const { kernels, heap } = this.algebra;
    const { sign, first, panel } = supernode;
    const width = supernode.columns.length;
    checkDeadline(this.algebra.deadline);
    if (to - from > LEAF_ROWS) {
      const middle = middleOf(from, to);
      this.factorRows(supernode, from, middle);
      const done = panel + from * width + middle;
      const rest = panel + middle * width + middle;
      // prettier-ignore
      kernels.gemm(to - middle, width - middle, middle - from, -sign, done, 1, width, done, width, 1, rest, width, ACCUMULATE | UPPER);
      this.factorRows(supernode, middle, to);
      return;
    }
    const { f64 } = heap;
    for (let i = from; i < to; i++) {
      const above = panel + from * width + i;
      const diagonal = panel + i * width + i;
      kernels.addRows(i - from, width - i, -sign, above, width, above, width, diagonal);
      const peak = this.peaks[first + i];
      let pivot = sign * f64[diagonal] + this.shift * peak;
      if (this.fresh && pivot <= DEPENDENT * peak) this.dependent[first + i] = 1;
      if (this.dependent[first + i] || !(pivot > LOST * peak)) {
        const dependent = this.dependent[first + i] === 1;
        this.sound &&= dependent || pivot >= -NOISE * peak;
        pivot = Math.max(
          Math.abs(pivot),
          10 * NOISE * peak,
          REPLACEMENT * (dependent ? 1 : Math.min(1, peak || 1)),
        );
        this.replacedPivots++;
      }
      const root = Math.sqrt(pivot);
      kernels.scale(width - i, sign / root, diagonal, diagonal);
      f64[diagonal] = root;
    }
  }

  private subtract(
    { sign, pivots, columns, panel }: Supernode,
    { target, from, rows, places, direct }: Update,
  ): void {
    const { kernels, heap } = this.algebra;
    const { f64, i32 } = heap;
    const { peaks, scratch } = this;
    const width = columns.length;
    const span = width - from;
    const targetWidth = target.columns.length;
    for (let i = 0; i < rows; i++) {
      const place = i32[places + i];
      const size = Math.abs(f64[target.panel + place * targetWidth + place]);
      if (size > peaks[target.first + place]) peaks[target.first + place] = size;
    }
    const first = panel + from;
    if (direct > 0) {
      const corner = target.panel + i32[places] * (targetWidth + 1);
      // prettier-ignore
      kernels.gemm(rows, direct, pivots, -sign, first, 1, width, first, width, 1, corner, targetWidth, ACCUMULATE | UPPER);
    }
    for (let top = 0; top < rows && direct < span; top += STRIP_ROWS) {
      checkDeadline(this.algebra.deadline);
      const height = Math.min(STRIP_ROWS, rows - top);
      const left = Math.max(top, direct);
      if (pivots > 1) {
        // prettier-ignore
        kernels.gemm(height, span - left, pivots, 1, first + top, 1, width, first + left, width, 1, scratch, span, direct ? 0 : UPPER);
      }
      for (let i = 0; i < height; i++) {
        const row = target.panel + i32[places + top + i] * targetWidth;
        const start = Math.max(top + i, direct);
        if (pivots > 1)
          kernels.scatter(span - start, -sign, scratch + i * span + start - left, places + start, row);
        else kernels.scatter(span - start, -sign * f64[first + top + i], first + start, places + start, row);
      }
    }
  }
}
