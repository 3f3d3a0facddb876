/** How an allocation stands against one inequality. */
export interface ConstraintReport {
  /** `maxPowerW[q]`, `users[k].minBits`, `phaseBits`, or a constraint's name, with indices if it has many rows. */
  readonly name: string;
  /** The quantity that is bounded. */
  readonly value: number;
  /** Its bound. */
  readonly bound: number;
  /** How far the value is inside its bound; negative by the amount that it misses. */
  readonly margin: number;
  /** The unit of the three numbers: `W`, `bits`, `rad`, or empty for a SINR or a custom constraint. */
  readonly unit: string;
  /** Whether the constraint holds, to within rounding. */
  readonly satisfied: boolean;
  /** For a floor on bits, the user's index. */
  readonly user?: number;
  /** For a floor proved out of reach, the most bits that the user could get alone. */
  readonly upperBoundBits?: number;
}

/** What the exact model says of an allocation. */
export interface Evaluation {
  /** Whether every constraint holds. */
  readonly feasible: boolean;
  /** The value of the problem's objective, in that objective's unit. */
  readonly objectiveValue: number;
  /** Σ weight·bits, whatever the objective. */
  readonly objectiveBits: number;
  /** Each user's bits in a frame, never below 0; length K. */
  readonly userBits: readonly number[];
  /** Linear SINR, `[k][l]`. Under a channel error, it is the one that the design can count on. */
  readonly sinr: readonly (readonly number[])[];
  /** The power that each station sends in W, length Q. */
  readonly stationPowerW: readonly number[];
  /** The power sent to each user on each subcarrier by all stations in W, `[k][l]`. */
  readonly userPowerW: readonly (readonly number[])[];
  /** Every inequality of the problem. */
  readonly constraints: readonly ConstraintReport[];
  /** Those that do not hold. */
  readonly violations: readonly ConstraintReport[];
}
