import { InputError } from '../input/error.js';
import { isList, readChoice, readNumber, readObject, wholeNumber, wrongValue } from '../input/fields.js';
import { fromTriplets, RowBuilder, type SparseRows } from '../linalg/sparse-rows.js';
import { packedLength } from '../linalg/square-matrices.js';
import type { RankBound } from './kkt/rank-bound.js';
import type { Cone } from './types.js';

/** The largest conic program that is accepted. Anything larger is refused before memory is taken. */
export const CONIC_LIMITS = Object.freeze({
  /** n, the length of x. */
  variables: 2 ** 22,
  /** m, the rows of all the cones together: one real matrix of order 2,895 takes as many. */
  rows: 2 ** 22,
  /** The entries given for A. */
  entries: 2 ** 26,
});

/** A checked program, with no empty cone. */
export interface Program {
  readonly c: Float64Array;
  readonly A: SparseRows;
  readonly b: Float64Array;
  readonly cones: readonly Cone[];
  /** A structure that its rows have. Rescaling the program drops this. */
  readonly rankBound?: RankBound;
}

/** A primal and a dual point, or rays. */
export interface Point {
  readonly x: Float64Array;
  readonly s: Float64Array;
  readonly z: Float64Array;
}

export const VECTOR_CONES = [
  'zero',
  'nonnegative',
  'second-order',
  'rotated-second-order',
  'exponential',
] as const;
const CONE_TYPES = [...VECTOR_CONES, 'semidefinite', 'hermitian'] as const;

export function rowCount(cone: Cone): number {
  if ('order' in cone) return packedLength(cone.order, cone.type === 'hermitian');
  return 'size' in cone ? cone.size : 3;
}

/** Whether each row is a cone of its own. */
export function isSeparable({ type }: Cone): boolean {
  return type === 'zero' || type === 'nonnegative';
}

/** Visits each cone with the rows that it takes. */
export function forEachCone(
  cones: readonly Cone[],
  visit: (cone: Cone, first: number, count: number) => void,
): void {
  let first = 0;
  for (const cone of cones) {
    visit(cone, first, rowCount(cone));
    first += rowCount(cone);
  }
}

export function checkConicLimit(count: number, what: keyof typeof CONIC_LIMITS, path: string): void {
  if (count <= CONIC_LIMITS[what]) return;
  const detail = `${count} ${what} are past the limit of ${CONIC_LIMITS[what]}; use a smaller program`;
  throw new InputError('too-large', path, detail);
}

export function readProgram(value: unknown): Program {
  const given = readObject(value, 'program', ['c', 'A', 'b', 'cones']);
  if (!Array.isArray(given.cones)) throw wrongValue(given.cones, 'program.cones', 'an array of cones');
  const cones = Array.from(given.cones, (cone, index) => readCone(cone, `program.cones[${index}]`));
  const rows = cones.reduce((sum, cone) => sum + rowCount(cone), 0);
  checkConicLimit(rows, 'rows', 'program.cones');
  const c = Float64Array.from(readNumbers(given.c, 'program.c', 'variables'));
  const b = Float64Array.from(readNumbers(given.b, 'program.b', 'rows'));
  checkLength(b, rows, 'program.b', 'the cones take that many rows');
  const A = Array.isArray(given.A)
    ? readRows(given.A, rows, c.length)
    : readTriplets(given.A, rows, c.length);
  return { c, A, b, cones: cones.filter((cone) => rowCount(cone) > 0) };
}

export function readCone(value: unknown, path: string): Cone {
  const given = readObject(value, path, ['type', 'size', 'order']);
  const type = readChoice(given.type, `${path}.type`, CONE_TYPES);
  if (type === 'semidefinite' || type === 'hermitian') {
    const { order } = readObject(value, path, ['type', 'order']);
    return { type, order: readNumber(order, `${path}.order`, wholeNumber(0)) };
  }
  const { size } = readObject(value, path, ['type', 'size']);
  if (type === 'exponential') {
    if (size === undefined || size === 3) return { type };
    throw wrongValue(size, `${path}.size`, '3', 'give one exponential cone for each three rows');
  }
  if (type === 'rotated-second-order' && size === 1) throw wrongValue(size, `${path}.size`, '2 or more');
  return { type, size: readNumber(size, `${path}.size`, wholeNumber(0)) };
}

function readNumbers(value: unknown, path: string, limit: keyof typeof CONIC_LIMITS): ArrayLike<number> {
  if (!isList(value)) throw wrongValue(value, path, 'an array of numbers');
  checkConicLimit(value.length, limit, path);
  for (let i = 0; i < value.length; i++)
    if (!Number.isFinite(value[i])) readNumber(value[i], `${path}[${i}]`);
  return value as ArrayLike<number>;
}

export function checkLength(list: ArrayLike<unknown>, wanted: number, path: string, reason: string): void {
  if (list.length === wanted) return;
  throw new InputError('shape-mismatch', path, `has length ${list.length}; give ${wanted}, since ${reason}`);
}

function readRows(rows: readonly unknown[], m: number, n: number): SparseRows {
  checkLength(rows, m, 'program.A', 'b has that many entries');
  checkConicLimit(m * n, 'entries', 'program.A');
  const builder = new RowBuilder(n);
  for (let i = 0; i < m; i++) {
    const row = readNumbers(rows[i], `program.A[${i}]`, 'variables');
    checkLength(row, n, `program.A[${i}]`, 'c has that many entries');
    for (let j = 0; j < n; j++) builder.add(j, row[j]);
    builder.endRow();
  }
  return builder.finish();
}

function readTriplets(value: unknown, m: number, n: number): SparseRows {
  const given = readObject(value, 'program.A', ['rows', 'columns', 'values']);
  const values = readNumbers(given.values, 'program.A.values', 'entries');
  const readIndices = (axis: 'rows' | 'columns', count: number, source: string): ArrayLike<number> => {
    const indices = readNumbers(given[axis], `program.A.${axis}`, 'entries');
    checkLength(indices, values.length, `program.A.${axis}`, 'there are that many values');
    for (let p = 0; p < indices.length; p++) {
      if (Number.isInteger(indices[p]) && indices[p] >= 0 && indices[p] < count) continue;
      const hint = `indices count from 0, and ${source} has length ${count}`;
      throw wrongValue(indices[p], `program.A.${axis}[${p}]`, `a whole number below ${count}`, hint);
    }
    return indices;
  };
  return fromTriplets(m, n, {
    rows: readIndices('rows', m, 'b'),
    columns: readIndices('columns', n, 'c'),
    values,
  });
}
