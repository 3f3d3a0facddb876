import { checkDeadline } from '../../linalg/deadline.js';
import { type Algebra, UPPER } from '../../linalg/kernels.js';
import { Pattern } from '../../linalg/pattern.js';
import { SparseLdl } from '../../linalg/sparse-ldl.js';

/** Some entries of the Newton matrix. Their heap offsets are an index list, known once the matrix is laid out. */
export interface Entries {
  slots: number;
}

/**
 * The Newton matrix as the cones declare it. Its first nodes are the variables. A row of A that would couple
 * too many of them becomes a node of its own, and so does every equality.
 */
export class Assembly {
  readonly pattern: Pattern;
  /** The rows of A that are nodes: such a node's unknown is that row's Δz̃. */
  readonly keptRows: { readonly row: number; readonly node: number }[] = [];
  private readonly pending: ((matrix: SparseLdl) => void)[] = [];

  constructor(
    private readonly algebra: Algebra,
    variables: number,
  ) {
    this.pattern = new Pattern(variables);
  }

  /** All the pairs of some variables, as an upper triangle row by row. */
  clique(variables: Int32Array): Entries {
    this.pattern.addClique(variables);
    return this.allPairs(variables);
  }

  /** The same for nodes of either sign, which are then eliminated last. */
  border(nodes: Int32Array): Entries {
    this.pattern.addBorder(nodes);
    return this.allPairs(nodes);
  }

  private allPairs(variables: Int32Array): Entries {
    const size = variables.length;
    return this.entries((size * (size + 1)) / 2, (matrix, slots) => {
      for (let i = 0, p = 0; i < size; i++) {
        checkDeadline(this.algebra.deadline);
        for (let j = i; j < size; j++) slots[p++] = matrix.slot(variables[i], variables[j]);
      }
    });
  }

  /** A new node's couplings to earlier ones, and then its diagonal. With `row`, it stands for that row of A. */
  star(variables: Int32Array, diagonal: number, row?: number): Entries {
    const node = this.pattern.addStar(variables, diagonal > 0 ? 1 : -1, diagonal === 0);
    if (row !== undefined) this.keptRows.push({ row, node });
    return this.entries(variables.length + 1, (matrix, slots) => {
      for (let j = 0; j < variables.length; j++) slots[j] = matrix.slot(node, variables[j]);
      slots[variables.length] = matrix.slot(node, node);
    });
  }

  layOut(): SparseLdl {
    const matrix = new SparseLdl(this.algebra, this.pattern);
    for (const locate of this.pending.splice(0)) locate(matrix);
    return matrix;
  }

  private entries(count: number, locate: (matrix: SparseLdl, slots: Int32Array) => void): Entries {
    const { heap } = this.algebra;
    checkDeadline(this.algebra.deadline);
    const entries = { slots: 0 };
    this.pending.push((matrix) => {
      entries.slots = 2 * heap.allocate(Math.ceil(count / 2));
      locate(matrix, heap.i32.subarray(entries.slots, entries.slots + count));
    });
    return entries;
  }
}

/** `count` vectors on the heap, `step` apart, each with `length` entries `stride` apart. */
type Vectors = Record<'first' | 'count' | 'step' | 'length' | 'stride', number>;

/** Adds the inner products of some vectors to the leading rows and columns of a clique of `size` variables. */
export function addGram(
  { kernels, heap }: Algebra,
  vectors: Vectors,
  clique: Entries,
  size: number,
  sign = 1,
): void {
  const { first, count, step, length, stride } = vectors;
  const { top } = heap;
  const gram = heap.allocate(count * count);
  kernels.gemm(count, count, length, 1, first, step, stride, first, stride, step, gram, count, UPPER);
  for (let i = 0, slots = clique.slots; i < count; slots += size - i, i++) {
    kernels.scatter(count - i, sign, gram + i * count + i, slots, 0);
  }
  heap.top = top;
}
