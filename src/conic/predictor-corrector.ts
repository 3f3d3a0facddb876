import { checkDeadline } from '../linalg/deadline.js';
import type { Embedding } from './embedding.js';
import { NewtonSystem } from './kkt/newton.js';

const SHORTEST_STEP = 1e-6;
/** The error allowed in Newton's equations, as a share of μ. */
const NEWTON_ACCURACY = 1e-3;
/** A corrector this much shorter than its predictor has lost digits: near a solution, and anywhere. */
const NEAR_SHORTFALL = 0.8;
const FAR_SHORTFALL = 0.1;

/**
 * Mehrotra's step on the embedding. Newton's equations are written about x/τ, with b − A·x/τ in place of b:
 * that is small in the cones' scaling, where b itself would cancel catastrophically in the equation for τ.
 */
export class PredictorCorrector {
  private readonly newton: NewtonSystem;
  private readonly right: number;
  private readonly solution: number;
  /** The step, laid out like the iterate, and the iterate that it starts from. */
  private readonly step: number;
  private readonly origin: number;
  private readonly scaledResidual: number;
  private readonly scaledB: number;
  private readonly pairedB: number;
  private readonly target: number;
  private readonly scaledDs: number;
  private readonly scaledDz: number;
  private dTau = 0;
  private dKappa = 0;

  constructor(private readonly iterate: Embedding) {
    const { algebra, system } = iterate;
    const { heap } = algebra;
    this.newton = new NewtonSystem(algebra, system, iterate.c);
    this.right = heap.allocate(this.newton.rightLength);
    this.solution = heap.allocate(this.newton.solutionLength);
    this.step = heap.allocate(iterate.length);
    this.origin = heap.allocate(iterate.length);
    this.scaledResidual = heap.allocate(system.m);
    this.scaledB = heap.allocate(system.m);
    this.pairedB = heap.allocate(system.m);
    this.target = heap.allocate(system.m);
    this.scaledDs = heap.allocate(system.m);
    this.scaledDz = this.solution + system.n;
  }

  /** Moves the iterate on. `isNear` says that it is near a solution. False if no step can be taken. */
  advance(isNear: boolean): boolean {
    const { iterate, newton, scaledDs, scaledDz, target } = this;
    const { algebra, system, tau, kappa, mu } = iterate;
    const { kernels } = algebra;
    checkDeadline(algebra.deadline);
    system.scale(iterate.primalResidual, this.scaledResidual);
    kernels.scale(system.m, 1 / tau, iterate.lambda, this.scaledB);
    kernels.axpy(system.m, -1 / tau, this.scaledResidual, this.scaledB);
    kernels.scale(system.m, 1, this.scaledB, this.pairedB);
    if (system.cones.some((cone) => cone.pair)) {
      kernels.scale(system.m, 1 / tau, iterate.s, target);
      kernels.axpy(system.m, -1 / tau, iterate.primalResidual, target);
      for (const cone of system.cones) cone.pair?.(target, this.pairedB);
    }
    newton.factor(this.scaledB, this.pairedB, tau, kappa);

    kernels.scale(system.m, -1, iterate.lambda, target);
    this.solve(1, -tau * kappa, newton.inexact || system.matrix.replacedPivots > 0);
    if (system.cones.some((cone) => cone.completeDual)) this.completeStep(1, scaledDz, 'predictor');
    const predictorLength = this.stepLimit(1, true);
    const sigma = (1 - predictorLength) ** 2;

    for (const cone of system.cones) cone.correct(scaledDs, scaledDz, sigma * mu, target);
    this.solve(1 - sigma, sigma * mu - tau * kappa - this.dTau * this.dKappa, true);
    this.completeStep(1 - sigma, this.solution + system.n + 2 * system.m + 1, 'corrector');
    // A short predictor means that the iterate is off centre, so the step keeps further from the boundary.
    const share = 0.9 + 0.09 * predictorLength;
    let length = share * this.stepLimit(1 / share, false);
    const central = (): boolean =>
      system.cones.every(
        (cone) => cone.staysCentral?.(scaledDs, scaledDz, length, mu * (1 - length * (1 - sigma))) ?? true,
      );
    while (length > SHORTEST_STEP && !central()) length *= 0.9;
    const hasLostDigits = length < (isNear ? NEAR_SHORTFALL : FAR_SHORTFALL) * predictorLength;
    const canSteady = system.cones.some((cone) => cone.steadier);
    if (!(hasLostDigits && canSteady) && this.move(length)) return true;
    if (!canSteady) return false;
    system.steady();
    return iterate.refresh() && this.advance(isNear);
  }

  /** The direction that cuts the residuals by the share `cut`, and changes τ·κ by `productChange`. */
  private solve(cut: number, productChange: number, refined: boolean): void {
    const { iterate, newton, right, solution, scaledDs } = this;
    const { algebra, system, tau, kappa, mu } = iterate;
    const { kernels, heap } = algebra;
    const { n, m } = system;
    kernels.scale(n, -cut, iterate.dualResidual, right);
    kernels.scale(m, -cut, this.scaledResidual, right + n);
    kernels.axpy(m, -1, this.target, right + n);
    const gapResidual = mu * iterate.degree - kernels.dot(m, iterate.z, iterate.primalResidual);
    heap.f64[right + n + m] = -cut * gapResidual - productChange;
    if (refined) newton.solve(right, solution, NEWTON_ACCURACY * mu);
    else newton.estimate(right, solution);
    kernels.scale(m, -cut, this.scaledResidual, scaledDs);
    kernels.axpy(m, -1, solution + n + m, scaledDs);
    this.dTau = heap.f64[solution + n + 2 * m];
    this.dKappa = (productChange - kappa * this.dTau) / tau;
  }

  private stepLimit(limit: number, predicted: boolean): number {
    const { tau, kappa, system } = this.iterate;
    limit = 1 / Math.max(1 / limit, -this.dTau / tau, -this.dKappa / kappa);
    for (const cone of system.cones) limit = cone.stepLimit(this.scaledDs, this.scaledDz, limit, predicted);
    return limit;
  }

  /** Writes Δs, and whatever of Δz the cones left out. */
  private completeStep(cut: number, dz: number, aim: 'predictor' | 'corrector'): void {
    const { iterate, dTau } = this;
    const { algebra, system, tau } = iterate;
    const { kernels } = algebra;
    const { n, m } = system;
    // Δs comes from the linear equation itself, so that rounding in P never adds to the primal residual.
    const ds = this.step + n;
    system.times(this.solution, ds);
    kernels.scale(m, -1, ds, ds);
    kernels.axpy(m, dTau / tau, iterate.s, ds);
    kernels.axpy(m, -cut - dTau / tau, iterate.primalResidual, ds);
    system.clearEqualities(ds);
    for (const cone of system.cones) cone.completeDual?.(ds, dz, aim);
  }

  private move(length: number): boolean {
    const { iterate, solution, step, origin, dTau } = this;
    const { algebra, system, tau } = iterate;
    const { kernels, heap } = algebra;
    const { n, m } = system;
    const ds = step + n;
    kernels.scale(n, 1, solution, step);
    kernels.axpy(n, dTau / tau, iterate.x, step);
    kernels.scale(m, 1, solution + n + 2 * m + 1, ds + m);
    heap.f64.set([dTau, this.dKappa], ds + 2 * m);

    kernels.scale(iterate.length, 1, iterate.x, origin);
    for (; length > SHORTEST_STEP; length /= 2) {
      kernels.axpy(iterate.length, length, step, iterate.x);
      if (iterate.refresh()) return true;
      kernels.scale(iterate.length, 1, origin, iterate.x);
    }
    return false;
  }
}
