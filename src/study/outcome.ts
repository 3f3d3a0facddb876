import { memoryError } from '../input/memory.js';
import type { MethodName } from '../problem/solution.js';
import type { StudyObjective, TrialRow } from './types.js';

/** The numbers that a trial may have besides its bits, in the order of their columns. */
export const FIGURES = ['objectiveValue', 'powerW', 'missedFraction', 'meanTrueBits'] as const;

/** What one scheme reached on one draw, as the journal keeps it. */
export interface Outcome extends Pick<
  TrialRow,
  'status' | 'bits' | 'userBits' | 'error' | (typeof FIGURES)[number]
> {
  /** Present if the problem names an objective. Shards are joined without their problem file, so each result says so. */
  readonly objective?: StudyObjective;
  /** The method that ran; absent for a scheme in code, and in older journals. */
  readonly method?: MethodName;
  /** Present if it ran on the plain kernels. */
  readonly backend?: 'plain';
}

export function failure(cause: unknown): Outcome {
  const error = memoryError(cause);
  return { status: 'failed', error: error instanceof Error ? error.message : String(error) };
}
