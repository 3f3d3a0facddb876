import { rowBlock, transpose } from '../../linalg/sparse-rows.js';
import { forEachPacked, type SquareMatrices } from '../../linalg/square-matrices.js';
import type { Placement } from '../cones/cone.js';

/**
 * The matrices Aⱼ by which variables enter a semidefinite cone, the fullest first. Entry e stands for
 * α·E + (α·E)ᴴ, where E has a single 1 at (rows[e], columns[e]) and α is `values[e]`, times j if imaginary.
 */
export interface MatrixColumns {
  readonly variables: Int32Array;
  /** Aⱼ has entries `starts[j]` up to `starts[j + 1]`. */
  readonly starts: Int32Array;
  /** Each entry's j. */
  readonly owners: Int32Array;
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly imaginary: Uint8Array;
  readonly values: Float64Array;
}

export function matrixColumns(
  { A, first, count }: Placement,
  { order, complex }: SquareMatrices,
): MatrixColumns {
  const { support, block } = rowBlock(A, first, count);
  const packed = transpose(block);
  const lengthOf = (j: number): number => packed.starts[j + 1] - packed.starts[j];
  const sorted = support.map((_, j) => j).sort((i, j) => lengthOf(j) - lengthOf(i) || i - j);
  const [rowAt, columnAt] = [new Int32Array(count), new Int32Array(count)];
  forEachPacked(order, complex, (row, column, _imaginary, index) => {
    rowAt[index] = row;
    columnAt[index] = column;
  });
  const total = packed.values.length;
  const starts = new Int32Array(support.length + 1);
  const [owners, rows, columns] = [new Int32Array(total), new Int32Array(total), new Int32Array(total)];
  const [imaginary, values] = [new Uint8Array(total), new Float64Array(total)];
  let e = 0;
  sorted.forEach((j, rank) => {
    for (let p = packed.starts[j]; p < packed.starts[j + 1]; p++, e++) {
      const index = packed.indices[p];
      owners[e] = rank;
      rows[e] = rowAt[index];
      columns[e] = columnAt[index];
      imaginary[e] = 2 * index >= order * (order + 1) ? 1 : 0;
      values[e] = packed.values[p] * (rows[e] === columns[e] ? 0.5 : Math.SQRT1_2);
    }
    starts[rank + 1] = e;
  });
  return { variables: sorted.map((j) => support[j]), starts, owners, rows, columns, imaginary, values };
}

/** Writes Aⱼ out as a whole matrix. */
export function expandColumn(data: MatrixColumns, j: number, matrices: SquareMatrices, out: number): void {
  const { order: n, plane, length, algebra } = matrices;
  const { starts, rows, columns, imaginary, values } = data;
  const { f64 } = algebra.heap;
  f64.fill(0, out, out + length);
  for (let e = starts[j]; e < starts[j + 1]; e++) {
    const part = out + imaginary[e] * plane;
    f64[part + rows[e] * n + columns[e]] += values[e];
    f64[part + columns[e] * n + rows[e]] += imaginary[e] ? -values[e] : values[e];
  }
}
