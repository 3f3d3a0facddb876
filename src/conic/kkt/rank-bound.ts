import { type ComplexMatrix, product } from '../../linalg/complex-matrix.js';
import { congruenceWeights } from '../../linalg/congruence.js';
import type { Algebra } from '../../linalg/kernels.js';
import { SimultaneousDiagonals } from '../../linalg/simultaneous.js';
import { forEachPacked } from '../../linalg/square-matrices.js';
import { addGram, type Assembly, type Entries } from './assembly.js';

/**
 * Says that a program begins with a Hermitian V, packed as in its cone, and a scalar r. Its first cones are
 * V ⪰ 0 and r·I ⪰ V without its first row and column. Otherwise V enters only equalities, as packed(R·V·Rᴴ) + … = 0.
 */
export interface RankBound {
  readonly order: number;
  readonly images: readonly { readonly firstRow: number; readonly R: ComplexMatrix }[];
}

/**
 * Eliminates that V from the Newton matrix in O(n³) and O(n²) for each pair of its equalities, where a dense factor would
 * take O(n⁶). Its block is V ↦ G₁·V·G₁ + G₂·V·G₂. With V = T·Ṽ·Tᴴ, and TᴴG₁T and TᴴG₂T diagonal, that multiplies each
 * entry of Ṽ by a weight of its own. The equalities are left with a dense block, which r joins.
 */
export class RankBoundElimination {
  /** How many variables it takes out of the matrix. */
  readonly count: number;
  private readonly pair: SimultaneousDiagonals;
  private readonly factors = [0, 0];
  /** Each equality's coefficients of Ṽ over the roots of the weights, and then the same for r. */
  private readonly rows: number;
  private readonly reduced: number;
  private readonly inverseRoots: Float64Array;
  private nodes!: Int32Array;
  private block!: Entries;

  constructor(
    private readonly algebra: Algebra,
    private readonly bound: RankBound,
  ) {
    this.count = bound.order ** 2;
    this.pair = new SimultaneousDiagonals(algebra, bound.order);
    const equalities = bound.images.reduce((sum, { R }) => sum + R.shape[0] ** 2, 0);
    this.rows = algebra.heap.allocate((equalities + 1) * this.count);
    this.reduced = algebra.heap.allocate(this.count + equalities + 1);
    this.inverseRoots = new Float64Array(this.count);
  }

  /** What stands in for the part of the Newton matrix that cone 0 or 1 would add. */
  schurOf(cone: number): { assemble(R: number): void } {
    return { assemble: (R) => void (this.factors[cone] = R) };
  }

  /** Call once the cones have declared their nodes. */
  declare(assembly: Assembly): void {
    const nodeOf = new Map(assembly.keptRows.map(({ row, node }) => [row, node]));
    const rows = this.bound.images.flatMap(({ firstRow, R }) =>
      Array.from({ length: R.shape[0] ** 2 }, (_, i) => firstRow + i),
    );
    this.nodes = Int32Array.from([...rows.map((row) => nodeOf.get(row) as number), 0]);
    this.block = assembly.border(this.nodes);
  }

  /** Call once the cones have added their parts. */
  assemble(): void {
    const { algebra, pair, count, nodes, block, inverseRoots } = this;
    const { order, images } = this.bound;
    const { heap } = algebra;
    pair.decompose(this.factors[0], this.factors[1]);
    const [first, second] = pair.diagonals;
    const ofBound = this.rows + (nodes.length - 1) * count;
    pair.packCornerIdentity(ofBound);
    const { f64 } = heap;
    let pivot = 0;
    const scales = new Float64Array(count);
    forEachPacked(order, true, (i, j, _, p) => {
      const [own, corner] = [first[i] * first[j], second[i] * second[j]];
      const root = (inverseRoots[p] = 1 / Math.sqrt(own + corner));
      scales[p] = i === j ? -root : -Math.SQRT1_2 * root;
      // This is what is left of r's diagonal, written so that nothing cancels.
      pivot += own * corner * (f64[ofBound + p] * root) ** 2;
      f64[ofBound + p] *= -corner * root;
    });
    const T = pair.basis();
    let row = this.rows;
    for (const image of images) {
      const R = product(image.R, T);
      forEachPacked(R.shape[0], true, (a, b, imaginary) => {
        const weights = congruenceWeights(R, a, b, imaginary, heap.view(row, count));
        const factor = a === b ? 1 : Math.SQRT2;
        for (let p = 0; p < count; p++) weights[p] *= factor * scales[p];
        row += count;
      });
    }
    addGram(
      algebra,
      { first: this.rows, count: nodes.length, step: count, length: count, stride: 1 },
      block,
      nodes.length,
      -1,
    );
    heap.f64[heap.i32[block.slots + (nodes.length * (nodes.length + 1)) / 2 - 1]] = pivot;
  }

  /** Overwrites a right-hand side with the solution. V's entries lead it, and `solveRest` solves for the other nodes. */
  solve(vector: number, solveRest: (rest: number) => void): void {
    const { pair, count, nodes, rows, reduced, inverseRoots } = this;
    const { kernels, heap } = this.algebra;
    const { f64 } = heap;
    const [rest, multipliers] = [vector + count, reduced + count];
    pair.transform(vector, reduced, 'gradient');
    for (let p = 0; p < count; p++) f64[reduced + p] *= inverseRoots[p];
    for (let i = 0; i < nodes.length; i++)
      f64[rest + nodes[i]] -= kernels.dot(count, rows + i * count, reduced);
    solveRest(rest);
    for (let i = 0; i < nodes.length; i++) f64[multipliers + i] = f64[rest + nodes[i]];
    kernels.addRows(nodes.length, count, -1, rows, count, multipliers, 1, reduced);
    for (let p = 0; p < count; p++) f64[reduced + p] *= inverseRoots[p];
    pair.transform(reduced, vector, 'step');
  }
}
