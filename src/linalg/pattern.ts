/**
 * Where a symmetric quasi-definite matrix may be nonzero, as a graph. Each node is a row with the sign that
 * its pivot will have.
 */
export class Pattern {
  readonly signs: number[] = [];
  /** Whether a node's diagonal is 0 until a neighbour of the other sign has been eliminated. */
  readonly hollow: boolean[] = [];
  /** Sets of nodes that are all coupled. */
  readonly cliques: Int32Array[] = [];
  /** Nodes that are coupled to a list of earlier nodes, which stay apart from each other. */
  readonly stars: { readonly centre: number; readonly leaves: Int32Array }[] = [];

  /** Nodes that are all coupled, and are left to the end. */
  readonly border = new Set<number>();

  /** It starts with `count` positive nodes. */
  constructor(count: number) {
    for (let node = 0; node < count; node++) this.addNode(1, true);
  }

  addClique(nodes: Int32Array): void {
    if (nodes.length > 1) this.cliques.push(nodes);
    for (const node of nodes) this.hollow[node] = false;
  }

  addBorder(nodes: Int32Array): void {
    for (const node of nodes) {
      this.border.add(node);
      if (this.signs[node] > 0) this.hollow[node] = false;
    }
  }

  /** Adds a node, and gives its index. */
  addStar(leaves: Int32Array, sign: number, hollow: boolean): number {
    const centre = this.addNode(sign, hollow);
    this.stars.push({ centre, leaves });
    return centre;
  }

  private addNode(sign: number, hollow: boolean): number {
    this.hollow.push(hollow);
    return this.signs.push(sign) - 1;
  }
}
