import { forEachCone, isSeparable, type Point, type Program } from './program.js';

/** A program rescaled to Â = D·A·E, b̂ = β·D·b and ĉ = γ·E·c. */
export interface Equilibrated {
  readonly program: Program;
  /** D's diagonal, and then γ. */
  readonly rows: Float64Array;
  /** E's diagonal, and then β. */
  readonly columns: Float64Array;
}

const MEAN_PASSES = 12;
const PEAK_PASSES = 6;

export function unscaled(program: Program): Equilibrated {
  const ones = (count: number): Float64Array => new Float64Array(count + 1).fill(1);
  return { program, rows: ones(program.b.length), columns: ones(program.c.length) };
}

/**
 * Balances the matrix [A b; cᵀ 0] by powers of two, with one factor for all the rows of a cone. Bringing the
 * geometric mean of each row and column to 1 undoes whatever units the data came in. Ruiz's iteration then
 * brings their largest entries to 1, which undoes the pull of entries that are nearly 0.
 */
export function equilibrate(program: Program): Equilibrated {
  const { A, b, c } = program;
  const groups = rowGroups(program);
  const entries = logEntries(program, groups);
  const rowShifts = new Float64Array(b.length + 1);
  const columnShifts = new Float64Array(c.length + 1);
  const byRow = { own: entries.rows, shifts: rowShifts };
  const byColumn = { own: entries.columns, shifts: columnShifts };
  for (let pass = 0; pass < MEAN_PASSES; pass++) {
    if (centreMeans(entries.logs, byRow, byColumn) + centreMeans(entries.logs, byColumn, byRow) < 0.5) break;
  }
  for (let pass = 0; pass < PEAK_PASSES; pass++) if (centrePeaks(entries.logs, byRow, byColumn) < 0.5) break;

  const factor = (shift: number): number => 2 ** Math.max(-500, Math.min(500, Math.round(shift)));
  const rows = rowShifts.map((_, i) => factor(rowShifts[groups[i]]));
  const columns = columnShifts.map(factor);
  const values = new Float64Array(A.values.length);
  for (let i = 0; i < b.length; i++) {
    for (let p = A.starts[i]; p < A.starts[i + 1]; p++)
      values[p] = rows[i] * A.values[p] * columns[A.indices[p]];
  }
  const scaled = {
    c: c.map((value, j) => rows[b.length] * value * columns[j]),
    A: { ...A, values },
    b: b.map((value, i) => rows[i] * value * columns[c.length]),
    cones: program.cones,
  };
  return { program: scaled, rows, columns };
}

/** The point of the program as given, from one of the equilibrated program with the divisors given. */
export function restore(
  { rows, columns }: Equilibrated,
  point: Point,
  primalDivisor: number,
  dualDivisor: number,
): Point {
  const primal = primalDivisor * columns[point.x.length];
  const dual = dualDivisor * rows[point.z.length];
  return {
    x: point.x.map((value, j) => (value * columns[j]) / primal),
    s: point.s.map((value, i) => value / rows[i] / primal),
    z: point.z.map((value, i) => (value * rows[i]) / dual),
  };
}

/** For each row, and then for the objective, the row whose factor it shares. */
function rowGroups({ b, cones }: Program): Int32Array {
  const groups = new Int32Array(b.length + 1).map((_, i) => i);
  forEachCone(cones, (cone, first, count) => isSeparable(cone) || groups.fill(first, first, first + count));
  return groups;
}

/** log₂ of the largest entry that each group of rows has in each column. */
function logEntries(
  { A, b, c }: Program,
  groups: Int32Array,
): { rows: Int32Array; columns: Int32Array; logs: Float64Array } {
  const most = A.values.length + b.length + c.length;
  const [rows, columns, sizes] = [new Int32Array(most), new Int32Array(most), new Float64Array(most)];
  const latest = new Int32Array(c.length + 1).fill(-1);
  let count = 0;
  const add = (group: number, column: number, value: number): void => {
    if (value === 0) return;
    if (latest[column] < 0 || rows[latest[column]] !== group) latest[column] = count++;
    const p = latest[column];
    rows[p] = group;
    columns[p] = column;
    sizes[p] = Math.max(sizes[p], Math.abs(value));
  };
  for (let i = 0; i < b.length; i++) {
    for (let p = A.starts[i]; p < A.starts[i + 1]; p++) add(groups[i], A.indices[p], A.values[p]);
    add(groups[i], c.length, b[i]);
  }
  c.forEach((value, j) => add(b.length, j, value));
  return { rows, columns, logs: sizes.subarray(0, count).map(Math.log2) };
}

interface Side {
  /** Each entry's row, or each entry's column. */
  readonly own: Int32Array;
  /** log₂ of each one's factor. */
  readonly shifts: Float64Array;
}

/** Gives how far the furthest factor moved. */
function centreMeans(logs: Float64Array, { own, shifts }: Side, other: Side): number {
  const [sums, counts] = [new Float64Array(shifts.length), new Int32Array(shifts.length)];
  for (let p = 0; p < logs.length; p++) {
    sums[own[p]] += logs[p] + shifts[own[p]] + other.shifts[other.own[p]];
    counts[own[p]]++;
  }
  for (let i = 0; i < sums.length; i++) sums[i] /= counts[i];
  return shiftBack(shifts, sums, 1);
}

function centrePeaks(logs: Float64Array, rows: Side, columns: Side): number {
  const rowPeaks = new Float64Array(rows.shifts.length).fill(-Infinity);
  const columnPeaks = new Float64Array(columns.shifts.length).fill(-Infinity);
  for (let p = 0; p < logs.length; p++) {
    const i = rows.own[p];
    const j = columns.own[p];
    const size = logs[p] + rows.shifts[i] + columns.shifts[j];
    if (size > rowPeaks[i]) rowPeaks[i] = size;
    if (size > columnPeaks[j]) columnPeaks[j] = size;
  }
  return shiftBack(rows.shifts, rowPeaks, 0.5) + shiftBack(columns.shifts, columnPeaks, 0.5);
}

function shiftBack(shifts: Float64Array, excesses: Float64Array, share: number): number {
  let furthest = 0;
  for (let i = 0; i < shifts.length; i++) {
    if (!Number.isFinite(excesses[i])) continue;
    shifts[i] -= share * excesses[i];
    furthest = Math.max(furthest, Math.abs(share * excesses[i]));
  }
  return furthest;
}
