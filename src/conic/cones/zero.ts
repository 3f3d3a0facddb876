import { ScaledRows } from '../kkt/scaled-rows.js';
import type { InteriorCone, Placement } from './cone.js';

/** Equalities: s stays 0, z is free, and P = I. */
export class ZeroCone implements InteriorCone {
  readonly degree = 0;
  private readonly rows: ScaledRows;

  constructor(private readonly place: Placement) {
    this.rows = new ScaledRows(place, 'equalities');
  }

  centre(e: number): void {
    this.clear(e);
  }

  rescale(_s: number, _z: number, lambda: number): boolean {
    this.clear(lambda);
    return true;
  }

  scale(u: number, out: number): void {
    const { algebra, first, count } = this.place;
    algebra.kernels.scale(count, 1, u + first, out + first);
  }

  scaleTransposed(u: number, out: number): void {
    this.scale(u, out);
  }

  assemble(): void {
    this.rows.assemble(() => 1);
  }

  correct(_scaledDs: number, _scaledDz: number, _mu: number, target: number): void {
    this.clear(target);
  }

  stepLimit(_scaledDs: number, _scaledDz: number, limit: number): number {
    return limit;
  }

  private clear(vector: number): void {
    const { algebra, first, count } = this.place;
    algebra.heap.f64.fill(0, vector + first, vector + first + count);
  }
}
