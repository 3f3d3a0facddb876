import type { Placement } from '../cones/cone.js';
import type { Entries } from './assembly.js';
import { condenses, RowGroup } from './row-group.js';

/** A cone's rows of A in the Newton matrix, where P is diagonal. */
export class ScaledRows {
  private readonly diagonal: number;
  /** Runs of rows on the same variables, which are multiplied out together. */
  private readonly runs: { readonly first: number; readonly count: number; readonly group: RowGroup }[] = [];
  private readonly single: { readonly row: number; readonly entries: Entries; readonly kept: boolean }[] = [];

  constructor(
    private readonly place: Placement,
    kind: 'equalities' | 'inequalities',
  ) {
    this.diagonal = kind === 'equalities' ? 0 : -1;
    const { A, assembly } = place;
    const end = place.first + place.count;
    const supportOf = (row: number): Int32Array => A.indices.subarray(A.starts[row], A.starts[row + 1]);
    const hasSupport = (row: number, support: Int32Array): boolean =>
      A.starts[row + 1] - A.starts[row] === support.length &&
      support.every((column, p) => column === A.indices[A.starts[row] + p]);
    for (let first = place.first, count: number; first < end; first += count) {
      const support = supportOf(first);
      count = 1;
      while (kind !== 'equalities' && first + count < end && hasSupport(first + count, support)) count++;
      const kept = kind === 'equalities' || !condenses(place, count, support.length);
      if (!kept && count > 3) {
        this.runs.push({ first, count, group: new RowGroup({ ...place, first, count }, support) });
        continue;
      }
      for (let row = first; row < first + count; row++) {
        const entries = kept ? assembly.star(support, this.diagonal, row) : assembly.clique(support);
        this.single.push({ row, entries, kept });
      }
    }
  }

  assemble(weightOf: (rowInCone: number) => number): void {
    const { algebra, A, first: base } = this.place;
    const { starts, values } = A;
    const { f64, i32 } = algebra.heap;
    for (const { row, entries, kept } of this.single) {
      const weight = weightOf(row - base);
      const end = starts[row + 1];
      let slot = entries.slots;
      if (kept) {
        for (let p = starts[row]; p < end; p++) f64[i32[slot++]] = weight * values[p];
        f64[i32[slot]] = this.diagonal;
        continue;
      }
      for (let p = starts[row]; p < end; p++) {
        for (let q = p; q < end; q++) f64[i32[slot++]] += weight * weight * values[p] * values[q];
      }
    }
    for (const { first, count, group } of this.runs) {
      const memory = algebra.heap.f64;
      for (let row = first, to = group.entries; row < first + count; row++) {
        const weight = weightOf(row - base);
        for (let p = starts[row]; p < starts[row + 1]; p++) memory[to++] = weight * values[p];
      }
      group.assemble();
    }
  }
}
