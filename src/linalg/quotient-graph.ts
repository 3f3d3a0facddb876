import { checkDeadline } from './deadline.js';
import type { Pattern } from './pattern.js';

/** Nodes with one sign and the same neighbours, which are eliminated together. */
export interface Vertex {
  readonly id: number;
  readonly sign: number;
  /** Empty once the vertex has been eliminated, or merged into another. */
  nodes: number[];
  readonly hollow: boolean;
  /** How many vertices must be eliminated before it, and the vertices that wait for it. */
  awaited: number;
  waiters: Vertex[];
  /** A hub touches so much that it is left to the end, and its own lists are not kept up. */
  hub: boolean;
  neighbours: Vertex[];
  cliques: Clique[];
  degree: number;
  mark: number;
}

export interface Clique {
  readonly id: number;
  readonly vertices: Vertex[];
  /** How many nodes it holds; 0 once a larger clique has absorbed it. */
  size: number;
  /** How many of them lie outside the clique that the last pivot made. */
  outside: number;
  mark: number;
}

/** A well-mixed 32-bit code of an id. Sums of codes tell sets apart. */
export function code(id: number, salt: number): number {
  let x = Math.imul(id + 1, salt);
  x = Math.imul(x ^ (x >>> 15), 0x85ebca6b);
  return Math.imul(x ^ (x >>> 13), 0xc2b2ae35) ^ (x >>> 16);
}

/**
 * The graph of a pattern, with the nodes that lie in the same cliques and stars already joined. Joining
 * nodes that differ would only store some zeros, since a vertex gets the neighbours of all its nodes.
 */
export function quotientGraph(
  pattern: Pattern,
  deadline?: number,
): { vertices: Vertex[]; cliques: Clique[] } {
  const vertexOf = joinAlikeNodes(pattern);
  const vertices = [...new Set(vertexOf)];
  let mark = 0;
  const distinct = (nodes: Int32Array): Vertex[] => {
    checkDeadline(deadline);
    const found: Vertex[] = [];
    mark--;
    for (let p = 0; p < nodes.length; p++) {
      const vertex = vertexOf[nodes[p]];
      if (vertex.mark !== mark) found.push(vertex);
      vertex.mark = mark;
    }
    return found;
  };
  const cliques = pattern.cliques.map((nodes, id) => {
    const members = distinct(nodes);
    const clique = { id, vertices: members, size: nodeCount(members), outside: 0, mark: 0 };
    for (const vertex of members) vertex.cliques.push(clique);
    return clique;
  });
  for (const { centre, leaves } of pattern.stars) {
    for (const leaf of distinct(leaves)) {
      leaf.neighbours.push(vertexOf[centre]);
      vertexOf[centre].neighbours.push(leaf);
    }
  }
  return { vertices, cliques };
}

export function nodeCount(vertices: readonly Vertex[]): number {
  let count = 0;
  for (const vertex of vertices) count += vertex.nodes.length;
  return count;
}

function joinAlikeNodes({ signs, hollow, cliques, stars }: Pattern): Vertex[] {
  const hashes = new Float64Array(signs.length);
  [...cliques, ...stars.map((star) => star.leaves)].forEach((nodes, id) => {
    const share = code(id, 0x9e3779b1) * 1024 + (id % 1021);
    for (let p = 0; p < nodes.length; p++) hashes[nodes[p]] += share;
  });
  const inClique = new Uint8Array(signs.length);
  for (const nodes of cliques) for (let p = 0; p < nodes.length; p++) inClique[nodes[p]] = 1;
  const byHash = new Map<number, Vertex>();
  return signs.map((sign, id) => {
    let vertex = inClique[id] ? byHash.get(hashes[id]) : undefined;
    vertex ??= {
      id,
      sign,
      nodes: [],
      hollow: hollow[id],
      awaited: 0,
      waiters: [],
      hub: false,
      neighbours: [],
      cliques: [],
      degree: 0,
      mark: 0,
    };
    if (inClique[id]) byHash.set(hashes[id], vertex);
    vertex.nodes.push(id);
    return vertex;
  });
}
