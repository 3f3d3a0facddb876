import { ScaledRows } from '../kkt/scaled-rows.js';
import type { InteriorCone, Placement } from './cone.js';

/** s ≥ 0, with P = diag(√(z/s)). */
export class NonnegativeCone implements InteriorCone {
  readonly degree: number;
  private readonly weights: Float64Array;
  private readonly lambda: Float64Array;
  private readonly rows: ScaledRows;

  constructor(private readonly place: Placement) {
    this.degree = place.count;
    this.weights = new Float64Array(place.count);
    this.lambda = new Float64Array(place.count);
    this.rows = new ScaledRows(place, 'inequalities');
  }

  centre(e: number): void {
    const { algebra, first, count } = this.place;
    algebra.heap.f64.fill(1, e + first, e + first + count);
  }

  rescale(s: number, z: number, lambda: number): boolean {
    const { algebra, first, count } = this.place;
    const { f64 } = algebra.heap;
    for (let i = 0, row = first; i < count; i++, row++) {
      if (!(f64[s + row] > 0 && f64[z + row] > 0)) return false;
      this.weights[i] = Math.sqrt(f64[z + row] / f64[s + row]);
      f64[lambda + row] = this.lambda[i] = this.weights[i] * f64[s + row];
    }
    return true;
  }

  scale(u: number, out: number): void {
    const { algebra, first, count } = this.place;
    const { f64 } = algebra.heap;
    for (let i = 0; i < count; i++) f64[out + first + i] = this.weights[i] * f64[u + first + i];
  }

  scaleTransposed(u: number, out: number): void {
    this.scale(u, out);
  }

  assemble(): void {
    this.rows.assemble((i) => this.weights[i]);
  }

  correct(scaledDs: number, scaledDz: number, mu: number, target: number): void {
    const { algebra, first, count } = this.place;
    const { f64 } = algebra.heap;
    for (let i = 0, row = first; i < count; i++, row++) {
      f64[target + row] = (mu - f64[scaledDs + row] * f64[scaledDz + row]) / this.lambda[i] - this.lambda[i];
    }
  }

  stepLimit(scaledDs: number, scaledDz: number, limit: number): number {
    const { algebra, first, count } = this.place;
    const { f64 } = algebra.heap;
    for (let i = 0, row = first; i < count; i++, row++) {
      const fall = -Math.min(f64[scaledDs + row], f64[scaledDz + row]);
      if (limit * fall > this.lambda[i]) limit = this.lambda[i] / fall;
    }
    return limit;
  }
}
