import { RowBuilder, type SparseRows, times, transpose } from '../linalg/sparse-rows.js';
import { dot } from '../linalg/vectors.js';
import { forEachCone, type Point, type Program } from './program.js';
import type { Cone } from './types.js';

/** xⱼ is read back as (bᵢ − sᵢ)/a, which a bound far above xⱼ's scale of 1 would leave with no digits. */
const MOST_CANCELLATION = 2 ** 10;

/** A program's dual, written as a program, with the way back from its points. */
interface Dualized {
  readonly program: Program;
  /** With this constant added, its objective is bᵀz. */
  readonly offset: number;
  /** `weight` is 1 for a point, and 0 for a ray. */
  recover(point: Point, weight: number): Point;
}

/**
 * The dual of a program that is mostly "X ⪰ 0" on its own variables, if that has far fewer unknowns. Where
 * row i reads sᵢ = bᵢ − a·xⱼ, the dual's equality for xⱼ gives zᵢ, so only the other rows' z are left: a
 * matrix variable with m constraints makes an m × m system, however large the matrix.
 */
export function dualize(program: Program): Dualized | undefined {
  const { A, b, c, cones } = program;
  const { columnOf, rowOf, saved } = definedVariables(program);
  const unknownOf = new Int32Array(b.length);
  let unknowns = 0;
  columnOf.forEach((column, i) => (unknownOf[i] = column < 0 ? unknowns++ : -1));
  const free = [...rowOf.keys()].filter((j) => rowOf[j] < 0);
  if (saved < 1.5 * (unknowns + free.length) ** 3) return undefined;

  // z = offset + Z·y, where y are the dual's unknowns.
  const columns = transpose(A);
  const addColumn = (builder: RowBuilder, j: number, weight: number): void => {
    for (let p = columns.starts[j]; p < columns.starts[j + 1]; p++) {
      const unknown = unknownOf[columns.indices[p]];
      if (unknown >= 0) builder.add(unknown, weight * columns.values[p]);
    }
    builder.endRow();
  };
  const pivotOf = (i: number): number => A.values[A.starts[i]];
  const offset = b.map((_, i) => (columnOf[i] < 0 ? 0 : -c[columnOf[i]] / pivotOf(i)));
  const zRows = new RowBuilder(unknowns);
  columnOf.forEach((column, i) => {
    if (column >= 0) return addColumn(zRows, column, -1 / pivotOf(i));
    zRows.add(unknownOf[i], 1);
    zRows.endRow();
  });
  const Z = zRows.finish();

  const T = dualConeMap(cones, b.length);
  const builder = new RowBuilder(unknowns);
  for (const j of free) addColumn(builder, j, 1);
  for (let row = 0; row + 1 < T.starts.length; row++) {
    for (let p = T.starts[row]; p < T.starts[row + 1]; p++) builder.addRow(Z, T.indices[p], -T.values[p]);
    builder.endRow();
  }
  const equalities: Cone[] = free.length > 0 ? [{ type: 'zero', size: free.length }] : [];
  const dual = {
    c: times(transpose(Z), b),
    A: builder.finish(),
    b: Float64Array.from([...free.map((j) => -c[j]), ...times(T, offset)]),
    cones: [...equalities, ...cones.filter((cone) => cone.type !== 'zero')],
  };
  const recover = (point: Point, weight: number): Point => {
    const s = times(transpose(T), point.z.subarray(free.length));
    const x = c.map((_, j) => (rowOf[j] < 0 ? 0 : (weight * b[rowOf[j]] - s[rowOf[j]]) / pivotOf(rowOf[j])));
    free.forEach((j, row) => (x[j] = -point.z[row]));
    // The dual's slack is T·z, and unlike offset + Z·y it lies inside the cone.
    const z = times(Z, point.x);
    let row = free.length;
    forEachCone(cones, ({ type }, first, count) => {
      if (type === 'zero') return;
      const slack = point.s.subarray(row, (row += count));
      z.set(type === 'exponential' ? [-slack[1], -slack[1] - slack[0], slack[2]] : slack, first);
    });
    return { x, s, z };
  };
  return { program: dual, offset: dot(b, offset), recover };
}

/** Pairs the rows of the cones that hold plain variables with those variables, and prices their factorisation. */
function definedVariables({ A, b, c, cones }: Program): {
  columnOf: Int32Array;
  rowOf: Int32Array;
  saved: number;
} {
  const columnOf = new Int32Array(b.length).fill(-1);
  const rowOf = new Int32Array(c.length).fill(-1);
  let saved = 0;
  const candidates: { first: number; count: number; matrix: boolean }[] = [];
  forEachCone(cones, (cone, first, count) => {
    if (cone.type !== 'zero') candidates.push({ first, count, matrix: 'order' in cone });
  });
  for (const { first, count, matrix } of candidates.sort((one, other) => +other.matrix - +one.matrix)) {
    let paired = 0;
    for (let i = first; i < first + count; i++) {
      const column = A.indices[A.starts[i]];
      if (A.starts[i + 1] - A.starts[i] !== 1 || rowOf[column] >= 0) continue;
      if (Math.abs(b[i]) > MOST_CANCELLATION * Math.abs(A.values[A.starts[i]])) continue;
      [columnOf[i], rowOf[column]] = [column, i];
      paired++;
    }
    if (matrix) saved += paired ** 3;
  }
  return { columnOf, rowOf, saved };
}

/** T such that z ∈ K* just when T·z lies in the cones of K that are not zero cones. */
function dualConeMap(cones: readonly Cone[], rows: number): SparseRows {
  const builder = new RowBuilder(rows);
  forEachCone(cones, ({ type }, first, count) => {
    for (let i = 0; type !== 'zero' && i < count; i++) {
      // (u, v, w) is in the dual of the exponential cone when (u − v, −u, w) is in the cone.
      if (type !== 'exponential' || i === 2) builder.add(first + i, 1);
      else builder.add(first, i === 0 ? 1 : -1);
      if (type === 'exponential' && i === 0) builder.add(first + 1, -1);
      builder.endRow();
    }
  });
  return builder.finish();
}
