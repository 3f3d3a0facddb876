import { ACCUMULATE, storeIntegers } from '../../linalg/kernels.js';
import { forEachPacked, type SquareMatrices } from '../../linalg/square-matrices.js';
import type { Placement } from './cone.js';

/** With more than this share of its entries in use, a matrix is multiplied faster as a whole. */
const MOST_DENSITY = 0.2;

/**
 * The entries at which a real slack matrix S = b − A·x, or any step in it, can be other than 0. They are also the only
 * entries of Z that Newton's equations read.
 */
export class AggregatePattern {
  /** For each entry of the upper triangle: its row of the program, and its place in the matrix. */
  private readonly packed: number[] = [];
  private readonly rows: number[] = [];
  private readonly columns: number[] = [];
  /** The lists [rows, columns] and [columns, rows], and a product's entries at those places. */
  private readonly places: readonly [number, number];
  private readonly sampled: number;
  readonly isDense: boolean;

  constructor(
    private readonly place: Placement,
    private readonly matrices: SquareMatrices,
  ) {
    const { algebra, A, b, first, count } = place;
    const isUsed = (row: number): boolean => b[row] !== 0 || A.starts[row + 1] > A.starts[row];
    let used = 0;
    for (let row = first; row < first + count; row++) if (isUsed(row)) used++;
    this.isDense = used > MOST_DENSITY * count;
    const { packed, rows, columns } = this;
    forEachPacked(this.isDense ? 0 : matrices.order, false, (i, j, _, index) => {
      if (i !== j && !isUsed(first + index)) return;
      packed.push(first + index);
      rows.push(i);
      columns.push(j);
    });
    this.places = [
      storeIntegers(algebra, rows.concat(columns)),
      storeIntegers(algebra, columns.concat(rows)),
    ];
    this.sampled = algebra.heap.allocate(2 * packed.length);
  }

  /** out += U·B, for the matrix U that the vector `u` packs. */
  addProduct(u: number, B: number, out: number, scratch: number): void {
    const { matrices, packed, rows, columns } = this;
    const { order: n, algebra } = matrices;
    const { kernels, heap } = algebra;
    if (this.isDense) {
      matrices.unpack(u + this.place.first, scratch);
      return matrices.multiply(scratch, false, B, false, out, ACCUMULATE);
    }
    for (let p = 0; p < packed.length; p++) {
      const i = rows[p];
      const j = columns[p];
      const value = i === j ? heap.f64[u + packed[p]] : Math.SQRT1_2 * heap.f64[u + packed[p]];
      if (value === 0) continue;
      kernels.axpy(n, value, B + j * n, out + i * n);
      if (i !== j) kernels.axpy(n, value, B + i * n, out + j * n);
    }
  }

  /** Packs the symmetric part of A·B into the vector `out`, with zeros off the pattern. */
  packProduct(A: number, B: number, out: number, scratch: number): void {
    const { matrices, packed, rows, columns, places, sampled } = this;
    const { order: n, algebra } = matrices;
    const { kernels, heap } = algebra;
    const { first, count } = this.place;
    if (this.isDense) {
      matrices.multiply(A, false, B, false, scratch);
      kernels.symmetrize(n, scratch, 0.5, 0.5);
      return matrices.pack(scratch, out + first);
    }
    kernels.transpose(n, n, B, n, scratch, n);
    kernels.sampleProduct(2 * packed.length, places[0], places[1], n, A, scratch, sampled);
    const { f64 } = heap;
    f64.fill(0, out + first, out + first + count);
    for (let p = 0; p < packed.length; p++) {
      const sum = f64[sampled + p] + f64[sampled + packed.length + p];
      f64[out + packed[p]] = (rows[p] === columns[p] ? 0.5 : Math.SQRT1_2) * sum;
    }
  }

  /** Copies the entries that the vector `u` has on the pattern into a whole matrix. */
  overwrite(u: number, matrix: number): void {
    const { matrices, packed, rows, columns } = this;
    const { order: n, algebra } = matrices;
    const { f64 } = algebra.heap;
    for (let p = 0; p < packed.length; p++) {
      const value = (rows[p] === columns[p] ? 1 : Math.SQRT1_2) * f64[u + packed[p]];
      f64[matrix + rows[p] * n + columns[p]] = f64[matrix + columns[p] * n + rows[p]] = value;
    }
  }
}
