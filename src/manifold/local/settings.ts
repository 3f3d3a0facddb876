import type { ModelSettings } from '../model/settings.js';

/** Everything that sets one descent apart from another. Nothing changes it while the descent runs. */
export interface DescentSettings extends ModelSettings {
  /** The most steps that it takes. */
  readonly steps: number;
  /** The share of the Lagrangian's scale below which a step's gain counts as none. */
  readonly tolerance: number;
  /** It gives up once it is not on course for this score. */
  readonly toBeat: number;
  /** Whether it goes on past its tolerance while the point is infeasible. */
  readonly untilFeasible: boolean;
  /** Whether its steps allow for the curvature of the penalties on the rates, which takes a gradient for each user. */
  readonly modelsPenalties: boolean;
  /** How far inside its bounds a point must be to count as feasible, which covers rounding. */
  readonly safety: number;
  /** 1 for each phase that is held while the others move. */
  readonly heldPhases: Uint8Array | undefined;
}

/** Enough steps for nearly any descent to converge. */
export const FULL_DESCENT = 100;

/** With the penalties all but off, the multipliers stay as they are, and act as weights. */
export const FIXED_MULTIPLIERS = { penaltyScale: 1e-6 };

/** For the search, on rounded channels. */
export const SEARCH_SETTINGS: DescentSettings = {
  movesSurface: true,
  movesShares: false,
  beams: 'free',
  countsNegativeRates: false,
  penaltyScale: 1,
  maxMultiplier: 40,
  margin: 1e-4,
  relaxesNulls: true,
  nullDepth: Infinity,
  smoothing: 0.1,
  barrier: undefined,
  steps: FULL_DESCENT,
  tolerance: 1e-5,
  toBeat: -Infinity,
  untilFeasible: false,
  modelsPenalties: false,
  safety: 1e-6,
  heldPhases: undefined,
};

/** For the exact channels and constraints. */
export const EXACT_SETTINGS: DescentSettings = {
  ...SEARCH_SETTINGS,
  relaxesNulls: false,
  maxMultiplier: 1e12,
  safety: 1e-12,
};
