import { checkDeadline } from './deadline.js';
import { type Algebra, storeIntegers } from './kernels.js';
import { type Front, minimumDegree } from './minimum-degree.js';
import type { Pattern } from './pattern.js';
import { findIndex } from './sparse-rows.js';

/** Consecutive rows of a sparse triangular factor that share their columns, stored as one dense panel. */
export interface Supernode {
  readonly sign: number;
  /** The position of its first pivot in the elimination order. */
  readonly first: number;
  readonly pivots: number;
  /** The positions of its columns: its pivots, then its boundary. */
  readonly columns: Int32Array;
  /** The offset of the panel, of `pivots` rows by `columns.length`. */
  readonly panel: number;
  readonly updates: Update[];
}

/** What a supernode subtracts from a later one, whose pivots are `rows` of its columns from `from` on. */
export interface Update {
  readonly target: Supernode;
  readonly from: number;
  readonly rows: number;
  /** An index list: where each of its columns from `from` on stands among the target's. */
  readonly places: number;
  /** How many of those columns can be updated in place: 0, or a run of neighbours that covers the rows. */
  readonly direct: number;
}

export interface Layout {
  readonly supernodes: readonly Supernode[];
  /** Each node's position in the elimination order. */
  readonly positions: Int32Array;
  /** The supernode of each position. */
  readonly owners: readonly Supernode[];
  /** The offset and length of all the panels together. */
  readonly storage: number;
  readonly length: number;
}

/** Orders a pattern, and takes the memory for its factor. */
export function layOut(algebra: Algebra, pattern: Pattern): Layout {
  const count = pattern.signs.length;
  const fronts = amalgamate(minimumDegree(pattern, algebra.deadline), count);
  const positions = new Int32Array(count);
  let next = 0;
  let length = 0;
  for (const { pivots, boundary } of fronts) {
    for (const node of pivots) positions[node] = next++;
    length += pivots.length * (pivots.length + boundary.length);
  }
  const storage = algebra.heap.allocate(length);
  const owners: Supernode[] = [];
  let panel = storage;
  const supernodes = fronts.map(({ sign, pivots, boundary }) => {
    checkDeadline(algebra.deadline);
    const columns = new Int32Array(pivots.concat(boundary).map((node) => positions[node])).sort();
    const supernode: Supernode = {
      sign,
      first: columns[0],
      pivots: pivots.length,
      columns,
      panel,
      updates: [],
    };
    panel += pivots.length * columns.length;
    pivots.forEach(() => owners.push(supernode));
    return supernode;
  });
  for (const { pivots, columns, updates } of supernodes) {
    for (let from = pivots, to = from; from < columns.length; from = to) {
      checkDeadline(algebra.deadline);
      const target = owners[columns[from]];
      while (to < columns.length && owners[columns[to]] === target) to++;
      const places = columns.subarray(from).map((column) => findIndex(target.columns, column));
      let run = 0;
      while (places[run] === places[0] + run) run++;
      const direct = run >= to - from && pivots > 1 ? run : 0;
      updates.push({ target, from, rows: to - from, places: storeIntegers(algebra, places), direct });
    }
  }
  return { supernodes, positions, owners, storage, length };
}

/** What it costs to handle one more supernode, and to scatter one entry, in multiplications. */
const SUPERNODE_COST = 1500;
const SCATTER_COST = 6;

/** Joins a front to its parent where multiplying some zeros is cheaper than keeping the two apart. */
function amalgamate(fronts: readonly Front[], count: number): Front[] {
  const frontOf = new Int32Array(count);
  fronts.forEach(({ pivots }, index) => pivots.forEach((node) => (frontOf[node] = index)));
  return fronts.filter(({ sign, pivots, boundary }) => {
    if (boundary.length === 0) return true;
    const parent = fronts[boundary.reduce((least, node) => Math.min(least, frontOf[node]), Infinity)];
    const apart = pivots.length + boundary.length;
    const joined = pivots.length + parent.pivots.length + parent.boundary.length;
    const wasted = pivots.length * (joined ** 2 - apart ** 2);
    if (parent.sign !== sign || wasted > SUPERNODE_COST + SCATTER_COST * boundary.length ** 2) return true;
    parent.pivots = pivots.concat(parent.pivots);
    return false;
  });
}
