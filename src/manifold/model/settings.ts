/** What the Lagrangian is, and which variables move, for the length of one descent. */
export interface ModelSettings {
  /** Whether the surface's phases move, and with them its other variables. */
  readonly movesSurface: boolean;
  /** Whether those others, the shares of a STAR surface, move even while the phases stay. */
  readonly movesShares: boolean;
  /** Whether the beams take steps of their own, are only carried along with the phases to keep their nulls, or stay. */
  readonly beams: 'free' | 'carried' | 'fixed';
  /** Whether a negative rate counts as it is, and not as 0 bits, so that a weak user without a floor is still raised. */
  readonly countsNegativeRates: boolean;
  /** Multiplies every penalty parameter. */
  readonly penaltyScale: number;
  /** The largest Lagrange multiplier of a floor, in units of its typical one. A low cap keeps infeasible points comparable. */
  readonly maxMultiplier: number;
  /** How far inside each bound the penalties begin. */
  readonly margin: number;
  /** Whether caps on received power are raised where they ask for very deep nulls. */
  readonly relaxesNulls: boolean;
  /** Interference is discounted so that no null need be further below its user's signal than this ratio of powers. */
  readonly nullDepth: number;
  /** η: the kinks of a bounded error are rounded within this share of each amplitude's doubt. */
  readonly smoothing: number;
  /** ω, [L, K], in the barrier −Σ ω·ln(γ/(1+γ)), which keeps those streams from being switched off. */
  readonly barrier: Float64Array | undefined;
}

export const movesCoefficients = ({ movesSurface, movesShares }: ModelSettings): boolean =>
  movesSurface || movesShares;
