import { checkDeadline } from '../../linalg/deadline.js';
import { ACCUMULATE, storeDoubles, storeIntegers, UPPER } from '../../linalg/kernels.js';
import { packedIndex, type SquareMatrices } from '../../linalg/square-matrices.js';
import type { Placement } from '../cones/cone.js';
import { addGram, type Entries } from './assembly.js';
import { expandColumn, type MatrixColumns, matrixColumns } from './matrix-columns.js';

/** How many flops of a matrix product take as long as one pair of entries. */
const PAIR_COST = 40;
/** The same for one entry of a product that is formed alone, besides its terms. */
const SAMPLE_COST = 40;

type Pair = readonly [G: number, H: number];

/**
 * tr(Aᵢ·G·Aⱼ·G) in the Newton matrix, for a semidefinite cone with G = RᴴR. Each Aⱼ meets the sparser Aᵢ
 * in the cheapest of three ways (after Fujisawa, Kojima and Nakata, 1997): as R·Aⱼ·Rᴴ if it is dense, as
 * G·Aⱼ·G from its rows that are not zero, or entry by entry.
 */
export class MatrixSchur {
  private readonly data: MatrixColumns;
  private readonly clique: Entries;
  /** For each Aⱼ that is multiplied out, its rows that are not zero. */
  private readonly usedRows: (Int32Array | undefined)[];
  /** The Aᵢ as sparse rows that take tr(Aᵢ·B) from a matrix B. */
  private readonly traces: { starts: number; indices: number; values: number };
  /** Each entry's row, column and own index, as lists on the heap, and a product's value there. */
  private readonly samples: Record<'rows' | 'columns' | 'order' | 'entries' | 'products', number>;
  /** How many of the Aⱼ are dense, and R·Aⱼ·Rᴴ for each of those, packed. */
  private readonly dense: number;
  private readonly scaled: number;
  private readonly G: number;
  private readonly column: number;
  private readonly rankOfRow: Int32Array;

  constructor(
    private readonly place: Placement,
    private readonly matrices: SquareMatrices,
  ) {
    const { algebra } = place;
    const { order: n, plane, complex } = matrices;
    const data = (this.data = matrixColumns(place, matrices));
    const { variables, starts, rows, columns, imaginary, values } = data;
    this.clique = place.assembly.clique(variables);
    this.dense = variables.filter((_, j) => starts[j + 1] - starts[j] > Math.max(12, place.count / 3)).length;
    this.scaled = algebra.heap.allocate(this.dense * place.count);
    this.G = matrices.allocate();
    this.column = algebra.heap.allocate(variables.length);
    this.rankOfRow = new Int32Array(n);
    this.traces = {
      starts: storeIntegers(algebra, starts),
      indices: storeIntegers(
        algebra,
        rows.map((row, e) => imaginary[e] * plane + row * n + columns[e]),
      ),
      values: storeDoubles(
        algebra,
        values.map((value) => 2 * value),
      ),
    };
    const lists = [rows, columns, data.owners];
    this.samples = {
      rows: storeIntegers(algebra, complex ? [] : rows),
      columns: storeIntegers(algebra, complex ? [] : columns),
      order: storeIntegers(algebra, complex ? [] : rows.map((_, e) => e)),
      entries: storeIntegers(
        algebra,
        new Int32Array(complex ? 0 : 3 * rows.length).map((_, p) => lists[p % 3][Math.floor(p / 3)]),
      ),
      products: algebra.heap.allocate(complex ? 0 : rows.length),
    };
    this.usedRows = Array.from(variables, (_, j) => {
      const own = starts[j + 1] - starts[j];
      const asked = values.length - starts[j];
      const product = (complex ? 2 : 1) * (n * n * (Math.min(n, 2 * own) + 8) + 8 * own * n + 2000);
      const sampled = complex ? Infinity : asked * (SAMPLE_COST + 8 * own) + 40 * own * n + 4000;
      if (j < this.dense || PAIR_COST * (own - 0.4) * asked <= Math.min(product, sampled)) return undefined;
      const used = new Uint8Array(n);
      for (let e = starts[j]; e < starts[j + 1]; e++) used[rows[e]] = used[columns[e]] = 1;
      return new Int32Array(n).map((_, row) => row).filter((row) => used[row]);
    });
  }

  assemble(R: number, scratch: readonly number[]): void {
    if (this.dense > 0) this.byScaledMatrices(R, scratch);
    if (this.dense === this.usedRows.length) return;
    this.matrices.multiply(R, true, R, false, this.G);
    this.addSparseColumns([[this.G, this.G]], scratch);
  }

  /** Adds tr(Aᵢ·G·Aⱼ·H) instead, for real symmetric G and H. */
  assembleBetween(G: number, H: number, scratch: readonly number[]): void {
    const { matrices } = this;
    const [matrix, half] = scratch;
    for (let j = 0; j < this.dense; j++) {
      expandColumn(this.data, j, matrices, matrix);
      matrices.multiply(matrix, false, G, false, half);
      matrices.multiply(H, false, half, false, matrix);
      this.place.algebra.kernels.symmetrize(matrices.order, matrix, 0.5, 0.5);
      this.takeTraces(j, matrix);
      this.addColumn(j, j, 1);
    }
    this.addSparseColumns(
      [
        [G, H],
        [H, G],
      ],
      scratch,
    );
  }

  /** The mean over the `pairs`, for each Aⱼ that is not dense. */
  private addSparseColumns(pairs: readonly Pair[], scratch: readonly number[]): void {
    const { heap } = this.place.algebra;
    const count = this.usedRows.length;
    for (let j = this.dense; j < count; j++) {
      checkDeadline(this.place.algebra.deadline);
      const used = this.usedRows[j];
      if (used) this.byProduct(j, used, pairs, scratch);
      else {
        heap.f64.fill(0, this.column, this.column + count - j);
        if (this.matrices.complex) this.byComplexEntries(j);
        else for (let p = 0; p < pairs.length; p++) this.byRealEntries(j, pairs[p][0], pairs[p][1]);
      }
      this.addColumn(j, j, 1 / pairs.length);
    }
  }

  /** Never forming G keeps the digits that a dense Aⱼ would cancel where G is nearly singular. */
  private byScaledMatrices(R: number, [matrix, scratch]: readonly number[]): void {
    const { matrices, dense, scaled, clique } = this;
    const { algebra, count: length } = this.place;
    const count = this.usedRows.length;
    for (let j = 0; j < dense; j++) {
      expandColumn(this.data, j, matrices, matrix);
      matrices.congruence(R, false, matrix, scratch);
      matrices.pack(matrix, scaled + j * length);
      if (dense === count) continue;
      matrices.unpack(scaled + j * length, matrix);
      matrices.congruence(R, true, matrix, scratch);
      this.takeTraces(dense, matrix);
      this.addColumn(j, dense, 1);
    }
    addGram(algebra, { first: scaled, count: dense, step: length, length, stride: 1 }, clique, count);
  }

  /** Adds `weight` times `column` to the Newton matrix's entries (j, i), for each i from `first` on. */
  private addColumn(j: number, first: number, weight: number): void {
    const count = this.usedRows.length;
    const slots = this.clique.slots + packedIndex(count, j, first);
    this.place.algebra.kernels.scatter(count - first, weight, this.column, slots, 0);
  }

  /** Writes to `column` tr(Aᵢ·B), for each i from `first` on. */
  private takeTraces(first: number, B: number): void {
    const { starts, indices, values } = this.traces;
    this.place.algebra.kernels.sparseTimes(
      this.usedRows.length - first,
      starts + first,
      indices,
      values,
      B,
      this.column,
    );
  }

  /** G·Aⱼ·H is Lᴴ·R, for the used rows L of G and R of Aⱼ·H. With a second pair, its transpose is added. */
  private byProduct(j: number, used: Int32Array, pairs: readonly Pair[], scratch: readonly number[]): void {
    const { kernels, heap } = this.place.algebra;
    const { order: n, plane, complex } = this.matrices;
    const { starts, rows, columns, imaginary, values } = this.data;
    const { rankOfRow } = this;
    const [G, H] = pairs[0];
    const [left, right, product] = scratch;
    for (let part = 0; part < (complex ? 2 : 1); part++) {
      heap.f64.fill(0, right + part * plane, right + part * plane + used.length * n);
      for (let r = 0; r < used.length; r++)
        kernels.scale(n, 1, G + part * plane + used[r] * n, left + part * plane + r * n);
    }
    for (let r = 0; r < used.length; r++) rankOfRow[used[r]] = r;
    for (let e = starts[j]; e < starts[j + 1]; e++) {
      const value = values[e];
      this.addRow(right + rankOfRow[rows[e]] * n, value, imaginary[e], H + columns[e] * n);
      this.addRow(
        right + rankOfRow[columns[e]] * n,
        imaginary[e] ? -value : value,
        imaginary[e],
        H + rows[e] * n,
      );
    }
    const depth = pairs.length * used.length;
    const asked = values.length - starts[j];
    if (!complex && 2 * depth <= n && asked * (SAMPLE_COST + 4 * depth) < n * n * (depth + 4))
      return this.bySamples(j, used.length, depth, scratch);
    this.matrices.multiply(left, true, right, false, product, UPPER, used.length);
    if (pairs.length > 1)
      this.matrices.multiply(right, true, left, false, product, UPPER | ACCUMULATE, used.length);
    this.takeTraces(j, product);
  }

  /** Forms only those entries of that product which the later Aᵢ have. */
  private bySamples(j: number, used: number, depth: number, [left, right, panels]: readonly number[]): void {
    const { kernels } = this.place.algebra;
    const { order: n } = this.matrices;
    const { starts, values } = this.data;
    const { rows, columns, order, products } = this.samples;
    const second = panels + n * depth;
    kernels.transpose(used, n, left, n, panels, depth);
    kernels.transpose(used, n, right, n, second, depth);
    if (depth > used) {
      kernels.transpose(used, n, right, n, panels + used, depth);
      kernels.transpose(used, n, left, n, second + used, depth);
    }
    const from = starts[j];
    kernels.sampleProduct(
      values.length - from,
      rows + from,
      columns + from,
      depth,
      panels,
      second,
      products + from,
    );
    kernels.sparseTimes(
      starts.length - 1 - j,
      this.traces.starts + j,
      order,
      this.traces.values,
      products,
      this.column,
    );
  }

  /** Adds a real or an imaginary multiple of one matrix row to another. */
  private addRow(to: number, value: number, imaginary: number, from: number): void {
    const { kernels } = this.place.algebra;
    const { order: n, plane, complex } = this.matrices;
    kernels.axpy(n, value, from, imaginary ? to + plane : to);
    if (complex) kernels.axpy(n, imaginary ? -value : value, from + plane, imaginary ? to : to + plane);
  }

  private byRealEntries(j: number, G: number, H: number): void {
    const { kernels } = this.place.algebra;
    const { starts, rows, columns, values } = this.data;
    const { order: n } = this.matrices;
    const from = starts[j];
    for (let f = from; f < starts[j + 1]; f++) {
      // prettier-ignore
      kernels.addEntryProducts(values.length - from, this.samples.entries + 3 * from, this.traces.values + from, values[f], G + rows[f] * n, H + columns[f] * n, this.column - j);
    }
  }

  /** Entry (c, d) of G·Aⱼ·G gets α·conj(G[a,c])·G[b,d] + conj(α)·conj(G[b,c])·G[a,d] from Aⱼ's entry (a, b). */
  private byComplexEntries(j: number): void {
    const { f64 } = this.place.algebra.heap;
    const { starts, owners, rows, columns, imaginary, values } = this.data;
    const { order: n, plane } = this.matrices;
    const column = this.column - j;
    for (let f = starts[j]; f < starts[j + 1]; f++) {
      const a = this.G + rows[f] * n;
      const b = this.G + columns[f] * n;
      const weight = 2 * values[f];
      const turned = imaginary[f];
      for (let e = starts[j]; e < values.length; e++) {
        const ac = a + rows[e];
        const bd = b + columns[e];
        const bc = b + rows[e];
        const ad = a + columns[e];
        let part: number;
        if (imaginary[e] === turned) {
          const first = f64[ac] * f64[bd] + f64[ac + plane] * f64[bd + plane];
          const second = f64[bc] * f64[ad] + f64[bc + plane] * f64[ad + plane];
          part = turned ? first - second : first + second;
        } else {
          const first = f64[ac] * f64[bd + plane] - f64[ac + plane] * f64[bd];
          const second = f64[bc] * f64[ad + plane] - f64[bc + plane] * f64[ad];
          part = turned ? second - first : first + second;
        }
        f64[column + owners[e]] += weight * values[e] * part;
      }
    }
  }
}
