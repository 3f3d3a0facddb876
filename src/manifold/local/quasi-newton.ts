import type { Points, Vector } from '../kernels/points.js';

const MEMORY = 7;

interface Pair {
  readonly step: Vector;
  readonly change: Vector;
  /** step·change */
  curvature: number;
  weight: number;
}

/** Limited-memory BFGS around a preconditioner that may change from one step to the next. */
export class QuasiNewton {
  /** Newest first; the first `count` are in use. */
  private readonly pairs: Pair[];
  private readonly residual: Vector;
  private count = 0;

  constructor(
    private readonly points: Points,
    private readonly precondition: (out: Vector, vector: Vector) => void,
  ) {
    const pair = (): Pair => ({
      step: points.allocate(),
      change: points.allocate(),
      curvature: 0,
      weight: 0,
    });
    this.pairs = Array.from({ length: MEMORY + 1 }, pair);
    this.residual = points.allocate();
  }

  get isEmpty(): boolean {
    return this.count === 0;
  }

  forget(): void {
    this.count = 0;
  }

  /** Learns from the step length·direction, unless the function was not convex along it. */
  learn(length: number, direction: Vector, fromGradient: Vector, toGradient: Vector): void {
    const { points } = this;
    const pair = this.pairs[MEMORY];
    const stepSquared = points.combine(pair.step, length, direction, 0, direction, pair.step);
    pair.curvature = points.combine(pair.change, 1, toGradient, -1, fromGradient, pair.step);
    if (!(pair.curvature > 1e-200 && stepSquared > 0)) return;
    for (let i = MEMORY; i > 0; i--) this.pairs[i] = this.pairs[i - 1];
    this.pairs[0] = pair;
    this.count = Math.min(MEMORY, this.count + 1);
  }

  /** Sets out = H·gradient by the two-loop recursion, and returns out·gradient. */
  apply(out: Vector, gradient: Vector): number {
    const { points } = this;
    const { pairs, count, residual } = this;
    let vector = gradient;
    let overlap = count > 0 ? points.dot(gradient, pairs[0].step) : 0;
    for (let i = 0; i < count; i++) {
      pairs[i].weight = overlap / pairs[i].curvature;
      overlap = points.combine(residual, 1, vector, -pairs[i].weight, pairs[i].change, pairs[i + 1].step);
      vector = residual;
    }
    this.precondition(out, vector);
    overlap = points.dot(out, count > 0 ? pairs[count - 1].change : gradient);
    for (let i = count - 1; i >= 0; i--) {
      const correction = pairs[i].weight - overlap / pairs[i].curvature;
      overlap = points.combine(
        out,
        1,
        out,
        correction,
        pairs[i].step,
        i > 0 ? pairs[i - 1].change : gradient,
      );
    }
    return overlap;
  }
}
