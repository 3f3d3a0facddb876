import { RowBuilder } from '../linalg/sparse-rows.js';
import type { Equations } from './check/residuals.js';
import { forEachCone, isSeparable, type Point, type Program } from './program.js';
import type { Cone } from './types.js';

/** Some of a program's constraints, with no objective. If they contradict each other, so do the program's. */
interface Relaxation {
  readonly program: Program;
  /** A point of the whole program, with s and z of 0 in the rows that were left out. */
  pad(point: Point): Point;
}

/** A bound is slack if this share of it is left. */
const SLACK = 1e-3;

/**
 * The constraints among which a contradiction is easiest to find, or `undefined` if that is all of them. Without the
 * bounds that are slack at a point, the rest set the scale by themselves.
 */
export function relaxationOf(equations: Equations, point?: Point): Relaxation | undefined {
  const { program, cones } = equations;
  const { b } = program;
  const dropped = new Uint8Array(b.length);
  if (point) {
    const s = point.s.slice();
    const { scales } = equations.primal(point.x, s, 1);
    b.forEach(
      (bound, i) => (dropped[i] = +(cones.inequality[i] && Math.min(bound, s[i]) > SLACK * scales[i])),
    );
  }
  dropEpigraphs(equations, dropped);
  return dropped.includes(0) && dropped.includes(1) ? withoutRows(program, dropped) : undefined;
}

/**
 * Marks each constraint that some variable can meet by growing for ever, such as the bound t ≥ exp(x) that stands for
 * an objective. A proof gives those no weight, but the path comes to that so slowly that it may never pass the check.
 */
function dropEpigraphs({ program, columns, cones: rows }: Equations, dropped: Uint8Array): void {
  const { A, b, c } = program;
  // Each row's cone as a range of rows, if raising that row alone is enough to enter the cone.
  const entered = new Array<readonly [number, number] | undefined>(b.length);
  forEachCone(program.cones, (cone, first, count) => {
    if (cone.type === 'exponential') entered[first + 2] = [first, first + 3];
    else if (cone.type === 'second-order') entered[first] = [first, first + count];
    else if (cone.type === 'rotated-second-order') entered.fill([first, first + count], first, first + 2);
  });
  const pending = [...c.keys()];
  for (let j = pending.pop(); j !== undefined; j = pending.pop()) {
    const live: number[] = [];
    for (let p = columns.starts[j]; p < columns.starts[j + 1]; p++)
      if (!dropped[columns.indices[p]]) live.push(p);
    const raises = (p: number): boolean =>
      columns.values[p] > 0 === columns.values[live[0]] > 0 &&
      (rows.inequality[columns.indices[p]] === 1 || entered[columns.indices[p]] !== undefined);
    if (!live.every(raises)) continue;
    for (const row of live.map((p) => columns.indices[p])) {
      const [first, end] = entered[row] ?? [row, row + 1];
      dropped.fill(1, first, end);
      for (const other of A.indices.subarray(A.starts[first], A.starts[end])) pending.push(other);
    }
  }
}

function withoutRows(program: Program, dropped: Uint8Array): Relaxation {
  const { A, b, c } = program;
  const kept = [...b.keys()].filter((row) => !dropped[row]);
  const cones: Cone[] = [];
  forEachCone(program.cones, (cone, first, count) => {
    const size = count - dropped.subarray(first, first + count).reduce((sum, flag) => sum + flag, 0);
    if (size > 0) cones.push(isSeparable(cone) && 'size' in cone ? { ...cone, size } : cone);
  });
  const builder = new RowBuilder(c.length);
  for (const row of kept) {
    builder.addRow(A, row, 1);
    builder.endRow();
  }
  const padded = (values: Float64Array): Float64Array => {
    const whole = new Float64Array(b.length);
    kept.forEach((row, i) => (whole[row] = values[i]));
    return whole;
  };
  return {
    program: {
      c: new Float64Array(c.length),
      A: builder.finish(),
      b: Float64Array.from(kept, (row) => b[row]),
      cones,
    },
    pad: ({ x, s, z }) => ({ x, s: padded(s), z: padded(z) }),
  };
}
