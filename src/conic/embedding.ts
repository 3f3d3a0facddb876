import { type Algebra, storeDoubles } from '../linalg/kernels.js';
import { ScaledSystem } from './kkt/scaled-system.js';
import type { Point, Program } from './program.js';

/**
 * With a large matrix, s starts this far out. The dual residual then falls well before the gap does, which saves a
 * third of the steps where the dual has no interior, as in graph partitioning, and costs one or two elsewhere.
 */
const LARGE_MATRIX_START = 100;

/**
 * An iterate of the homogeneous self-dual embedding
 *
 *     Aᵀz + c·τ = 0,   A·x + s − b·τ = 0,   cᵀx + bᵀz + κ = 0,   s ∈ K, z ∈ K*, τ, κ ≥ 0.
 *
 * Where τ stays positive, (x, s, z)/τ tends to a solution; where κ does, x or z tends to a certificate.
 */
export class Embedding {
  readonly system: ScaledSystem;
  /** The barrier's degree, with 1 for τ. */
  readonly degree: number;
  readonly b: number;
  readonly c: number;
  /** x, s, z, τ and κ lie one after the other, `length` in all. */
  readonly x: number;
  readonly s: number;
  readonly z: number;
  readonly length: number;
  readonly lambda: number;
  /** The left-hand sides of the first two equations. */
  readonly dualResidual: number;
  readonly primalResidual: number;

  constructor(
    readonly algebra: Algebra,
    program: Program,
  ) {
    const { heap } = algebra;
    const { n, m, cones } = (this.system = new ScaledSystem(algebra, program));
    this.degree = cones.reduce((sum, cone) => sum + cone.degree, 1);
    this.b = storeDoubles(algebra, program.b);
    this.c = storeDoubles(algebra, program.c);
    this.length = n + 2 * m + 2;
    this.x = heap.allocate(this.length);
    this.s = this.x + n;
    this.z = this.s + m;
    this.lambda = heap.allocate(m);
    this.dualResidual = heap.allocate(n);
    this.primalResidual = heap.allocate(m);
    for (const cone of cones) {
      cone.centre(this.s);
      cone.centre(this.z);
    }
    const size = cones.some((cone) => cone.steadier) ? LARGE_MATRIX_START : 1;
    algebra.kernels.scale(m, size, this.s, this.s);
    heap.f64.set([1, size], this.z + m);
    this.refresh();
  }

  get tau(): number {
    return this.algebra.heap.f64[this.z + this.system.m];
  }

  get kappa(): number {
    return this.algebra.heap.f64[this.z + this.system.m + 1];
  }

  get mu(): number {
    return (this.algebra.kernels.dot(this.system.m, this.s, this.z) + this.tau * this.kappa) / this.degree;
  }

  get norm(): number {
    return Math.sqrt(this.algebra.kernels.dot(this.length, this.x, this.x));
  }

  /** Brings the scaling and the residuals up to date. False unless the iterate is finite and interior. */
  refresh(): boolean {
    const { kernels } = this.algebra;
    const { system, tau } = this;
    if (!(tau > 0 && this.kappa > 0 && this.norm < Infinity)) return false;
    if (!system.rescale(this.s, this.z, this.lambda)) return false;
    kernels.scale(system.n, tau, this.c, this.dualResidual);
    system.addTransposed(this.z, this.dualResidual);
    system.times(this.x, this.primalResidual);
    kernels.axpy(system.m, 1, this.s, this.primalResidual);
    kernels.axpy(system.m, -tau, this.b, this.primalResidual);
    return true;
  }

  /** A copy of x, s and z, or of three vectors that lie on the heap as they do. */
  point(x = this.x): Point {
    const { f64 } = this.algebra.heap;
    const { n, m } = this.system;
    const [s, z] = [x + n, x + n + m];
    return { x: f64.slice(x, s), s: f64.slice(s, z), z: f64.slice(z, z + m) };
  }
}
