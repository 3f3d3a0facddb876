import { type Algebra, storeDoubles, storeIntegers } from '../../linalg/kernels.js';
import type { SparseLdl } from '../../linalg/sparse-ldl.js';
import { columnsFrom } from '../../linalg/sparse-rows.js';
import type { InteriorCone } from '../cones/cone.js';
import { createCones } from '../cones/create.js';
import { forEachCone, type Program } from '../program.js';
import { Assembly } from './assembly.js';
import { RankBoundElimination } from './rank-bound.js';

/** Near a degenerate solution rounding makes the matrix indefinite, and its diagonal is raised by a share. */
const SMALLEST_SHIFT = 1e-15;
const LARGEST_SHIFT = 1e-9;

/**
 * A program's matrix and cones on the heap, with Ã = P·A. It solves Ãᵀz̃ = p, Ã·x − E·z̃ = q, where the
 * diagonal E is 0 on equalities and 1 elsewhere.
 */
export class ScaledSystem {
  readonly n: number;
  readonly m: number;
  cones: readonly InteriorCone[];
  readonly matrix: SparseLdl;
  /** The first and the end row of each run of equalities. */
  private readonly equalities: [number, number][] = [];
  private readonly keptRows: Assembly['keptRows'];
  private readonly nodeCount: number;
  private readonly A: { starts: number; indices: number; values: number };
  private readonly elimination?: RankBoundElimination;
  private shift = 0;
  private factored = false;
  private readonly nodes: number;
  private readonly rows: number;

  constructor(
    private readonly algebra: Algebra,
    program: Program,
  ) {
    const { A } = program;
    this.n = program.c.length;
    this.m = program.b.length;
    const elimination = (this.elimination =
      program.rankBound && new RankBoundElimination(algebra, program.rankBound));
    const taken = elimination?.count ?? 0;
    const assembly = new Assembly(algebra, this.n - taken);
    this.cones = createCones({ ...program, A: columnsFrom(A, taken) }, { algebra, assembly }, elimination);
    elimination?.declare(assembly);
    this.matrix = assembly.layOut();
    this.keptRows = assembly.keptRows.map(({ row, node }) => ({ row, node: taken + node }));
    this.nodeCount = taken + assembly.pattern.signs.length;
    forEachCone(
      program.cones,
      ({ type }, first, count) => type === 'zero' && this.equalities.push([first, first + count]),
    );
    this.A = {
      starts: storeIntegers(algebra, A.starts),
      indices: storeIntegers(algebra, A.indices),
      values: storeDoubles(algebra, A.values),
    };
    this.nodes = algebra.heap.allocate(this.nodeCount);
    this.rows = algebra.heap.allocate(this.m);
  }

  /** out = A·x */
  times(x: number, out: number): void {
    this.algebra.kernels.sparseTimes(this.m, this.A.starts, this.A.indices, this.A.values, x, out);
  }

  /** out += Aᵀz */
  addTransposed(z: number, out: number): void {
    this.algebra.kernels.addSparseRows(this.m, this.A.starts, this.A.indices, this.A.values, z, out);
  }

  /** out = P·u */
  scale(u: number, out: number): void {
    for (const cone of this.cones) cone.scale(u, out);
  }

  /** out = Pᵀu */
  scaleTransposed(u: number, out: number): void {
    for (const cone of this.cones) cone.scaleTransposed(u, out);
  }

  /** Gives the cones their steadier scalings. They must then be rescaled. */
  steady(): void {
    this.cones = this.cones.map((cone) => cone.steadier?.() ?? cone);
  }

  /** u = E·u */
  clearEqualities(u: number): void {
    for (const [first, end] of this.equalities) this.algebra.heap.f64.fill(0, u + first, u + end);
  }

  /** Has each cone pick its P and write λ. False unless s and z lie inside their cones. */
  rescale(s: number, z: number, lambda: number): boolean {
    this.factored = false;
    return this.cones.every((cone) => cone.rescale(s, z, lambda));
  }

  /** Factors the system for the cones' present scaling, unless that is done already. */
  factor(): void {
    while (!this.factored) {
      this.matrix.clear();
      for (const cone of this.cones) cone.assemble();
      this.elimination?.assemble();
      this.factored = this.matrix.factor(this.shift) || this.shift >= LARGEST_SHIFT;
      if (!this.factored) this.shift = Math.max(SMALLEST_SHIFT, 10 * this.shift);
    }
  }

  /** Writes x, z̃ and Ã·x, one after the other, from p and q, which also lie one after the other. */
  solve(right: number, out: number): void {
    const { kernels, heap } = this.algebra;
    const { f64 } = heap;
    const { n, m, nodes, rows, keptRows } = this;
    const [q, z, image] = [right + n, out + n, out + n + m];
    kernels.scale(n, 1, right, nodes);
    f64.fill(0, nodes + n, nodes + this.nodeCount);
    kernels.scale(m, 1, q, z);
    for (const { row, node } of keptRows) {
      f64[nodes + node] = f64[q + row];
      f64[z + row] = 0;
    }
    if (kernels.dot(m, z, z) > 0) {
      this.scaleTransposed(z, rows);
      this.addTransposed(rows, nodes);
    }
    if (this.elimination) this.elimination.solve(nodes, (rest) => this.matrix.solve(rest));
    else this.matrix.solve(nodes);
    kernels.scale(n, 1, nodes, out);
    this.times(out, rows);
    this.scale(rows, image);
    kernels.scale(m, 1, image, z);
    kernels.axpy(m, -1, q, z);
    for (const { row, node } of keptRows) f64[z + row] = f64[nodes + node];
  }
}
