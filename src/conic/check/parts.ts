import { forEachCone, isSeparable, type Program } from '../program.js';

/**
 * The part that each row and each column belongs to, as a number below their count together. A cone joins its rows,
 * and entry p of A joins its row and column if `joins` says so.
 */
export function partsOf(
  { A, b, c, cones }: Program,
  joins: (row: number, p: number) => boolean,
): Record<'rows' | 'columns', Int32Array> {
  const parents = new Int32Array(b.length + c.length).map((_, member) => member);
  const rootOf = (member: number): number => {
    for (; parents[member] !== member; member = parents[member]) parents[member] = parents[parents[member]];
    return member;
  };
  const join = (one: number, other: number): void => void (parents[rootOf(other)] = rootOf(one));
  forEachCone(cones, (cone, first, count) => {
    for (let i = 1; i < count && !isSeparable(cone); i++) join(first, first + i);
  });
  for (let i = 0; i < b.length; i++) {
    for (let p = A.starts[i]; p < A.starts[i + 1]; p++) if (joins(i, p)) join(i, b.length + A.indices[p]);
  }
  const roots = parents.map((_, member) => rootOf(member));
  return { rows: roots.subarray(0, b.length), columns: roots.subarray(b.length) };
}
