import type { Vector } from '../kernels/points.js';
import type { Model } from '../model/model.js';
import type { ModelSettings } from '../model/settings.js';

/** It keeps two vectors for each user, and is given up past this many doubles in all. */
const MAX_DOUBLES = 2 ** 23;

/** Solves A·x = b in place of b, by elimination with partial pivoting. A is overwritten. */
function solveInPlace(A: number[][], b: number[]): void {
  const n = b.length;
  for (let i = 0; i < n; i++) {
    let pivot = i;
    for (let r = i + 1; r < n; r++) if (Math.abs(A[r][i]) > Math.abs(A[pivot][i])) pivot = r;
    [A[i], A[pivot], b[i], b[pivot]] = [A[pivot], A[i], b[pivot], b[i]];
    for (let r = i + 1; r < n; r++) {
      const ratio = A[r][i] / A[i][i];
      for (let c = i; c < n; c++) A[r][c] -= ratio * A[i][c];
      b[r] -= ratio * b[i];
    }
  }
  for (let i = n - 1; i >= 0; i--) {
    for (let c = i + 1; c < n; c++) b[i] -= A[i][c] * b[c];
    b[i] /= A[i][i];
  }
}

/**
 * High penalties on the rates add the curvature A·D·Aᵀ, where A holds each user's gradient and D is the Lagrangian's
 * Hessian in the rates. This puts it into a preconditioner P⁻¹ by Woodbury's identity, at one gradient for each user:
 * (P + A·D·Aᵀ)⁻¹ = P⁻¹ − P⁻¹·A·(I + D·Aᵀ·P⁻¹·A)⁻¹·D·Aᵀ·P⁻¹.
 */
export class PenaltyCurvature {
  private readonly gradients: Vector[];
  private readonly images: Vector[];
  private hessian: number[][] = [];
  private system: number[][] = [];

  static fits({ network: { points, problem } }: Model): boolean {
    return 2 * problem.dimensions.users * points.size <= MAX_DOUBLES;
  }

  constructor(
    private readonly model: Model,
    private readonly precondition: (out: Vector, vector: Vector) => void,
  ) {
    const { points, problem } = model.network;
    [this.gradients, this.images] = [0, 1].map(() => problem.users.map(() => points.allocate()));
  }

  /** Finds A at the point last differentiated, and leaves that point's `gradient` as it was. */
  findGradients(point: Vector, gradient: Vector, settings: ModelSettings): void {
    this.model.differentiateRates(point, this.gradients, this.images[0], settings);
    this.model.differentiate(point, gradient, settings);
  }

  /** Factors it with the present P and D, and with A as it was last found. */
  factor(): void {
    const { model, gradients, images } = this;
    const { points } = model.network;
    gradients.forEach((own, k) => this.precondition(images[k], own));
    const gram = gradients.map((own) => images.map((image) => points.dot(own, image)));
    this.hessian = model.rateHessian();
    this.system = this.hessian.map((row, j) =>
      row.map((_, k) => row.reduce((sum, entry, i) => sum + entry * gram[i][k], Number(j === k))),
    );
  }

  /** Turns P⁻¹·v into (P + A·D·Aᵀ)⁻¹·v. */
  correct(image: Vector): void {
    const { points } = this.model.network;
    const changes = this.gradients.map((own) => points.dot(own, image));
    const amounts = this.hessian.map((row) => row.reduce((sum, entry, k) => sum + entry * changes[k], 0));
    solveInPlace(
      this.system.map((row) => [...row]),
      amounts,
    );
    if (!amounts.every(Number.isFinite)) return;
    amounts.forEach((amount, k) => points.combine(image, 1, image, -amount, this.images[k], image));
  }
}
