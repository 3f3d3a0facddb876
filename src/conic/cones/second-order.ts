import { type LowRankSchur, lowRankSchur } from '../kkt/low-rank-schur.js';
import type { InteriorCone, Placement } from './cone.js';

/**
 * s₀ ≥ ‖s₁‖. With J = diag(1, −I), P is a multiple of the hyperbolic rotation [w₀ w₁ᵀ; w₁ I + w₁w₁ᵀ/(1+w₀)]
 * for a w with wᵀJw = 1. A rotated cone is first turned into this one, by mixing its two leading entries.
 */
export class SecondOrderCone implements InteriorCone {
  readonly degree = 1;
  private readonly w: number;
  private readonly lambda: number;
  private readonly scratch: number;
  private factor = 1;
  /** λᵀJλ */
  private determinant = 1;
  private readonly schur: LowRankSchur;

  constructor(
    private readonly place: Placement,
    private readonly rotated: boolean,
  ) {
    this.w = place.algebra.heap.allocate(4 * place.count);
    this.lambda = this.w + place.count;
    this.scratch = this.lambda + place.count;
    this.schur = lowRankSchur(place);
  }

  centre(e: number): void {
    const { algebra, first, count } = this.place;
    algebra.heap.f64.fill(0, e + first, e + first + count);
    algebra.heap.f64[e + first] = 1;
    this.turn(e + first, e + first);
  }

  rescale(givenS: number, givenZ: number, lambda: number): boolean {
    const { algebra, first, count } = this.place;
    const { f64 } = algebra.heap;
    const s = this.scratch;
    const z = s + count;
    this.turn(givenS + first, s);
    this.turn(givenZ + first, z);
    const sizeS = this.hyperbolicNorm(givenS + first);
    const sizeZ = this.hyperbolicNorm(givenZ + first);
    if (!(sizeS > 0 && sizeZ > 0 && f64[s] > 0 && f64[z] > 0)) return false;
    this.determinant = sizeS * sizeZ;
    this.factor = Math.sqrt(sizeZ / sizeS);
    const gamma = Math.sqrt((1 + Math.max(1, algebra.kernels.dot(count, s, z) / this.determinant)) / 2);
    const headS = f64[s] / sizeS;
    const headZ = f64[z] / sizeZ;
    const root = Math.sqrt(this.determinant);
    const share = root / (headS + headZ + 2 * gamma);
    f64[this.w] = (headS + headZ) / (2 * gamma);
    f64[this.lambda] = root * gamma;
    for (let i = 1; i < count; i++) {
      const unitS = f64[s + i] / sizeS;
      const unitZ = f64[z + i] / sizeZ;
      f64[this.w + i] = (unitZ - unitS) / (2 * gamma);
      f64[this.lambda + i] = share * ((gamma + headZ) * unitS + (gamma + headS) * unitZ);
    }
    algebra.kernels.scale(count, 1, this.lambda, lambda + first);
    return true;
  }

  scale(u: number, out: number): void {
    this.turn(u + this.place.first, out + this.place.first);
    this.boost(out + this.place.first);
  }

  scaleTransposed(u: number, out: number): void {
    const { algebra, first, count } = this.place;
    algebra.kernels.scale(count, 1, u + first, out + first);
    this.boost(out + first);
    this.turn(out + first, out + first);
  }

  /** PᵀP is factor²·I, but for the eigenvalues (w₀ + ‖w₁‖)^±2 along (1, ±w₁/‖w₁‖)/√2. */
  assemble(): void {
    const { algebra, count } = this.place;
    const { kernels, heap } = algebra;
    const tail = Math.sqrt(kernels.dot(count - 1, this.w + 1, this.w + 1));
    for (let side = 0; side < 2; side++) {
      const axis = this.scratch + side * count;
      heap.f64[axis] = Math.SQRT1_2;
      kernels.scale(count - 1, tail > 0 ? ((1 - 2 * side) * Math.SQRT1_2) / tail : 0, this.w + 1, axis + 1);
      this.turn(axis, axis);
    }
    const stretch = (Math.sqrt(1 + tail * tail) + tail) ** 2;
    this.schur.assemble(this.factor, stretch, this.scratch, this.scratch + count);
  }

  /** Solves λ∘(target + λ) = μ·e − Δs̃∘Δz̃, where u∘v = (uᵀv, u₀v₁ + v₀u₁). */
  correct(scaledDs: number, scaledDz: number, mu: number, target: number): void {
    const { algebra, first, count } = this.place;
    const { kernels, heap } = algebra;
    const { f64 } = heap;
    const { lambda } = this;
    const ds = scaledDs + first;
    const dz = scaledDz + first;
    const out = target + first;
    kernels.scale(count - 1, -f64[ds], dz + 1, out + 1);
    kernels.axpy(count - 1, -f64[dz], ds + 1, out + 1);
    const wanted = mu - kernels.dot(count, ds, dz);
    const head = (f64[lambda] * wanted - kernels.dot(count - 1, lambda + 1, out + 1)) / this.determinant;
    kernels.axpy(count - 1, -head, lambda + 1, out + 1);
    kernels.scale(count - 1, 1 / f64[lambda], out + 1, out + 1);
    f64[out] = head;
    kernels.axpy(count, -1, lambda, out);
  }

  stepLimit(scaledDs: number, scaledDz: number, limit: number): number {
    const { first } = this.place;
    const fall = Math.max(this.fallRate(scaledDs + first), this.fallRate(scaledDz + first));
    return limit * fall > 1 ? 1 / fall : limit;
  }

  /** Minus the least eigenvalue of a step, in the frame where λ is e. */
  private fallRate(step: number): number {
    const { algebra, count } = this.place;
    const { f64 } = algebra.heap;
    const { lambda } = this;
    const root = Math.sqrt(this.determinant);
    const head = (f64[lambda] * f64[step] - algebra.kernels.dot(count - 1, lambda + 1, step + 1)) / root;
    const share = (head + f64[step]) / (f64[lambda] + root);
    let squares = 0;
    for (let i = 1; i < count; i++) squares += (f64[step + i] - share * f64[lambda + i]) ** 2;
    return (Math.sqrt(squares) - head) / root;
  }

  /** √(uᵀJu), from the entries as given, so that a lopsided rotated cone loses no digits. */
  private hyperbolicNorm(u: number): number {
    const { algebra, count } = this.place;
    const { f64 } = algebra.heap;
    const heads = this.rotated ? 2 : 1;
    const head = this.rotated ? Math.sqrt(2 * f64[u] * f64[u + 1]) : f64[u];
    const tail = Math.sqrt(algebra.kernels.dot(count - heads, u + heads, u + heads));
    return Math.sqrt((head - tail) * (head + tail));
  }

  private boost(u: number): void {
    const { algebra, count } = this.place;
    const { kernels, heap } = algebra;
    const { f64 } = heap;
    const { w } = this;
    const overlap = kernels.dot(count - 1, w + 1, u + 1);
    kernels.axpy(count - 1, f64[u] + overlap / (1 + f64[w]), w + 1, u + 1);
    f64[u] = f64[w] * f64[u] + overlap;
    kernels.scale(count, this.factor, u, u);
  }

  /** Copies a vector, through the reflection that swaps the rotated cone with the plain one. */
  private turn(from: number, to: number): void {
    const { algebra, count } = this.place;
    if (from !== to) algebra.kernels.scale(count, 1, from, to);
    if (!this.rotated) return;
    const { f64 } = algebra.heap;
    const sum = Math.SQRT1_2 * (f64[to] + f64[to + 1]);
    f64[to + 1] = Math.SQRT1_2 * (f64[to] - f64[to + 1]);
    f64[to] = sum;
  }
}
