import { checkDeadline } from '../../linalg/deadline.js';
import { rowBlock, type SparseRows } from '../../linalg/sparse-rows.js';
import type { Placement } from '../cones/cone.js';
import type { Entries } from './assembly.js';

/**
 * (P·A)ᵀ(P·A) in the Newton matrix, for a second-order cone. There PᵀP is f²·I, but for the eigenvalues
 * f²·stretch and f²/stretch along two unit vectors, `wide` and `narrow`.
 */
export interface LowRankSchur {
  assemble(factor: number, stretch: number, wide: number, narrow: number): void;
}

/** Up to this many variables a cone makes one dense block, however sparse its rows are. */
const MOST_DENSE = 300;

export function lowRankSchur(place: Placement): LowRankSchur {
  const { support, block } = rowBlock(place.A, place.first, place.count);
  const dense = support.length <= MOST_DENSE || 4 * block.values.length > support.length ** 2;
  return dense ? new DenseForm(place, support, block) : new SparseForm(place);
}

class DenseForm implements LowRankSchur {
  private readonly clique: Entries;
  /** The upper triangle of AᵀA, packed. */
  private readonly gram: number;
  private readonly images: number;

  constructor(
    private readonly place: Placement,
    support: Int32Array,
    private readonly block: SparseRows,
  ) {
    const { heap } = place.algebra;
    const { starts, indices, values, columns } = block;
    this.clique = place.assembly.clique(support);
    this.images = heap.allocate(2 * columns);
    this.gram = heap.allocate((columns * (columns + 1)) / 2);
    const { f64 } = heap;
    for (let i = 0; i < place.count; i++) {
      checkDeadline(place.algebra.deadline);
      for (let p = starts[i]; p < starts[i + 1]; p++) {
        const row = this.gram + indices[p] * columns - (indices[p] * (indices[p] + 1)) / 2;
        for (let q = p; q < starts[i + 1]; q++) f64[row + indices[q]] += values[p] * values[q];
      }
    }
  }

  assemble(factor: number, stretch: number, wide: number, narrow: number): void {
    const { f64, i32 } = this.place.algebra.heap;
    const { starts, indices, values, columns } = this.block;
    const { gram, images: u } = this;
    const v = u + columns;
    f64.fill(0, u, v + columns);
    for (let i = 0; i + 1 < starts.length; i++) {
      for (let p = starts[i]; p < starts[i + 1]; p++) {
        f64[u + indices[p]] += f64[wide + i] * values[p];
        f64[v + indices[p]] += f64[narrow + i] * values[p];
      }
    }
    const square = factor * factor;
    for (let i = 0, p = 0, { slots } = this.clique; i < columns; i++) {
      const up = (stretch - 1) * f64[u + i];
      const down = (1 - 1 / stretch) * f64[v + i];
      for (let j = i; j < columns; j++, p++) {
        f64[i32[slots + p]] += square * (f64[gram + p] - down * f64[v + j] + up * f64[u + j]);
      }
    }
  }
}

/**
 * Each row is a node, and their block is −f²·(PᵀP)⁻¹. Its two dense terms are nodes too, so that the matrix
 * stays sparse and quasi-definite (Domahidi, Chu and Boyd, 2013).
 */
class SparseForm implements LowRankSchur {
  private readonly rows: Entries[] = [];
  private readonly alongWide: Entries;
  private readonly alongNarrow: Entries;

  constructor(private readonly place: Placement) {
    const { A, assembly, first, count } = place;
    const nodes = new Int32Array(count).map((_, i) => assembly.pattern.signs.length + i);
    for (let row = first; row < first + count; row++) {
      this.rows.push(assembly.star(A.indices.subarray(A.starts[row], A.starts[row + 1]), -1));
    }
    this.alongWide = assembly.star(nodes, -1);
    this.alongNarrow = assembly.star(nodes, 1);
  }

  assemble(factor: number, stretch: number, wide: number, narrow: number): void {
    const { algebra, A, first, count } = this.place;
    const { kernels, heap } = algebra;
    const { f64, i32 } = heap;
    this.rows.forEach(({ slots }, i) => {
      for (let p = A.starts[first + i]; p < A.starts[first + i + 1]; p++)
        f64[i32[slots++]] = factor * A.values[p];
      f64[i32[slots]] = -1;
    });
    kernels.scatter(count, Math.sqrt(1 - 1 / stretch), wide, this.alongWide.slots, 0);
    f64[i32[this.alongWide.slots + count]] = -1;
    kernels.scatter(count, Math.sqrt(stretch - 1), narrow, this.alongNarrow.slots, 0);
    f64[i32[this.alongNarrow.slots + count]] = 1;
  }
}
