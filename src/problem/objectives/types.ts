/** An objective that its name alone describes. With bₖ a user's bits and μₖ its weight: */
export interface PlainObjective {
  /**
   * - `sum-bits`: the most Σ μₖ·bₖ.
   * - `max-min`: the most for the least bₖ/μₖ, among users with a weight above 0.
   * - `proportional-fair`: the highest geometric mean of the bₖ, weighted by the μₖ.
   * - `min-power`: the least power from all the stations together.
   * - `min-error`: the lowest error probability at which every user with a floor gets its `minBits`.
   * - `min-latency`: the fewest symbols in which every user gets its `minBits`.
   */
  readonly type: 'sum-bits' | 'max-min' | 'proportional-fair' | 'min-power' | 'min-error' | 'min-latency';
}

/** The most Σ μₖ·bₖ / (P/η + `staticPowerW`), where P is the power that all the stations send. */
export interface EnergyEfficiency {
  /** Marks the kind of objective. */
  readonly type: 'energy-efficiency';
  /** η, the share of the amplifiers' power that is sent; above 0 and at most 1. */
  readonly amplifierEfficiency: number;
  /** The power that the whole network, with its surface, takes whatever it sends, in W. */
  readonly staticPowerW: number;
}

/** What an objective of your own is a function of. */
export interface ObjectiveArguments {
  /** Each user's bits in a frame, length K. They are never negative, and a search passes only positive ones. */
  readonly userBits: readonly number[];
  /** The power that each station sends in W, length Q. */
  readonly stationPowerW: readonly number[];
}

/** An objective's value and its gradient. A part of the gradient that is left out is 0. */
export interface SmoothObjectiveValue {
  /** The value, in the objective's own unit. */
  readonly value: number;
  /** Its slope in each user's bits, length K. */
  readonly bitsGradient?: ArrayLike<number>;
  /** Its slope in each station's power in W, length Q. */
  readonly powerGradient?: ArrayLike<number>;
}
