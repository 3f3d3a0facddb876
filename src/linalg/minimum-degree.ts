import { checkDeadline } from './deadline.js';
import type { Pattern } from './pattern.js';
import { type Clique, code, nodeCount, quotientGraph, type Vertex } from './quotient-graph.js';

/** Pivots of one sign that are eliminated together, and the later nodes that they are coupled to by then. */
export interface Front {
  readonly sign: number;
  pivots: number[];
  readonly boundary: number[];
}

/** So many of the longest inequalities are always left to the end, which costs little. */
const LINKING_ROWS = 40;
/** Eliminating a variable before more of its rows than this would join them all. */
const FEW_ROWS = 8;

/**
 * An elimination order with little fill, by approximate minimum degree (Amestoy, Davis and Duff, 1996).
 * On a block-arrow matrix it takes the blocks one by one, and leaves the border and linking rows to the end.
 */
export function minimumDegree(pattern: Pattern, deadline?: number): Front[] {
  const { vertices, cliques } = quotientGraph(pattern, deadline);
  const total = pattern.signs.length;
  const queue = new DegreeQueue(total);
  markHubsAndWaits(vertices, pattern.border);
  for (const vertex of vertices) {
    const own = vertex.nodes.length;
    const degree = vertex.cliques.reduce((sum, { size }) => sum + size - own, nodeCount(vertex.neighbours));
    if (!vertex.hub) queue.set(vertex, degree);
  }
  const fronts: Front[] = [];
  for (let pivot = queue.pop(); pivot; pivot = queue.pop()) {
    checkDeadline(deadline);
    const { sign, nodes } = pivot;
    const clique = eliminate(pivot, cliques.length + fronts.length + 1);
    const boundary: number[] = [];
    for (const vertex of clique.vertices) for (const node of vertex.nodes) boundary.push(node);
    fronts.push({ sign, pivots: nodes, boundary });
    const touched = clique.vertices.filter((vertex) => !vertex.hub);
    for (const vertex of pivot.waiters) vertex.awaited--;
    relink(touched, clique);
    mergeAlike(touched);
    for (const vertex of touched) {
      if (vertex.nodes.length === 0) continue;
      let degree = clique.size - vertex.nodes.length + nodeCount(vertex.neighbours);
      for (const other of vertex.cliques) degree += other.outside;
      queue.set(vertex, degree);
    }
  }
  return [...fronts, ...hubFronts(vertices.filter((vertex) => vertex.hub))];
}

/**
 * A pivot of 0 is avoided where possible: an equality waits for its variables that lie in cones, and a
 * variable in no cone waits for its rows. An equality with a variable of its own gets a pivot from that, and does not wait
 * for those that many rows share. Nothing waits for a hub, unless it touches only hubs.
 */
function markHubsAndWaits(vertices: readonly Vertex[], border: ReadonlySet<number>): void {
  const mostLinks = Math.max(60, 4 * Math.sqrt(vertices.length));
  for (const vertex of vertices)
    vertex.hub = border.has(vertex.id) || vertex.neighbours.length + vertex.cliques.length > mostLinks;
  // A row that links many blocks may have a low degree, yet eliminating it would join them all.
  const linking = vertices.filter(
    ({ hollow, sign, neighbours }) => !hollow && sign < 0 && neighbours.length > 8,
  );
  linking.sort((a, b) => b.neighbours.length - a.neighbours.length);
  for (const row of linking.slice(0, LINKING_ROWS)) row.hub = true;
  for (const vertex of vertices) {
    if (!vertex.hollow || vertex.hub || vertex.neighbours.length === 0) continue;
    vertex.hub = vertex.neighbours.every((other) => other.hub);
    const hasOwnVariable =
      vertex.sign < 0 && vertex.neighbours.some((other) => !other.hollow && other.neighbours.length === 1);
    for (const other of vertex.neighbours) {
      if (other.hub || (other.hollow && other.sign > 0)) continue;
      if (hasOwnVariable && other.neighbours.length > FEW_ROWS) continue;
      vertex.awaited++;
      other.waiters.push(vertex);
    }
  }
}

/** Removes a vertex, and gives the clique of all that it touched. Those carry the clique's id as their mark. */
function eliminate(pivot: Vertex, id: number): Clique {
  pivot.nodes = [];
  const vertices: Vertex[] = [];
  for (const list of [pivot.neighbours, ...pivot.cliques.map((clique) => clique.vertices)]) {
    for (const vertex of list) {
      if (vertex.nodes.length > 0 && vertex.mark !== id) vertices.push(vertex);
      vertex.mark = id;
    }
  }
  for (const clique of pivot.cliques) clique.size = 0;
  return { id, vertices, size: nodeCount(vertices), outside: 0, mark: id };
}

/** Drops the links that the new clique makes redundant, and counts what the older cliques hold outside it. */
function relink(touched: readonly Vertex[], made: Clique): void {
  for (const vertex of touched) {
    for (const clique of vertex.cliques) {
      if (clique.mark !== made.id) clique.outside = clique.size;
      clique.mark = made.id;
      clique.outside -= vertex.nodes.length;
    }
  }
  for (const vertex of touched) {
    vertex.cliques = vertex.cliques.filter((clique) => clique.outside > 0);
    vertex.cliques.push(made);
    vertex.neighbours = vertex.neighbours.filter((other) => other.nodes.length > 0 && other.mark !== made.id);
  }
}

function mergeAlike(touched: readonly Vertex[]): void {
  const byHash = new Map<number, Vertex>();
  const same = <T>(a: readonly T[], b: readonly T[]): boolean =>
    a.length === b.length && a.every((item, p) => item === b[p]);
  for (const vertex of touched) {
    if (vertex.awaited > 0) continue;
    let hash = vertex.sign;
    for (const { id } of vertex.cliques) hash += code(id, 0x9e3779b1);
    for (const { id } of vertex.neighbours) hash += code(id, 0x7feb352d);
    const twin = byHash.get(hash >> 1);
    if (
      twin?.sign === vertex.sign &&
      same(twin.cliques, vertex.cliques) &&
      same(twin.neighbours, vertex.neighbours)
    ) {
      for (const node of vertex.nodes) twin.nodes.push(node);
      for (const waiter of vertex.waiters) twin.waiters.push(waiter);
      vertex.nodes = [];
    } else {
      byHash.set(hash >> 1, vertex);
    }
  }
}

/** The hubs form one dense block, in which a hollow node comes after those of the other sign. */
function hubFronts(hubs: readonly Vertex[]): Front[] {
  const stage = ({ sign, hollow }: Vertex): number => (sign < 0 ? 1 : hollow ? 2 : 0);
  const groups = [0, 1, 2].map((n) => hubs.filter((hub) => stage(hub) === n).flatMap((hub) => hub.nodes));
  return groups
    .map((pivots, n) => ({ sign: n === 1 ? -1 : 1, pivots, boundary: groups.slice(n + 1).flat() }))
    .filter((front) => front.pivots.length > 0);
}

/** Vertices by degree, those that wait after all others. An entry goes stale when its vertex is set again. */
class DegreeQueue {
  private readonly buckets: (Vertex[] | undefined)[];
  private least = 0;

  constructor(private readonly most: number) {
    this.buckets = new Array<undefined>(2 * most + 2).fill(undefined);
  }

  set(vertex: Vertex, degree: number): void {
    vertex.degree = Math.min(degree, this.most) + (vertex.awaited > 0 ? this.most + 1 : 0);
    (this.buckets[vertex.degree] ??= []).push(vertex);
    this.least = Math.min(this.least, vertex.degree);
  }

  pop(): Vertex | undefined {
    while (this.least < this.buckets.length) {
      const vertex = this.buckets[this.least]?.pop();
      if (!vertex) this.least++;
      else if (vertex.nodes.length > 0 && vertex.degree === this.least) return vertex;
    }
    return undefined;
  }
}
