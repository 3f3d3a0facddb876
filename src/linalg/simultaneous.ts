import { adjoint, type ComplexMatrix } from './complex-matrix.js';
import { HermitianEigen } from './eigen.js';
import { ACCUMULATE, type Algebra, UPPER } from './kernels.js';
import { SquareMatrices } from './square-matrices.js';

/** Rounding can make a very ill-conditioned sum indefinite. Its diagonal is then raised by this share, and by more. */
const LEAST_SHIFT = 1e-15;

/**
 * A basis T in which both G₁ = R₁ᴴR₁ and G₂ = R₂ᴴR₂ are diagonal. R₁ is complex of order n, and R₂ of order n − 1 acts on
 * all but the first coordinate. With G₁ + G₂ = CᴴC, T is C⁻¹ times the eigenvectors of C⁻ᴴ·G₂·C⁻¹.
 */
export class SimultaneousDiagonals {
  readonly diagonals: readonly [Float64Array, Float64Array];
  private readonly matrices: SquareMatrices;
  private readonly eigen: HermitianEigen;
  /** Tᴴ and T⁻¹, and R₂ with a first row and column of zeros. */
  private readonly adjoint: number;
  private readonly inverse: number;
  private readonly padded: number;
  private readonly scratch: readonly number[];

  constructor(algebra: Algebra, order: number) {
    const matrices = (this.matrices = new SquareMatrices(algebra, order, true));
    this.eigen = new HermitianEigen(matrices);
    [this.adjoint, this.inverse, this.padded, ...this.scratch] = Array.from({ length: 6 }, () =>
      matrices.allocate(),
    );
    this.diagonals = [new Float64Array(order), new Float64Array(order)];
  }

  decompose(R1: number, R2: number): void {
    const { matrices, padded, adjoint, inverse } = this;
    const { order: n, plane, length, algebra } = matrices;
    const { kernels, heap } = algebra;
    const [C, X, Q] = this.scratch;
    for (let part = 0; part < 2; part++) {
      for (let i = 1; i < n; i++)
        kernels.scale(n - 1, 1, R2 + (part * (n - 1) + i - 1) * (n - 1), padded + part * plane + i * n + 1);
    }
    for (let shift = 0; shift < 1; shift = Math.max(LEAST_SHIFT, 100 * shift)) {
      matrices.multiply(R1, true, R1, false, C, UPPER);
      matrices.multiply(padded, true, padded, false, C, UPPER | ACCUMULATE);
      for (let i = 0; i < n; i++) heap.f64[C + i * (n + 1)] *= 1 + shift;
      if (matrices.cholesky(C)) break;
    }
    this.invertAdjoint(C, X);
    matrices.multiply(X, false, padded, true, adjoint);
    matrices.multiply(adjoint, false, adjoint, true, inverse, UPPER);
    heap.f64.fill(0, Q, Q + length);
    for (let i = 0; i < n; i++) heap.f64[Q + i * (n + 1)] = 1;
    this.eigen.decompose(inverse, Q);
    matrices.multiply(Q, false, X, false, adjoint);
    matrices.multiply(Q, false, C, false, inverse);
    // The eigenvalues themselves are right only to 1e-16, and the small ones matter.
    [R1, padded].forEach((R, which) => {
      matrices.multiply(adjoint, false, R, true, X);
      for (let i = 0, row = X; i < n; i++, row += n)
        this.diagonals[which][i] = kernels.dot(n, row, row) + kernels.dot(n, row + plane, row + plane);
    });
  }

  /** T */
  basis(): ComplexMatrix {
    const { order, plane, algebra } = this.matrices;
    const [re, im] = [0, plane].map((part) => algebra.heap.view(this.adjoint + part, plane));
    return adjoint({ shape: [order, order], re, im });
  }

  /** Packs T⁻¹·diag(0, 1, …, 1)·T⁻ᴴ. */
  packCornerIdentity(out: number): void {
    const { matrices, inverse } = this;
    matrices.multiply(inverse + 1, false, inverse + 1, true, this.scratch[0], UPPER, matrices.order - 1);
    matrices.pack(this.scratch[0], out);
  }

  /** For packed matrices: takes a gradient P to Tᴴ·P·T, or a step Ṽ back to T·Ṽ·Tᴴ. */
  transform(packed: number, out: number, kind: 'gradient' | 'step'): void {
    const { matrices, scratch } = this;
    matrices.unpack(packed, scratch[0]);
    matrices.congruence(this.adjoint, kind === 'step', scratch[0], scratch[1]);
    matrices.pack(scratch[0], out);
  }

  /** X = C⁻ᴴ, by forward substitution. */
  private invertAdjoint(C: number, X: number): void {
    const { order: n, plane, length, algebra } = this.matrices;
    const { kernels, heap } = algebra;
    heap.f64.fill(0, X, X + length);
    for (let i = 0; i < n; i++) {
      const row = X + i * n;
      kernels.addRows(i, i, -1, X, n, C + i, n, row);
      kernels.addRows(i, i, -1, X + plane, n, C + plane + i, n, row);
      kernels.addRows(i, i, -1, X + plane, n, C + i, n, row + plane);
      kernels.addRows(i, i, 1, X, n, C + plane + i, n, row + plane);
      heap.f64[row + i] = 1;
      for (const part of [row, row + plane]) kernels.scale(i + 1, 1 / heap.f64[C + i * (n + 1)], part, part);
    }
  }
}
