/** A sparse matrix in compressed rows. Within a row the indices ascend, and no value is 0. */
export interface SparseRows {
  readonly columns: number;
  /** Row i holds entries `starts[i]` up to `starts[i + 1]`. */
  readonly starts: Int32Array;
  readonly indices: Int32Array;
  readonly values: Float64Array;
}

/** Builds a sparse matrix row by row, from entries in any order. Repeated entries add up. */
export class RowBuilder {
  private readonly starts = [0];
  private indices: Int32Array;
  private values: Float64Array;
  private count = 0;
  private ordered = true;
  private lastColumn = -1;

  constructor(
    private readonly columns: number,
    expectedEntries = 0,
  ) {
    this.indices = new Int32Array(expectedEntries + 16);
    this.values = new Float64Array(expectedEntries + 16);
  }

  add(column: number, value: number): void {
    if (value === 0) return;
    const { count } = this;
    if (count === this.values.length) this.grow();
    if (column <= this.lastColumn) this.ordered = false;
    this.lastColumn = column;
    this.indices[count] = column;
    this.values[count] = value;
    this.count++;
  }

  /** Adds `weight` times some entries. */
  addAll(columns: ArrayLike<number>, entries: ArrayLike<number>, weight: number): void {
    while (this.count + columns.length > this.values.length) this.grow();
    const { indices, values } = this;
    // Lists come in several kinds, which a block copy takes faster than a loop does.
    indices.set(columns, this.count);
    values.set(entries, this.count);
    let { count, lastColumn } = this;
    for (let p = count, end = count + columns.length; p < end; p++) {
      if (values[p] === 0) continue;
      if (indices[p] <= lastColumn) this.ordered = false;
      lastColumn = indices[count] = indices[p];
      values[count++] = weight * values[p];
    }
    this.count = count;
    this.lastColumn = lastColumn;
  }

  /** Adds `weight` times a row of another matrix. */
  addRow({ starts, indices, values }: SparseRows, row: number, weight: number): void {
    for (let p = starts[row]; p < starts[row + 1]; p++) this.add(indices[p], weight * values[p]);
  }

  endRow(): void {
    if (!this.ordered) this.sortRow(this.starts[this.starts.length - 1]);
    this.ordered = true;
    this.lastColumn = -1;
    this.starts.push(this.count);
  }

  finish(): SparseRows {
    const { columns, count } = this;
    const [indices, values] = [this.indices.subarray(0, count), this.values.subarray(0, count)];
    return { columns, starts: Int32Array.from(this.starts), indices, values };
  }

  private sortRow(start: number): void {
    const sums = new Map<number, number>();
    for (let p = start; p < this.count; p++) {
      sums.set(this.indices[p], (sums.get(this.indices[p]) ?? 0) + this.values[p]);
    }
    this.count = start;
    for (const column of Int32Array.from(sums.keys()).sort()) this.add(column, sums.get(column) ?? 0);
  }

  private grow(): void {
    const { indices, values } = this;
    this.indices = new Int32Array(2 * indices.length);
    this.values = new Float64Array(2 * values.length);
    this.indices.set(indices);
    this.values.set(values);
  }
}

/** The positions 0 … keys.length − 1 grouped by key, in their own order within a group. */
function groupBy(keys: ArrayLike<number>, groups: number): { starts: Int32Array; members: Int32Array } {
  const starts = new Int32Array(groups + 1);
  for (let p = 0; p < keys.length; p++) starts[keys[p] + 1]++;
  for (let i = 0; i < groups; i++) starts[i + 1] += starts[i];
  const next = starts.slice();
  const members = new Int32Array(keys.length);
  for (let p = 0; p < keys.length; p++) members[next[keys[p]]++] = p;
  return { starts, members };
}

export function fromTriplets(
  rowCount: number,
  columnCount: number,
  { rows, columns, values }: Record<'rows' | 'columns' | 'values', ArrayLike<number>>,
): SparseRows {
  const { starts, members } = groupBy(rows, rowCount);
  const builder = new RowBuilder(columnCount, values.length);
  for (let i = 0; i < rowCount; i++) {
    for (let p = starts[i]; p < starts[i + 1]; p++) builder.add(columns[members[p]], values[members[p]]);
    builder.endRow();
  }
  return builder.finish();
}

export function transpose(matrix: SparseRows): SparseRows {
  const rows = matrix.starts.length - 1;
  const rowOf = new Int32Array(matrix.indices.length);
  for (let i = 0; i < rows; i++) for (let p = matrix.starts[i]; p < matrix.starts[i + 1]; p++) rowOf[p] = i;
  const { starts, members } = groupBy(matrix.indices, matrix.columns);
  const values = new Float64Array(members.length);
  for (let p = 0; p < members.length; p++) {
    values[p] = matrix.values[members[p]];
    members[p] = rowOf[members[p]];
  }
  return { columns: rows, starts, indices: members, values };
}

/** The matrix without its columns before `first`. */
export function columnsFrom(matrix: SparseRows, first: number): SparseRows {
  if (first === 0) return matrix;
  const { starts, indices, values } = matrix;
  const builder = new RowBuilder(matrix.columns - first);
  for (let i = 0; i + 1 < starts.length; i++) {
    let p = starts[i + 1];
    while (p > starts[i] && indices[p - 1] >= first) p--;
    for (; p < starts[i + 1]; p++) builder.add(indices[p] - first, values[p]);
    builder.endRow();
  }
  return builder.finish();
}

/** Some consecutive rows, on only the columns that they use: column j there is `support[j]` here. */
export function rowBlock(
  matrix: SparseRows,
  first: number,
  count: number,
): { support: Int32Array; block: SparseRows } {
  const [from, to] = [matrix.starts[first], matrix.starts[first + count]];
  const used = matrix.indices.subarray(from, to);
  const sorted = used.slice().sort();
  const support = sorted.filter((column, p) => p === 0 || column !== sorted[p - 1]);
  const starts = matrix.starts.slice(first, first + count + 1).map((start) => start - from);
  const indices = used.map((column) => findIndex(support, column));
  return {
    support,
    block: { columns: support.length, starts, indices, values: matrix.values.subarray(from, to) },
  };
}

/** Where a value that is present stands in an ascending list. */
export function findIndex(sorted: Int32Array, value: number): number {
  let low = 0;
  let high = Math.min(sorted.length - 1, value - sorted[0]);
  if (sorted[high] === value) return high;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function times({ starts, indices, values }: SparseRows, x: Float64Array): Float64Array {
  const y = new Float64Array(starts.length - 1);
  for (let i = 0; i < y.length; i++)
    for (let p = starts[i]; p < starts[i + 1]; p++) y[i] += values[p] * x[indices[p]];
  return y;
}
