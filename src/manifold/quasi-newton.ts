import type { Address, Network } from './network.js';

const MEMORY = 4;

interface Pair {
  readonly step: Address;
  readonly change: Address;
  /** step·change */
  curvature: number;
  weight: number;
}

/** Limited-memory BFGS around a preconditioner that may change from one step to the next. */
export class QuasiNewton {
  /** Newest first; the first `count` are in use. */
  private readonly pairs: Pair[];
  private readonly residual: Address;
  private count = 0;

  constructor(
    private readonly network: Network,
    private readonly precondition: (out: Address, vector: Address) => void,
  ) {
    const pair = (): Pair => ({
      step: network.allocatePoint(),
      change: network.allocatePoint(),
      curvature: 0,
      weight: 0,
    });
    this.pairs = Array.from({ length: MEMORY + 1 }, pair);
    this.residual = network.allocatePoint();
  }

  get isEmpty(): boolean {
    return this.count === 0;
  }

  forget(): void {
    this.count = 0;
  }

  /** Learns from the step length·direction, unless the merit was not convex along it. */
  learn(length: number, direction: Address, fromGradient: Address, toGradient: Address): void {
    const { kernels } = this.network;
    const pair = this.pairs[MEMORY];
    const stepSquared = kernels.combine(pair.step, length, direction, 0, direction, pair.step);
    pair.curvature = kernels.combine(pair.change, 1, toGradient, -1, fromGradient, pair.step);
    if (!(pair.curvature > 1e-200 && stepSquared > 0)) return;
    for (let i = MEMORY; i > 0; i--) this.pairs[i] = this.pairs[i - 1];
    this.pairs[0] = pair;
    this.count = Math.min(MEMORY, this.count + 1);
  }

  /** Sets out = H·gradient by the two-loop recursion, and returns out·gradient. */
  apply(out: Address, gradient: Address): number {
    const { kernels } = this.network;
    const { pairs, count, residual } = this;
    let vector = gradient;
    let overlap = count > 0 ? kernels.dot(gradient, pairs[0].step) : 0;
    for (let i = 0; i < count; i++) {
      pairs[i].weight = overlap / pairs[i].curvature;
      overlap = kernels.combine(residual, 1, vector, -pairs[i].weight, pairs[i].change, pairs[i + 1].step);
      vector = residual;
    }
    this.precondition(out, vector);
    overlap = kernels.dot(out, count > 0 ? pairs[count - 1].change : gradient);
    for (let i = count - 1; i >= 0; i--) {
      const correction = pairs[i].weight - overlap / pairs[i].curvature;
      overlap = kernels.combine(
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
