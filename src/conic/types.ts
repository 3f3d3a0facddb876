/**
 * The kinds of cone, for consecutive entries s of the slack vector.
 *
 * - `zero`: s = 0, which makes equalities.
 * - `nonnegative`: s ≥ 0.
 * - `second-order`: s₀ ≥ ‖(s₁, s₂, …)‖.
 * - `rotated-second-order`: 2·s₀·s₁ ≥ ‖(s₂, …)‖², with s₀, s₁ ≥ 0.
 * - `exponential`: s₁·exp(s₀/s₁) ≤ s₂ with s₁ > 0, and its closure.
 * - `semidefinite`: a real symmetric matrix ⪰ 0. Its n(n+1)/2 entries are the upper triangle row by row,
 *   with those off the diagonal multiplied by √2, so that sᵀz is the trace of the matrices' product.
 * - `hermitian`: a complex Hermitian matrix ⪰ 0. Its n² entries are the real parts as above, and then the
 *   imaginary parts above the diagonal, row by row, multiplied by √2.
 */
export type Cone =
  | {
      /** The kind of cone. */
      readonly type: 'zero' | 'nonnegative' | 'second-order' | 'rotated-second-order';
      /** How many rows it takes. */
      readonly size: number;
    }
  | {
      /** The kind of cone; it takes three rows. */
      readonly type: 'exponential';
    }
  | {
      /** The kind of cone. */
      readonly type: 'semidefinite' | 'hermitian';
      /** n, for a matrix of n × n. */
      readonly order: number;
    };

/** A sparse matrix as three lists of one length. Entries may come in any order, and repeated ones add up. */
export interface Triplets {
  /** Each entry's row, from 0. */
  readonly rows: ArrayLike<number>;
  /** Each entry's column, from 0. */
  readonly columns: ArrayLike<number>;
  /** Each entry's value. */
  readonly values: ArrayLike<number>;
}

/**
 * Minimise cᵀx subject to A·x + s = b and s ∈ K. Its dual is: maximise −bᵀz subject to Aᵀz + c = 0 and
 * z ∈ K*.
 */
export interface ConicProgram {
  /** The objective, length n. */
  readonly c: ArrayLike<number>;
  /** The constraint matrix of m × n: sparse, or a list of its rows. */
  readonly A: Triplets | readonly ArrayLike<number>[];
  /** The right-hand side, length m. */
  readonly b: ArrayLike<number>;
  /** The cones whose product is K, in any order. Their rows add up to m. */
  readonly cones: readonly Cone[];
}

/**
 * Each is checked in the program as given, with every row and cone at its own scale.
 *
 * - `optimal`: both residuals and the gap are within `tolerance`.
 * - `almost-optimal`: progress ended with them within `looseTolerance`.
 * - `primal-infeasible`: no x meets the constraints, and `z` proves it.
 * - `dual-infeasible`: the objective falls without bound along the ray `x`, and a feasible point exists.
 * - `iteration-limit`, `time-limit`: the limit came first; the result is the best iterate.
 * - `stalled`: double precision can neither solve the program nor rule it out; the result is the best iterate.
 */
export type ConicStatus =
  | 'optimal'
  | 'almost-optimal'
  | 'primal-infeasible'
  | 'dual-infeasible'
  | 'iteration-limit'
  | 'time-limit'
  | 'stalled';

/** How good a point is, in the program as given. No change of units changes the residuals or the gap. */
export interface ConicProgress {
  /** The interior-point steps taken. */
  readonly iterations: number;
  /** cᵀx. In a result it is +∞ if the program is infeasible, and −∞ if it is unbounded. */
  readonly objective: number;
  /** −bᵀz, with the same infinities. */
  readonly dualObjective: number;
  /** The worst row of A·x + s − b, over that row's own scale. For a ray x, the same of A·x + s. */
  readonly primalResidual: number;
  /** The worst entry of Aᵀz + c, over its own largest term. For a proof z, the same of Aᵀz. */
  readonly dualResidual: number;
  /** How far the two objectives and the residuals leave the optimum in doubt, over the objective's size. */
  readonly gap: number;
}

/** What `solveConic` found. The three vectors are always finite. */
export interface ConicResult extends ConicProgress {
  /** What the vectors are. */
  readonly status: ConicStatus;
  /** The primal point, length n. If `dual-infeasible`, a ray with cᵀx = −1 and −A·x ∈ K. */
  readonly x: Float64Array;
  /** The slack, in K, length m. */
  readonly s: Float64Array;
  /** The dual point, in K*, length m. If `primal-infeasible`, a proof with bᵀz = −1 and Aᵀz = 0. */
  readonly z: Float64Array;
  /** Whether the kernels ran on WebAssembly SIMD or in plain JavaScript. */
  readonly backend: 'simd' | 'plain';
}

/** The settings of `solveConic`. */
export interface ConicOptions {
  /** The residuals and gap that count as optimal. Default 1e-8. */
  readonly tolerance?: number;
  /** Those that count as almost optimal, once progress has ended. Default 5e-5. */
  readonly looseTolerance?: number;
  /** The most interior-point steps, over all restarts. Default 200. */
  readonly maxIterations?: number;
  /** The most time in ms; it is read throughout the set-up and each step. Default: no limit. */
  readonly timeLimitMs?: number;
  /** Whether to rescale rows and columns before the first step. Default true; turn it off for data that you have scaled. */
  readonly equilibrate?: boolean;
  /** `'plain'` avoids WebAssembly. Default `'simd'`, which falls back to plain where it is forbidden. */
  readonly backend?: 'simd' | 'plain';
  /** Called at the starting point and after each step. */
  readonly onIteration?: (progress: ConicProgress) => void;
}
