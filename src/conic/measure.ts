import type { Embedding } from './embedding.js';
import type { ConicProgress } from './types.js';
import type { WorkingForm } from './working-form.js';

/**
 * How near an iterate is to a solution, and to each certificate, with each residual set against the largest term
 * of all rows. That is cheap, and tells when a check row by row is worth making.
 */
export interface Measures extends Omit<ConicProgress, 'iterations'> {
  /** The worst of the residuals and the gap. */
  readonly error: number;
  /** ‖Aᵀz‖∞ over −bᵀz, in the working form; ∞ unless bᵀz < 0. */
  readonly infeasibility: number;
  /** ‖A·x + s‖∞ over −cᵀx, likewise. */
  readonly unboundedness: number;
}

/** Measures the iterates of one working form, and restates the measures for the program as given. */
export class Measurer {
  /** The largest entry in each column of A, and in each row. */
  private readonly columnPeaks: Float64Array;
  private readonly rowPeaks: Float64Array;

  constructor(private readonly form: WorkingForm) {
    const { A, b, c } = form.program;
    this.columnPeaks = new Float64Array(c.length);
    this.rowPeaks = new Float64Array(b.length);
    for (let i = 0; i < b.length; i++) {
      for (let p = A.starts[i]; p < A.starts[i + 1]; p++) {
        const j = A.indices[p];
        this.columnPeaks[j] = Math.max(this.columnPeaks[j], Math.abs(A.values[p]));
        this.rowPeaks[i] = Math.max(this.rowPeaks[i], Math.abs(A.values[p]));
      }
    }
  }

  measure(iterate: Embedding): Measures {
    const { algebra, system, tau, x, s, z, b, c } = iterate;
    const { kernels, heap } = algebra;
    const { n, m } = system;
    const { offset, unit, dualized } = this.form;
    const [rows, columns] = [heap.view(iterate.primalResidual, m), heap.view(iterate.dualResidual, n)];
    const [cost, dualCost] = [kernels.dot(n, c, x), -kernels.dot(m, b, z)];
    const sides = [
      { ...side(rows, heap.view(b, m), heap.view(x, n), this.columnPeaks, tau), value: cost, descent: -cost },
      {
        ...side(columns, heap.view(c, n), heap.view(z, m), this.rowPeaks, -tau),
        value: dualCost,
        descent: dualCost,
      },
    ];
    const [primal, dual] = dualized ? sides.reverse() : sides;
    const [objective, dualObjective] = [primal, dual].map(({ value }) => value / tau + offset);
    const size = Math.max(1, Math.min(Math.abs(objective), Math.abs(dualObjective)));
    const gap = Math.max(Math.abs(cost - dualCost), kernels.dot(m, s, z) / tau) / tau / size;
    const rayError = ({ rayResidual, descent }: typeof primal): number =>
      descent > 0 ? rayResidual / descent : Infinity;
    return {
      objective: (dualized ? -unit : unit) * objective,
      dualObjective: (dualized ? -unit : unit) * dualObjective,
      primalResidual: primal.residual,
      dualResidual: dual.residual,
      gap,
      error: Math.max(primal.residual, dual.residual, gap),
      infeasibility: rayError(dual),
      unboundedness: rayError(primal),
    };
  }
}

/** The relative size of one equation's residual, and its absolute size without the term in τ. */
function side(
  residuals: Float64Array,
  data: Float64Array,
  unknowns: Float64Array,
  peaks: Float64Array,
  signedTau: number,
): { residual: number; rayResidual: number } {
  const tau = Math.abs(signedTau);
  let residual = 0;
  let largestUnknown = tau;
  let largestTerm = tau;
  let rayResidual = 0;
  for (let i = 0; i < residuals.length; i++) {
    residual = Math.max(residual, Math.abs(residuals[i]));
    largestTerm = Math.max(largestTerm, tau * Math.abs(data[i]));
    rayResidual = Math.max(rayResidual, Math.abs(residuals[i] + signedTau * data[i]));
  }
  for (let j = 0; j < unknowns.length; j++) {
    largestUnknown = Math.max(largestUnknown, Math.abs(unknowns[j]));
    largestTerm = Math.max(largestTerm, Math.abs(unknowns[j]) * peaks[j]);
  }
  return { residual: residual / Math.min(largestUnknown, largestTerm), rayResidual };
}
