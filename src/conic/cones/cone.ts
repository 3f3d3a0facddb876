import type { Algebra } from '../../linalg/kernels.js';
import type { SparseRows } from '../../linalg/sparse-rows.js';
import type { Assembly } from '../kkt/assembly.js';

/** Where a cone stands in a program. */
export interface Placement {
  readonly algebra: Algebra;
  readonly assembly: Assembly;
  readonly A: SparseRows;
  readonly b: Float64Array;
  /** The rows that it takes. */
  readonly first: number;
  readonly count: number;
}

/**
 * A cone as the interior-point method sees it. Vectors are heap offsets of whole m-vectors, of which a cone
 * reads and writes only its own rows.
 *
 * At each iterate a cone picks a scaling P with P·s = P⁻ᵀ·z = λ: Nesterov and Todd's for the symmetric
 * cones. In the scaled steps Δs̃ = P·Δs and Δz̃ = P⁻ᵀ·Δz, the linearised centring condition reads
 * Δs̃ + Δz̃ = target, where the target is −λ for the predictor. Eliminating Δz̃ leaves (P·A)ᵀ(P·A) in the
 * Newton matrix. A cone may instead put all of PᵀP into `scale`, and none into `scaleTransposed`; it then has `pair`.
 */
export interface InteriorCone {
  /** ν of its barrier. */
  readonly degree: number;
  /** Writes the point e at which s = z = e is central with μ = 1. */
  centre(e: number): void;
  /** Picks P and writes λ. False unless s and z lie inside their cones. */
  rescale(s: number, z: number, lambda: number): boolean;
  /** out = P·u */
  scale(u: number, out: number): void;
  /** out = Pᵀ·u */
  scaleTransposed(u: number, out: number): void;
  /** What Δz̃ is multiplied by to give uᵀΔz, if that is not P·u. */
  pair?(u: number, out: number): void;
  /** For a cone whose `scale` leaves some rows out: writes those of Δz, given the unscaled Δs. It precedes `stepLimit`. */
  completeDual?(ds: number, dz: number, aim: 'projection' | 'predictor' | 'corrector'): void;
  /** The same cone with a scaling that is slower, and keeps more digits. */
  steadier?(): InteriorCone;
  /** Adds its part of the Newton matrix. */
  assemble(): void;
  /** The corrector's target: towards the central point for μ, less the predictor's second-order term. */
  correct(scaledDs: number, scaledDz: number, mu: number, target: number): void;
  /** The longest step, up to `limit`, that keeps s and z inside. `predicted` says that Δs̃ + Δz̃ = −λ. */
  stepLimit(scaledDs: number, scaledDz: number, limit: number, predicted: boolean): number;
  /** For a cone that is not symmetric: whether a step ends near enough to the central path at μ. */
  staysCentral?(scaledDs: number, scaledDz: number, step: number, mu: number): boolean;
}
