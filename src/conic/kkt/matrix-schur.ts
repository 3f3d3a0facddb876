import { checkDeadline } from '../../linalg/deadline.js';
import { storeDoubles, storeIntegers, UPPER } from '../../linalg/kernels.js';
import { packedIndex, type SquareMatrices } from '../../linalg/square-matrices.js';
import type { Placement } from '../cones/cone.js';
import { addGram, type Entries } from './assembly.js';
import { expandColumn, type MatrixColumns, matrixColumns } from './matrix-columns.js';

/** How many flops of a matrix product take as long as one pair of entries. */
const PAIR_COST = 40;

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
    this.usedRows = Array.from(variables, (_, j) => {
      const own = starts[j + 1] - starts[j];
      const asked = values.length - starts[j];
      const product = (complex ? 2 : 1) * (n * n * (Math.min(n, 2 * own) + 8) + 8 * own * n + 2000);
      if (j < this.dense || PAIR_COST * (own - 0.4) * asked <= product) return undefined;
      const used = new Uint8Array(n);
      for (let e = starts[j]; e < starts[j + 1]; e++) used[rows[e]] = used[columns[e]] = 1;
      return new Int32Array(n).map((_, row) => row).filter((row) => used[row]);
    });
  }

  assemble(R: number, scratch: readonly number[]): void {
    const { kernels } = this.place.algebra;
    const count = this.usedRows.length;
    if (this.dense > 0) this.byScaledMatrices(R, scratch);
    if (this.dense < count) this.matrices.multiply(R, true, R, false, this.G);
    for (let j = this.dense; j < count; j++) {
      checkDeadline(this.place.algebra.deadline);
      const used = this.usedRows[j];
      if (used) this.byProduct(j, used, scratch);
      else if (this.matrices.complex) this.byComplexEntries(j);
      else this.byRealEntries(j);
      kernels.scatter(count - j, 1, this.column, this.clique.slots + packedIndex(count, j, j), 0);
    }
  }

  /** Never forming G keeps the digits that a dense Aⱼ would cancel where G is nearly singular. */
  private byScaledMatrices(R: number, [matrix, scratch]: readonly number[]): void {
    const { matrices, dense, scaled, clique } = this;
    const { algebra, count: length } = this.place;
    const { kernels } = algebra;
    const count = this.usedRows.length;
    for (let j = 0; j < dense; j++) {
      expandColumn(this.data, j, matrices, matrix);
      matrices.congruence(R, false, matrix, scratch);
      matrices.pack(matrix, scaled + j * length);
      if (dense === count) continue;
      matrices.unpack(scaled + j * length, matrix);
      matrices.congruence(R, true, matrix, scratch);
      this.takeTraces(dense, matrix);
      kernels.scatter(count - dense, 1, this.column, clique.slots + packedIndex(count, j, dense), 0);
    }
    addGram(algebra, { first: scaled, count: dense, step: length, length, stride: 1 }, clique, count);
  }

  /** tr(Aᵢ·B) for each i from `first` on. */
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

  private byProduct(j: number, used: Int32Array, scratch: readonly number[]): void {
    const { kernels, heap } = this.place.algebra;
    const { order: n, plane, complex } = this.matrices;
    const { starts, rows, columns, imaginary, values } = this.data;
    const { G, rankOfRow } = this;
    const [left, right, product] = scratch;
    for (let part = 0; part < (complex ? 2 : 1); part++) {
      heap.f64.fill(0, right + part * plane, right + part * plane + used.length * n);
      for (let r = 0; r < used.length; r++)
        kernels.scale(n, 1, G + part * plane + used[r] * n, left + part * plane + r * n);
    }
    for (let r = 0; r < used.length; r++) rankOfRow[used[r]] = r;
    for (let e = starts[j]; e < starts[j + 1]; e++) {
      const value = values[e];
      this.addRow(right + rankOfRow[rows[e]] * n, value, imaginary[e], G + columns[e] * n);
      this.addRow(
        right + rankOfRow[columns[e]] * n,
        imaginary[e] ? -value : value,
        imaginary[e],
        G + rows[e] * n,
      );
    }
    this.matrices.multiply(left, true, right, false, product, UPPER, used.length);
    this.takeTraces(j, product);
  }

  /** Adds a real or an imaginary multiple of one matrix row to another. */
  private addRow(to: number, value: number, imaginary: number, from: number): void {
    const { kernels } = this.place.algebra;
    const { order: n, plane, complex } = this.matrices;
    kernels.axpy(n, value, from, imaginary ? to + plane : to);
    if (complex) kernels.axpy(n, imaginary ? -value : value, from + plane, imaginary ? to : to + plane);
  }

  private byRealEntries(j: number): void {
    const { f64 } = this.place.algebra.heap;
    const { starts, owners, rows, columns, values } = this.data;
    const { order: n } = this.matrices;
    const column = this.column - j;
    f64.fill(0, this.column, column + starts.length - 1);
    for (let f = starts[j]; f < starts[j + 1]; f++) {
      const a = this.G + rows[f] * n;
      const b = this.G + columns[f] * n;
      const weight = 2 * values[f];
      for (let e = starts[j]; e < values.length; e++) {
        const c = rows[e];
        const d = columns[e];
        f64[column + owners[e]] += weight * values[e] * (f64[a + c] * f64[b + d] + f64[b + c] * f64[a + d]);
      }
    }
  }

  /** Entry (c, d) of G·Aⱼ·G gets α·conj(G[a,c])·G[b,d] + conj(α)·conj(G[b,c])·G[a,d] from Aⱼ's entry (a, b). */
  private byComplexEntries(j: number): void {
    const { f64 } = this.place.algebra.heap;
    const { starts, owners, rows, columns, imaginary, values } = this.data;
    const { order: n, plane } = this.matrices;
    const column = this.column - j;
    f64.fill(0, this.column, column + starts.length - 1);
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
