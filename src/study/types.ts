import type { ScenarioOptions } from '../channel/scenario-options.js';
import type { SolutionStatus } from '../problem/solution.js';
import type { ObjectiveInput } from '../problem/types.js';
import type { SolveOptions } from '../solve/options.js';

/**
 * One of the paper's schemes.
 *
 * - `proposed`: beams and phases chosen together.
 * - `shannon`: the same with Shannon's rate, an upper bound that short packets cannot reach.
 * - `random-phases`: random phases, and beams chosen for them (baseline 1).
 * - `no-irs`: beams chosen for the direct links alone (baseline 2).
 */
export type Scheme = 'proposed' | 'shannon' | 'random-phases' | 'no-irs';

/** The parameter that a study varies. */
export interface Sweep {
  /** A numeric option of the scenario, such as `maxPowerDbm` or `elements`. */
  readonly parameter: string;
  /** Its values, each listed once. */
  readonly values: readonly number[];
}

/** Schemes compared over many channel draws, at each value of one parameter. */
export interface Study {
  /** Changes to the paper's scenario, from which the channels are drawn. */
  readonly scenario?: Omit<ScenarioOptions, 'seed'>;
  /** Instead of `scenario`: the name of a problem file whose channels have a trial axis. */
  readonly problem?: string;
  /** What every scheme seeks, in place of the problem file's objective. A scenario may name it instead. */
  readonly objective?: ObjectiveInput;
  /** What is varied. */
  readonly sweep: Sweep;
  /** Default: all four. */
  readonly schemes?: readonly Scheme[];
  /** The channel draws at each value. */
  readonly trials: number;
  /** Fixes every draw and every search. Default 1. */
  readonly seed?: number;
  /** How every scheme is solved, such as `{ method: 'irma' }` or `{ effort: 4 }`. */
  readonly solver?: Omit<SolveOptions, 'seed' | 'start' | 'fixedPhases' | 'timeLimitMs' | 'onIteration'>;
}

/** A solution's status, or `failed` where an error was thrown instead. */
export type TrialStatus = SolutionStatus | 'failed';

/** What one scheme reached on one draw. */
export interface TrialRow {
  /** The value of the swept parameter. */
  readonly x: number;
  /** The draw's index, from 0. */
  readonly trial: number;
  /** The seed of the draw and of the search; it repeats this trial alone. */
  readonly seed: number;
  /** The scheme. */
  readonly scheme: Scheme;
  /** How the trial ended. */
  readonly status: TrialStatus;
  /** Σ weight·bits in a frame; 0 unless feasible, and absent if the trial failed. */
  readonly bits?: number;
  /** The objective's value, if the study has an objective and the trial is feasible. */
  readonly objectiveValue?: number;
  /** Why the trial failed. */
  readonly error?: string;
}

/** One scheme's trials at one value. */
export interface SummaryRow {
  /** The value of the swept parameter. */
  readonly x: number;
  /** The scheme. */
  readonly scheme: Scheme;
  /** The mean of Σ weight·bits in a frame, where a trial that misses a constraint counts as 0. Absent without trials. */
  readonly meanBits?: number;
  /** The half-width of the mean's 95% confidence interval, by Student's t. Absent with fewer than two trials. */
  readonly ci95Bits?: number;
  /**
   * The mean of the objective's value, if the study has an objective. A trial that misses a constraint counts as 0 where
   * the value is bits, or bits for each W. Under any other objective the mean is over the feasible trials alone.
   */
  readonly meanValue?: number;
  /** The half-width of that mean's 95% confidence interval. */
  readonly ci95Value?: number;
  /** The share of the trials that met every constraint. Absent without trials. */
  readonly feasibleFraction?: number;
  /** The trials counted, which leaves out those that failed. */
  readonly trials: number;
}

/** What a study's values are. */
export interface StudyObjective {
  /** The objective's type, or the name of your own. */
  readonly name: string;
  /** What its value is, such as `power sent`. */
  readonly quantity: string;
  /** The value's unit, such as `W`. */
  readonly unit: string;
  /** What a trial that misses a constraint counts as in `meanValue`. If absent, it is left out. */
  readonly valueIfMissed?: number;
}

/** What a study found. `sweepChart` from `irs-urllc/plot` draws it. */
export interface StudyResult {
  /** The name of the swept parameter. */
  readonly parameter: string;
  /** Present if the study, its scenario or its problem file names an objective, and a trial has a result. */
  readonly objective?: StudyObjective;
  /** One row for each value and scheme, in the study's order. */
  readonly summary: readonly SummaryRow[];
  /** How many rows have the status `failed`. */
  readonly failures: number;
  /** The kernels that gave the results; `mixed` if they differed between shards or runs. Absent without results. */
  readonly backend?: 'simd' | 'plain' | 'mixed';
  /** Every finished trial, by value, then draw, then scheme. */
  rows(): Generator<TrialRow, void, void>;
}

/** A part of a study, for one of `count` jobs. */
export interface Shard {
  /** Which part, from 1 to `count`. */
  readonly index: number;
  /** How many parts there are. */
  readonly count: number;
}

/** How far a run has come. One trial is one draw at one value, under every scheme. */
export interface StudyProgress {
  /** Trials finished, with those from earlier runs. */
  readonly done: number;
  /** Trials in the study, or in the shard. */
  readonly total: number;
}

/** How to run a study. None of it changes a trial's result. `workers` and `out` need Node. */
export interface RunStudyOptions {
  /** Runs the trials on this many worker threads, or as many as the address space holds. Default: none, so that they run in the calling thread. */
  readonly workers?: number;
  /** A folder that keeps each trial as it ends, so that the same call resumes, and then gets the CSV files. */
  readonly out?: string;
  /** Runs only this part. Its trials go to `out`, for `mergeStudy` to join. */
  readonly shard?: Shard;
  /** Returns the bytes of the study's `problem` file, and of the channel file beside it. */
  readonly readFile?: (name: string) => Uint8Array;
  /** Called at the start, and after each trial. */
  readonly onProgress?: (progress: StudyProgress) => void;
  /** Aborting it rejects the promise with the signal's reason. Finished trials stay in `out`. */
  readonly signal?: AbortSignal;
}

/** How to join shards. */
export interface MergeStudyOptions {
  /** The folder that gets the joined study. Default: the folder given, if there is only one. */
  readonly out?: string;
  /** Summarises the trials that are there, instead of refusing when some are missing. Default false. */
  readonly partial?: boolean;
}
