import { HermitianEigen } from '../../linalg/eigen.js';
import { packedIndex, SquareMatrices } from '../../linalg/square-matrices.js';
import { MatrixSchur } from '../kkt/matrix-schur.js';
import type { InteriorCone, Placement } from './cone.js';

/** Scratch memory that all the cones of one order and field share. */
export class MatrixTools extends SquareMatrices {
  readonly eigen = new HermitianEigen(this);
  readonly scratch = [this.allocate(), this.allocate(), this.allocate()] as const;
}

/**
 * S ⪰ 0, real symmetric or complex Hermitian. The scaling is the congruence S ↦ R·S·Rᴴ: with Z = UᴴU and
 * U·S·Uᴴ = Q·Λ²·Qᴴ, the choice R = Λ^-½·Qᴴ·U takes both S and Z to the diagonal Λ.
 */
export class SemidefiniteCone implements InteriorCone {
  readonly degree: number;
  private readonly R: number;
  private readonly lambda: Float64Array;
  private readonly inverseRoots: Float64Array;

  constructor(
    private readonly place: Placement,
    private readonly tools: MatrixTools,
    private readonly schur: Pick<MatrixSchur, 'assemble'> = new MatrixSchur(place, tools),
  ) {
    this.degree = tools.order;
    this.R = tools.allocate();
    this.lambda = new Float64Array(tools.order);
    this.inverseRoots = new Float64Array(tools.order);
  }

  centre(e: number): void {
    this.writeDiagonal(e, this.lambda.fill(1));
  }

  rescale(s: number, z: number, lambda: number): boolean {
    const { tools, R } = this;
    const { order, plane, eigen, scratch } = tools;
    const { algebra, first } = this.place;
    tools.unpack(z + first, R);
    if (!tools.cholesky(R)) return false;
    this.congruence(s, false);
    if (!eigen.decompose(scratch[0], R)) return false;
    for (let i = 0; i < order; i++) {
      if (!(eigen.values[i] > 0)) return false;
      this.lambda[i] = Math.sqrt(eigen.values[i]);
      this.inverseRoots[i] = 1 / Math.sqrt(this.lambda[i]);
      const row = R + i * order;
      algebra.kernels.scale(order, this.inverseRoots[i], row, row);
      if (tools.complex) algebra.kernels.scale(order, this.inverseRoots[i], row + plane, row + plane);
    }
    this.writeDiagonal(lambda, this.lambda);
    return true;
  }

  scale(u: number, out: number): void {
    this.congruence(u, false);
    this.tools.pack(this.tools.scratch[0], out + this.place.first);
  }

  scaleTransposed(u: number, out: number): void {
    this.congruence(u, true);
    this.tools.pack(this.tools.scratch[0], out + this.place.first);
  }

  assemble(): void {
    this.schur.assemble(this.R, this.tools.scratch);
  }

  /** Solves Λ∘(target + Λ) = μ·I − ΔS̃∘ΔZ̃, where A∘B = (A·B + B·A)/2. */
  correct(scaledDs: number, scaledDz: number, mu: number, target: number): void {
    const { tools, lambda } = this;
    const { order: n, plane, scratch } = tools;
    const { algebra, first } = this.place;
    const { f64 } = algebra.heap;
    const product = scratch[2];
    tools.unpack(scaledDs + first, scratch[0]);
    tools.unpack(scaledDz + first, scratch[1]);
    tools.multiply(scratch[0], false, scratch[1], false, product);
    let out = target + first;
    for (let i = 0; i < n; i++) {
      f64[out++] = (mu - f64[product + i * n + i]) / lambda[i] - lambda[i];
      for (let j = i + 1; j < n; j++) {
        f64[out++] =
          (-Math.SQRT2 * (f64[product + i * n + j] + f64[product + j * n + i])) / (lambda[i] + lambda[j]);
      }
    }
    for (let i = 0, im = product + plane; tools.complex && i < n; i++) {
      for (let j = i + 1; j < n; j++) {
        f64[out++] = (-Math.SQRT2 * (f64[im + i * n + j] - f64[im + j * n + i])) / (lambda[i] + lambda[j]);
      }
    }
  }

  stepLimit(scaledDs: number, scaledDz: number, limit: number, predicted: boolean): number {
    if (!predicted) return this.limitAlong(scaledDz, this.limitAlong(scaledDs, limit));
    // Relative to Λ the two steps add up to −I, so one spectrum serves for both.
    const { eigen } = this.tools;
    if (!eigen.decompose(this.relativeStep(scaledDs, 0))) return 0;
    let fall = 1 / limit;
    for (let i = 0; i < eigen.values.length; i++)
      fall = Math.max(fall, -eigen.values[i], 1 + eigen.values[i]);
    return 1 / fall;
  }

  private limitAlong(step: number, limit: number): number {
    const { tools } = this;
    // Most cones do not shorten the step, and a Cholesky factor shows that sooner than eigenvalues do.
    if (tools.cholesky(this.relativeStep(step, 1 / limit))) return limit;
    if (!tools.eigen.decompose(this.relativeStep(step, 0))) return 0;
    return 1 / tools.eigen.values.reduce((fall, value) => Math.max(fall, -value), 1 / limit);
  }

  /** The upper triangle of Λ^-½·step·Λ^-½ + shift·I, in scratch. */
  private relativeStep(step: number, shift: number): number {
    const { order: n, plane, complex, scratch } = this.tools;
    const { f64 } = this.place.algebra.heap;
    const { inverseRoots } = this;
    let from = step + this.place.first;
    for (let part = 0; part < (complex ? 2 : 1); part++) {
      for (let i = 0; i < n; i++) {
        const row = scratch[0] + part * plane + i * n;
        const weight = Math.SQRT1_2 * inverseRoots[i];
        f64[row + i] = part === 0 ? f64[from++] / this.lambda[i] + shift : 0;
        for (let j = i + 1; j < n; j++) f64[row + j] = weight * inverseRoots[j] * f64[from++];
      }
    }
    return scratch[0];
  }

  /** Leaves the upper triangle of R·U·Rᴴ, or of Rᴴ·U·R, in the first scratch matrix. */
  private congruence(u: number, adjoint: boolean): void {
    const { tools, R } = this;
    const { scratch } = tools;
    tools.unpack(u + this.place.first, scratch[0]);
    tools.congruence(R, adjoint, scratch[0], scratch[1]);
  }

  private writeDiagonal(vector: number, diagonal: Float64Array): void {
    const { algebra, first, count } = this.place;
    const { f64 } = algebra.heap;
    f64.fill(0, vector + first, vector + first + count);
    for (let i = 0; i < diagonal.length; i++)
      f64[vector + first + packedIndex(diagonal.length, i, i)] = diagonal[i];
  }
}
