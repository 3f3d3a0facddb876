import type { Algebra } from '../../linalg/kernels.js';
import type { ScaledSystem } from './scaled-system.js';

const MAX_REFINEMENTS = 10;
const ROUNDING = 1e-14;

/**
 * Newton's equations for the homogeneous embedding, in the cones' scaling:
 *
 *     Ãᵀz̃ + c·τ = p,   Ã·x − b̃·τ − E·z̃ = q,   τ₀·(cᵀx + b̃ᵀz̃) − κ₀·τ = g,
 *
 * where τ₀ and κ₀ are the iterate's.
 * A right-hand side is the vector [p, q, g]. A solution is [x, z̃, Ã·x − b̃·τ, τ, z], with z = Pᵀz̃.
 */
export class NewtonSystem {
  readonly rightLength: number;
  readonly solutionLength: number;
  /** Whether the last refined solve needed refining. */
  inexact = false;
  /** The solution of the first two equations for τ = 1 and no right-hand side. */
  private readonly perTau: number;
  private readonly residual: number;
  private readonly corrections: { readonly solution: number; readonly image: number }[] = [];
  private b = 0;
  private tau0 = 1;
  private kappa0 = 1;
  private tauPivot = -1;

  constructor(
    private readonly algebra: Algebra,
    private readonly system: ScaledSystem,
    private readonly c: number,
  ) {
    this.rightLength = system.n + system.m + 1;
    this.solutionLength = system.n + 3 * system.m + 1;
    this.perTau = algebra.heap.allocate(this.solutionLength);
    this.residual = algebra.heap.allocate(this.rightLength);
  }

  /** `pairedB` stands for b̃ in the last equation. */
  factor(scaledB: number, pairedB: number, tau0: number, kappa0: number): void {
    const { kernels, heap } = this.algebra;
    const { system, perTau, residual } = this;
    const { n, m } = system;
    [this.b, this.tau0, this.kappa0] = [pairedB, tau0, kappa0];
    system.factor();
    kernels.scale(n, -1, this.c, residual);
    kernels.scale(m, 1, scaledB, residual + n);
    system.solve(residual, perTau);
    kernels.axpy(m, -1, scaledB, perTau + n + m);
    heap.f64[perTau + n + 2 * m] = 1;
    this.tauPivot = this.lastRow(perTau);
  }

  /** One solve with the factorisation. It leaves z unwritten. */
  estimate(right: number, out: number): void {
    const { kernels, heap } = this.algebra;
    const { n, m } = this.system;
    this.system.solve(right, out);
    heap.f64[out + n + 2 * m] = 0;
    const tau = (heap.f64[right + n + m] - this.lastRow(out)) / this.tauPivot;
    kernels.axpy(n + 2 * m + 1, tau, this.perTau, out);
  }

  /**
   * Solves to within `accuracy` if it can. Each refinement is weighted to leave the least residual, as in the
   * generalised conjugate residual method, which also makes up for pivots that the factorisation replaced.
   */
  solve(right: number, out: number, accuracy: number): void {
    const { kernels } = this.algebra;
    const { residual, rightLength, solutionLength } = this;
    this.estimate(right, out);
    this.multiply(out, residual);
    kernels.scale(rightLength, -1, residual, residual);
    kernels.axpy(rightLength, 1, right, residual);
    let error = this.norm(residual);
    accuracy = Math.max(accuracy, ROUNDING * this.norm(right));
    this.inexact = error > accuracy;
    for (let k = 0, slow = 0; k < MAX_REFINEMENTS && error > accuracy && slow < 2; k++) {
      const { solution, image } = this.correction(k);
      this.estimate(residual, solution);
      this.multiply(solution, image);
      for (const earlier of this.corrections.slice(0, k)) {
        const overlap = kernels.dot(rightLength, image, earlier.image);
        kernels.axpy(rightLength, -overlap, earlier.image, image);
        kernels.axpy(solutionLength, -overlap, earlier.solution, solution);
      }
      const size = this.norm(image);
      if (!(size > 0 && size < Infinity)) return;
      kernels.scale(rightLength, 1 / size, image, image);
      kernels.scale(solutionLength, 1 / size, solution, solution);
      const weight = kernels.dot(rightLength, image, residual);
      kernels.axpy(rightLength, -weight, image, residual);
      kernels.axpy(solutionLength, weight, solution, out);
      const before = error;
      error = this.norm(residual);
      slow = error > 0.8 * before ? slow + 1 : 0;
    }
  }

  /** Writes a solution's z, and then its left-hand side. */
  private multiply(solution: number, image: number): void {
    const { kernels, heap } = this.algebra;
    const { system } = this;
    const { n, m } = system;
    const tau = solution + n + 2 * m;
    system.scaleTransposed(solution + n, tau + 1);
    kernels.scale(n, heap.f64[tau], this.c, image);
    system.addTransposed(tau + 1, image);
    kernels.scale(m, -1, solution + n, image + n);
    system.clearEqualities(image + n);
    kernels.axpy(m, 1, solution + n + m, image + n);
    heap.f64[image + n + m] = this.lastRow(solution);
  }

  private lastRow(solution: number): number {
    const { kernels, heap } = this.algebra;
    const { n, m } = this.system;
    const tau = heap.f64[solution + n + 2 * m];
    return (
      this.tau0 * (kernels.dot(n, this.c, solution) + kernels.dot(m, this.b, solution + n)) -
      this.kappa0 * tau
    );
  }

  private norm(vector: number): number {
    return Math.sqrt(this.algebra.kernels.dot(this.rightLength, vector, vector));
  }

  private correction(k: number): { solution: number; image: number } {
    const { heap } = this.algebra;
    return (this.corrections[k] ??= {
      solution: heap.allocate(this.solutionLength),
      image: heap.allocate(this.rightLength),
    });
  }
}
