import { dot } from './vectors.js';
import { fromTriplets, type SparseRows } from './sparse-rows.js';
import { forEachPacked, packedIndex, packedLength } from './square-matrices.js';

/**
 * An orthonormal basis W of the vectors orthogonal to a, with about log₂ n entries in a row. As in Haar's basis, each
 * column sets one half of a range against the other.
 */
export class OrthogonalComplement {
  private readonly W: SparseRows;

  constructor(a: Float64Array) {
    const triplets = { rows: [] as number[], columns: [] as number[], values: [] as number[] };
    const split = (from: number, to: number): void => {
      if (to - from < 2) return;
      const middle = (from + to) >> 1;
      const [left, right] = [a.subarray(from, middle), a.subarray(middle, to)].map((part) =>
        Math.sqrt(dot(part, part)),
      );
      for (let i = from; i < to; i++) {
        triplets.rows.push(i);
        triplets.columns.push(middle - 1);
        triplets.values.push((a[i] * (i < middle ? right / left : -left / right)) / Math.hypot(left, right));
      }
      split(from, middle);
      split(middle, to);
    };
    split(0, a.length);
    this.W = fromTriplets(a.length, a.length - 1, triplets);
  }

  /** Visits each packed entry of Wᵀ·S·W that the packed entry (i, j) of S adds to. */
  forEachShare(i: number, j: number, visit: (packed: number, share: number) => void): void {
    const { starts, indices, values, columns } = this.W;
    for (let e = starts[i]; e < starts[i + 1]; e++) {
      for (let f = i === j ? e : starts[j]; f < starts[j + 1]; f++) {
        const [p, q] = [Math.min(indices[e], indices[f]), Math.max(indices[e], indices[f])];
        visit(packedIndex(columns, p, q), values[e] * values[f] * ((p === q) === (i === j) ? 1 : Math.SQRT2));
      }
    }
  }

  /** W·X·Wᵀ, for packed symmetric matrices. */
  expand(packed: Float64Array): Float64Array {
    const { starts, indices, values, columns: m } = this.W;
    const [X, half] = [new Float64Array(m * m), new Float64Array((m + 1) * m)];
    forEachPacked(
      m,
      false,
      (p, q, _, index) => (X[p * m + q] = X[q * m + p] = (p === q ? 1 : Math.SQRT1_2) * packed[index]),
    );
    for (let i = 0; i <= m; i++) {
      for (let e = starts[i]; e < starts[i + 1]; e++)
        for (let q = 0; q < m; q++) half[i * m + q] += values[e] * X[indices[e] * m + q];
    }
    const whole = new Float64Array(packedLength(m + 1, false));
    forEachPacked(m + 1, false, (i, j, _, index) => {
      for (let f = starts[j]; f < starts[j + 1]; f++) whole[index] += half[i * m + indices[f]] * values[f];
      if (i !== j) whole[index] *= Math.SQRT2;
    });
    return whole;
  }
}
