import { RowBuilder } from '../linalg/sparse-rows.js';
import type { Scales } from './log-scales.js';
import { forEachCone, type Point, type Program } from './program.js';

/** A program rescaled to Â = D·A·E, b̂ = β·D·b and ĉ = γ·E·c. */
export interface Equilibrated {
  readonly program: Program;
  /** D's diagonal, and then γ. */
  readonly rows: Float64Array;
  /** E's diagonal, and then β. */
  readonly columns: Float64Array;
  /** For an exponential cone's first row, the multiple of its second that was added to it before D. */
  readonly shears: ReadonlyMap<number, number>;
}

export function unscaled(program: Program): Equilibrated {
  const ones = (count: number): Float64Array => new Float64Array(count + 1).fill(1);
  return { program, rows: ones(program.b.length), columns: ones(program.c.length), shears: new Map() };
}

/** Whether its factors span more than 2¹². */
export function isDrastic({ rows, columns }: Equilibrated): boolean {
  const factors = [...rows, ...columns];
  return factors.reduce((a, b) => Math.max(a, b)) > 2 ** 12 * factors.reduce((a, b) => Math.min(a, b));
}

export function equilibrate(program: Program, logs: Scales): Equilibrated {
  const { A, b, c, cones } = program;
  const [rows, columns] = [logs.rows, logs.columns].map((powers) => powers.map((power) => 2 ** power));
  // (x, y, z) is in the exponential cone just when (x + y·log a, y, a·z) is.
  const shears = new Map<number, number>();
  forEachCone(cones, ({ type }, first) => {
    const power = type === 'exponential' ? logs.rows[first + 2] - logs.rows[first] : 0;
    if (power !== 0) shears.set(first, power * Math.LN2);
  });
  const builder = new RowBuilder(c.length, A.values.length);
  const scaledB = new Float64Array(b.length);
  const addRow = (to: number, from: number, weight: number): void => {
    for (let p = A.starts[from]; p < A.starts[from + 1]; p++)
      builder.add(A.indices[p], weight * A.values[p] * columns[A.indices[p]]);
    scaledB[to] += weight * b[from] * columns[c.length];
  };
  for (let i = 0; i < b.length; i++) {
    addRow(i, i, rows[i]);
    if (shears.has(i)) addRow(i, i + 1, rows[i] * (shears.get(i) ?? 0));
    builder.endRow();
  }
  const scaledC = c.map((value, j) => rows[b.length] * value * columns[j]);
  return { program: { c: scaledC, A: builder.finish(), b: scaledB, cones }, rows, columns, shears };
}

/** The point of the program as given, from one of the equilibrated program. */
export function restore({ rows, columns, shears }: Equilibrated, point: Point): Point {
  const [x, s, z] = [point.x.slice(), point.s.slice(), point.z.slice()];
  const [primal, dual] = [columns[x.length], rows[z.length]];
  for (let j = 0; j < x.length; j++) x[j] = (x[j] * columns[j]) / primal;
  for (let i = 0; i < z.length; i++) {
    s[i] = s[i] / rows[i] / primal;
    z[i] = (z[i] * rows[i]) / dual;
  }
  for (const [row, shear] of shears) {
    s[row] -= shear * s[row + 1];
    z[row + 1] += shear * z[row];
  }
  return { x, s, z };
}
