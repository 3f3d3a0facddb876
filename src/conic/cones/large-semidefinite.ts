import { factorUpper, invertFactored } from '../../linalg/cholesky.js';
import { steepestFall } from '../../linalg/lanczos.js';
import { packedIndex } from '../../linalg/square-matrices.js';
import { MatrixSchur } from '../kkt/matrix-schur.js';
import { AggregatePattern } from './aggregate-pattern.js';
import type { InteriorCone, Placement } from './cone.js';
import { type MatrixTools, SemidefiniteCone } from './semidefinite.js';

/** From this order on, eigenvectors cost too much for each step. */
export const LARGE_ORDER = 40;
/** How closely a step's limit is found: that of the predictor, which only sets μ, and that of the step taken. */
const LIMIT_ACCURACY = { predicted: 0.02, taken: 0.002 };

/**
 * A large real S ⪰ 0, with the direction of Helmberg, Kojima, Monteiro and their co-authors (HKM), which needs no
 * eigenvectors and keeps the sparsity of S. Here P·ΔS is the symmetric part of S⁻¹·ΔS·Z, and Δz̃ is ΔZ itself.
 * Scaled vectors are right only on the aggregate pattern, until `completeDual` fills in the rest.
 */
export class LargeSemidefiniteCone implements InteriorCone {
  readonly degree: number;
  private readonly pattern: AggregatePattern;
  private readonly schur: MatrixSchur;
  /** Whole matrices, and the Cholesky factors of S and Z. */
  private readonly Z: number;
  private readonly inverse: number;
  private readonly factorOfS: number;
  private readonly factorOfZ: number;
  private readonly dZ: number;
  /** The predictor's ΔS·ΔZ, and the μ that the corrector aims at. */
  private readonly secondOrder: number;
  private mu = 0;
  private ds = 0;

  constructor(
    private readonly place: Placement,
    private readonly tools: MatrixTools,
  ) {
    this.degree = tools.order;
    this.pattern = new AggregatePattern(place, tools);
    this.schur = new MatrixSchur(place, tools);
    [this.Z, this.inverse, this.factorOfS, this.factorOfZ, this.dZ, this.secondOrder] = Array.from(
      { length: 6 },
      () => tools.allocate(),
    );
  }

  centre(e: number): void {
    const { algebra, first, count } = this.place;
    algebra.heap.f64.fill(0, e + first, e + first + count);
    for (let i = 0; i < this.degree; i++) algebra.heap.f64[e + first + packedIndex(this.degree, i, i)] = 1;
  }

  rescale(s: number, z: number, lambda: number): boolean {
    const { tools, degree: n, Z, factorOfS, factorOfZ } = this;
    const { algebra, first } = this.place;
    tools.unpack(z + first, Z);
    algebra.kernels.scale(n * n, 1, Z, factorOfZ);
    if (!factorUpper(algebra, n, factorOfZ)) return false;
    tools.unpack(s + first, factorOfS);
    if (!factorUpper(algebra, n, factorOfS)) return false;
    invertFactored(algebra, n, factorOfS, tools.scratch[0], this.inverse);
    this.scaleTransposed(z, lambda);
    return true;
  }

  scale(u: number, out: number): void {
    const [product, scratch] = this.tools.scratch;
    this.pattern.addProduct(u, this.Z, this.cleared(product), scratch);
    this.pattern.packProduct(this.inverse, product, out, scratch);
  }

  scaleTransposed(u: number, out: number): void {
    const { algebra, first, count } = this.place;
    algebra.kernels.scale(count, 1, u + first, out + first);
  }

  pair(u: number, out: number): void {
    this.scaleTransposed(u, out);
  }

  assemble(): void {
    this.schur.assembleBetween(this.Z, this.inverse, this.tools.scratch);
  }

  /** ΔZ = μ·S⁻¹ − Z − S⁻¹·(ΔS·Z + the second-order term), made symmetric, without the terms that `aim` does not have. */
  completeDual(ds: number, dz: number, aim: 'projection' | 'predictor' | 'corrector'): void {
    const { tools, pattern, degree: n, dZ } = this;
    const { algebra, first } = this.place;
    const { kernels } = algebra;
    const [product, scratch] = tools.scratch;
    this.ds = ds;
    if (pattern.isDense) return tools.unpack(dz + first, dZ);
    if (aim === 'corrector') kernels.scale(n * n, 1, this.secondOrder, product);
    else this.cleared(product);
    pattern.addProduct(ds, this.Z, product, scratch);
    tools.multiply(this.inverse, false, product, false, dZ);
    kernels.symmetrize(n, dZ, -0.5, -0.5);
    if (aim !== 'projection') kernels.axpy(n * n, -1, this.Z, dZ);
    if (aim === 'corrector') kernels.axpy(n * n, this.mu, this.inverse, dZ);
    pattern.overwrite(dz, dZ);
    tools.pack(dZ, dz + first);
  }

  correct(_scaledDs: number, _scaledDz: number, mu: number, target: number): void {
    const { tools, pattern, degree: n } = this;
    const { algebra, first, count } = this.place;
    const { kernels } = algebra;
    const [centring, packed] = tools.scratch;
    this.mu = mu;
    pattern.addProduct(this.ds, this.dZ, this.cleared(this.secondOrder), packed);
    pattern.packProduct(this.inverse, this.secondOrder, target, packed);
    kernels.scale(n * n, -1, this.Z, centring);
    kernels.axpy(n * n, mu, this.inverse, centring);
    tools.pack(centring, packed);
    kernels.axpy(count, -1, target + first, packed);
    kernels.scale(count, 1, packed, target + first);
  }

  stepLimit(_scaledDs: number, _scaledDz: number, limit: number, predicted: boolean): number {
    const { algebra, first } = this.place;
    const [dS] = this.tools.scratch;
    const accuracy = predicted ? LIMIT_ACCURACY.predicted : LIMIT_ACCURACY.taken;
    this.tools.unpack(this.ds + first, dS);
    const fall = steepestFall(algebra, this.degree, this.factorOfS, dS, 1 / limit, accuracy);
    return 1 / steepestFall(algebra, this.degree, this.factorOfZ, this.dZ, fall, accuracy);
  }

  steadier(): InteriorCone {
    return new SemidefiniteCone(this.place, this.tools, this.schur);
  }

  private cleared(matrix: number): number {
    this.place.algebra.heap.f64.fill(0, matrix, matrix + this.tools.plane);
    return matrix;
  }
}
