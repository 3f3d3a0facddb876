import type { Backend } from '../linalg/workspace.js';
import type { IterationRecord, StopReason } from './solution.js';
import type { SurfaceSettings } from './surfaces/types.js';
import type { Allocation, Problem } from './types.js';
import type { Evaluation } from './evaluation.js';

/** Threads that a search may use. */
export interface Workers {
  /** How many, the calling thread included. */
  readonly count: number;
  /** Starts one with this data, and returns what stops it. */
  start(data: unknown): () => void;
}

/** What a method is given besides the problem and its own settings. All of it is checked. */
export interface SearchContext {
  readonly seed: number;
  readonly start?: Allocation;
  /** If present, only the beams are chosen. Its phases are in [0, 2π), and on the grid where the problem has one. */
  readonly fixedSurface?: SurfaceSettings;
  /** 1 is the default amount of search, and 0 the least that gives a point. */
  readonly effort: number;
  readonly backend: Backend;
  /** Present if the method may share its work among threads. */
  readonly workers?: Workers;
  /** The `performance.now()` at which to return the best point so far. */
  readonly deadline: number;
  /** Once it is aborted, the search ends as at its deadline. */
  readonly interruption?: AbortSignal;
  /** Adds to the history and tells the caller's `onIteration`. */
  record(iteration: IterationRecord): void;
}

export interface SearchOutcome {
  /** The best feasible point seen, or else the least violating. The caller verifies it. */
  readonly allocation: Allocation;
  /** What `evaluateChecked` said of it, if the method has asked already and its phases are in [0, 2π). */
  readonly evaluation?: Evaluation;
  readonly stopReason: StopReason;
  readonly backend: Backend;
  /** How many independent starts reached its value, if it was chosen among starts. */
  readonly agreeingStarts?: number;
}

/**
 * A running method. It yields wherever it can pause, so that one loop serves both the blocking and the
 * asynchronous solve, and it frees its memory in a `finally`, since an abort closes it early.
 */
export type Search = Generator<void, SearchOutcome, void>;

export const isOutOfTime = ({ deadline, interruption }: SearchContext): boolean =>
  performance.now() >= deadline || Boolean(interruption?.aborted);

/** What the history keeps of any method's point. */
export function recordOf(
  { objective }: Problem,
  { objectiveBits, objectiveValue }: Pick<Evaluation, 'objectiveBits' | 'objectiveValue'>,
): IterationRecord {
  return objective && Number.isFinite(objectiveValue) ? { objectiveBits, objectiveValue } : { objectiveBits };
}

/** Runs `steps`, unless the search is interrupted first: it then closes them, and gives `otherwise`. */
export function* unlessInterrupted<Result>(
  { interruption }: SearchContext,
  steps: Generator<void, Result>,
  otherwise: Result,
): Generator<void, Result> {
  try {
    while (!interruption?.aborted) {
      const step = steps.next();
      if (step.done) return step.value;
      yield;
    }
    return otherwise;
  } finally {
    steps.return(otherwise);
  }
}
