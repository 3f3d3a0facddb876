import type { Embedding } from './embedding.js';
import type { Equilibrated } from './equilibrate.js';
import type { ConicProgress } from './types.js';

/** How near an iterate is to a solution, and to each certificate. */
export interface Measures extends Omit<ConicProgress, 'iterations'> {
  /** The worst of the residuals and the gap. */
  readonly error: number;
  /** ‖Aᵀz‖∞ over −bᵀz, in the equilibrated program; ∞ unless bᵀz < 0. */
  readonly infeasibility: number;
  /** ‖A·x + s‖∞ over −cᵀx, likewise. */
  readonly unboundedness: number;
}

/** Measures the iterates of one equilibrated program. */
export class Gauge {
  /** The largest entry in each column of A as given, and in each row, in the equilibrated units of x and z. */
  private readonly columnPeaks: Float64Array;
  private readonly rowPeaks: Float64Array;

  /** `offset` is added to the objective of the program as given. */
  constructor(
    private readonly scaling: Equilibrated,
    private readonly offset: number,
  ) {
    const { program, rows, columns } = scaling;
    const { starts, indices, values } = program.A;
    this.columnPeaks = new Float64Array(program.c.length);
    this.rowPeaks = new Float64Array(program.b.length);
    for (let i = 0; i < program.b.length; i++) {
      for (let p = starts[i]; p < starts[i + 1]; p++) {
        const j = indices[p];
        this.columnPeaks[j] = Math.max(this.columnPeaks[j], Math.abs(values[p]) / rows[i]);
        this.rowPeaks[i] = Math.max(this.rowPeaks[i], Math.abs(values[p]) / columns[j]);
      }
    }
  }

  measure(iterate: Embedding): Measures {
    const { algebra, system, tau, x, s, z, b, c } = iterate;
    const { kernels, heap } = algebra;
    const { n, m } = system;
    const { rows, columns } = this.scaling;
    const sizes = (vector: number, count: number): Float64Array => heap.view(vector, count);
    const primal = side(
      sizes(iterate.primalResidual, m),
      sizes(b, m),
      rows,
      sizes(x, n),
      this.columnPeaks,
      tau,
      columns[n],
    );
    const dual = side(
      sizes(iterate.dualResidual, n),
      sizes(c, n),
      columns,
      sizes(z, m),
      this.rowPeaks,
      -tau,
      rows[m],
    );
    const [cost, worth] = [kernels.dot(n, c, x), -kernels.dot(m, b, z)];
    const unit = 1 / (rows[m] * columns[n]);
    const [objective, dualObjective] = [cost, worth].map((value) => (value / tau) * unit + this.offset);
    const size = Math.max(Math.min(1, unit), Math.min(Math.abs(objective), Math.abs(dualObjective)));
    const gap = (Math.max(Math.abs(cost - worth), kernels.dot(m, s, z) / tau) * unit) / tau / size;
    return {
      objective,
      dualObjective,
      primalResidual: primal.residual,
      dualResidual: dual.residual,
      gap,
      error: Math.max(primal.residual, dual.residual, gap),
      infeasibility: worth > 0 ? dual.rayResidual / worth : Infinity,
      unboundedness: cost < 0 ? primal.rayResidual / -cost : Infinity,
    };
  }
}

/** The relative size of one equation's residual, and its absolute size without the term in τ. */
function side(
  residuals: Float64Array,
  data: Float64Array,
  factors: Float64Array,
  unknowns: Float64Array,
  peaks: Float64Array,
  signedTau: number,
  dataFactor: number,
): { residual: number; rayResidual: number } {
  const tau = Math.abs(signedTau);
  let [scaled, given, scaledTerm, givenTerm, rayResidual] = [0, 0, tau, tau * dataFactor, 0];
  for (let i = 0; i < residuals.length; i++) {
    const size = Math.abs(residuals[i]);
    if (size > scaled) scaled = size;
    if (size > given * factors[i]) given = size / factors[i];
    const term = tau * Math.abs(data[i]);
    if (term > givenTerm * factors[i]) givenTerm = term / factors[i];
    const ray = Math.abs(residuals[i] + signedTau * data[i]);
    if (ray > rayResidual) rayResidual = ray;
  }
  for (let j = 0; j < unknowns.length; j++) {
    const size = Math.abs(unknowns[j]);
    if (size > scaledTerm) scaledTerm = size;
    if (size * peaks[j] > givenTerm) givenTerm = size * peaks[j];
  }
  return { residual: Math.max(scaled / scaledTerm, given / givenTerm), rayResidual };
}
