import type { Algebra } from '../../linalg/kernels.js';
import { forEachPacked, packedIndex, packedLength, SquareMatrices } from '../../linalg/square-matrices.js';
import { isDualInterior, isPrimalInterior } from '../cones/exponential-barrier.js';
import type { Cone } from '../types.js';

/** The cone K, or its dual K*. */
export type Side = 'primal' | 'dual';

/**
 * What checking a point needs to know of a cone whose rows belong together. A *diagonal* row can be given
 * units of its own. Any other row is bounded by two diagonal ones, as Sᵢⱼ² ≤ Sᵢᵢ·Sⱼⱼ is.
 */
export interface ConeShape {
  /** Visits each row that is not diagonal, with the two that bound it. */
  forEachBounded(side: Side, visit: (row: number, first: number, second: number) => void): void;
  /** The first of the rows that run to the cone's end under one Euclidean norm, and so share their units. */
  readonly normFrom?: number;
  isInterior(v: Float64Array, side: Side, algebra: Algebra): boolean;
  /** Sets a row to 0, with any others that must follow to stay in the cone. Where none can, it does nothing. */
  clear(v: Float64Array, row: number, side: Side): void;
}

/** `undefined` for equalities and inequalities, whose rows each stand alone. */
export function shapeOf(cone: Cone): ConeShape | undefined {
  if ('order' in cone) return matrixShape(cone.order, cone.type === 'hermitian');
  if (cone.type === 'exponential') return EXPONENTIAL;
  if (cone.type === 'zero' || cone.type === 'nonnegative') return undefined;
  return secondOrderShape(cone.size, cone.type === 'rotated-second-order' ? 2 : 1);
}

function secondOrderShape(size: number, diagonals: number): ConeShape {
  return {
    normFrom: diagonals,
    forEachBounded(_, visit) {
      for (let row = diagonals; row < size; row++) visit(row, 0, diagonals - 1);
    },
    isInterior(v) {
      const bound = Math.sqrt(diagonals * v[0]) * Math.sqrt(v[diagonals - 1]);
      let squares = 0;
      for (let row = diagonals; row < size; row++) squares += (v[row] / bound) ** 2;
      return bound > 0 && squares < 1;
    },
    clear(v, row) {
      if (row < diagonals && v[row] !== 0) v.fill(0, diagonals);
      v[row] = 0;
    },
  };
}

const EXPONENTIAL: ConeShape = {
  forEachBounded: (side, visit) => (side === 'primal' ? visit(0, 1, 1) : visit(1, 0, 0)),
  isInterior: ([x, y, z], side) => (side === 'primal' ? isPrimalInterior : isDualInterior)([x, y, z]),
  // The cone's flat face is x ≤ 0, y = 0, z ≥ 0, and its dual's is u = 0, v ≥ 0, w ≥ 0.
  clear(v, row, side) {
    if (side === 'primal') v.set([Math.min(v[0], 0), 0]);
    else v.set([0, Math.max(v[1], 0)]);
    v[row] = 0;
  },
};

function matrixShape(order: number, complex: boolean): ConeShape {
  const diagonal = (i: number): number => packedIndex(order, i, i);
  const imaginaryStart = packedLength(order, false);
  const indexOfDiagonal = new Map(Array.from({ length: order }, (_, i) => [diagonal(i), i]));
  return {
    forEachBounded: (_, visit) =>
      forEachPacked(order, complex, (i, j, _, row) => i !== j && visit(row, diagonal(i), diagonal(j))),
    isInterior(v, _, algebra) {
      const { heap } = algebra;
      const { top } = heap;
      const matrices = new SquareMatrices(algebra, order, complex);
      const [packed, matrix] = [heap.allocate(v.length), matrices.allocate()];
      heap.f64.set(v, packed);
      matrices.unpack(packed, matrix);
      heap.top = top;
      return matrices.cholesky(matrix);
    },
    clear(v, row) {
      const k = indexOfDiagonal.get(row);
      for (let other = 0; k !== undefined && other < order; other++) {
        const [i, j] = [Math.min(k, other), Math.max(k, other)];
        v[packedIndex(order, i, j)] = 0;
        if (complex && i < j) v[imaginaryStart + packedIndex(order - 1, i, j - 1)] = 0;
      }
    },
  };
}
