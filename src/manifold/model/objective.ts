/** What an allocation delivers and spends, or the slopes of a function in those. */
export interface Performance {
  /** Each user's rate in nats a symbol, length K. */
  readonly rates: Float64Array;
  /** The share of its budget that each station sends, length Q. */
  readonly powers: Float64Array;
}

/** What the search maximises. It is scaled so that its largest slope in a rate is about 1. */
export interface Objective {
  /** Whether it depends on the powers. If not, they are not measured. */
  readonly readsPowers: boolean;
  /** Its value. It also writes its `slopes`. */
  evaluate(performance: Performance, slopes: Performance): number;
}
