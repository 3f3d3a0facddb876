import type { ScenarioOptions } from '../channel/scenario-options.js';
import type { MethodName, SolutionStatus } from '../problem/solution.js';
import type { AllocationInput, ChannelsInput, ObjectiveInput, Problem } from '../problem/types.js';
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

/** Data that JSON can hold. As an option's value, `null` leaves that option out. */
export type OptionValue = number | string | boolean | null | readonly OptionValue[] | OptionValues;

/** Such values by name. */
export interface OptionValues {
  readonly [name: string]: OptionValue | undefined;
}

/** The parameter that a study varies. */
export interface Sweep<Value = number> {
  /** An option of the scenario or the problem file, or a path into one: `elements`, `surfaces[0].positionM`, `solver.effort`. */
  readonly parameter: string;
  /** Its values, each listed once. */
  readonly values: readonly Value[];
}

/** A function in a module, which every worker and every job can load. */
export interface ModuleExport {
  /** The module's file: a path, relative to the study file or to `moduleFolder`, or a `file:` URL. */
  readonly module: string;
  /** The function's name. Default: the default export. */
  readonly export?: string;
}

/** Which trial a function of yours is called for. */
export interface TrialContext {
  /** The trial's seed, the same at every value of the sweep. Take all that is random from it. */
  readonly seed: number;
  /** The draw's index, from 0. */
  readonly trial: number;
  /** The value of the swept parameter, if there is one. */
  readonly x?: OptionValue;
}

/** What a scheme in code is told. */
export interface SchemeContext extends TrialContext {
  /** The study's options for `solveIrsUrllc`, with the scheme's own and the seed. */
  readonly solver: SolveOptions;
}

/** A scheme in code. Its allocation is scored by the exact model. */
export type SchemeFunction = (
  problem: Problem,
  context: SchemeContext,
) => AllocationInput | Promise<AllocationInput>;

/** What a channel generator is told. */
export interface GeneratorContext extends TrialContext {
  /** The study's `scenario` with the swept value and the seed in it; empty if the study has a problem file. */
  readonly scenario: ScenarioOptions;
  /** The generator's own `options`, likewise. */
  readonly options: OptionValues;
}

/** Draws one trial's channels. The same context must give the same channels. */
export type ChannelGenerator = (context: GeneratorContext) => ChannelsInput;

/** A channel generator in a module. */
export interface GeneratorModule extends ModuleExport {
  /** Passed to it. A sweep reaches them as `channels.options.name`. */
  readonly options?: OptionValues;
}

/** A scheme of your own: one of the paper's with changes, or a function. */
export interface OwnScheme extends Partial<ModuleExport> {
  /** Its name in tables and charts. */
  readonly name: string;
  /** The scheme that it changes, unless it is a function. Default `'proposed'`. */
  readonly base?: Scheme;
  /** Changes to each draw, by the paths that a sweep takes, such as `{ phaseBits: 1, channelError: null }`. */
  readonly problem?: OptionValues;
  /** Options that add to the study's `solver`, such as `{ method: 'irma' }`. */
  readonly solver?: Study['solver'];
  /** The function itself, in place of a `module`. It cannot go to a worker or a folder. */
  readonly solve?: SchemeFunction;
}

/** Schemes compared over many channel draws, at each value of one parameter. */
export interface Study {
  /** Changes to the paper's scenario, from which the channels are drawn. */
  readonly scenario?: Omit<ScenarioOptions, 'seed'>;
  /** Instead of `scenario`: the name of a problem file whose channels have a trial axis. */
  readonly problem?: string;
  /** What every scheme seeks, in place of the problem file's objective. A scenario may name it instead. */
  readonly objective?: ObjectiveInput;
  /** What the elements can do, likewise. */
  readonly surface?: ScenarioOptions['surface'];
  /** The error of the channels, likewise. */
  readonly channelError?: ScenarioOptions['channelError'];
  /** Draws the channels, in place of those of the scenario or the problem file. A function cannot go to a worker or a folder. */
  readonly channels?: GeneratorModule | ChannelGenerator;
  /** Scores every design on this many true channels, drawn around each estimate by the study's `channelError`. */
  readonly errorDraws?: number;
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

/** A {@link Study} that may sweep any values or none, and may have schemes of your own. */
export interface GeneralStudy extends Omit<Study, 'sweep' | 'schemes'> {
  /** What is varied, if anything is. */
  readonly sweep?: Sweep<OptionValue>;
  /** Default: the paper's four. */
  readonly schemes?: readonly (Scheme | OwnScheme)[];
}

/** A solution's status, or `failed` where an error was thrown instead. */
export type TrialStatus = SolutionStatus | 'failed';

/** What one scheme reached on one draw. */
export interface TrialRow<Value = number, Name = Scheme> {
  /** The value of the swept parameter. */
  readonly x: Value;
  /** The draw's index, from 0. */
  readonly trial: number;
  /** The seed of the draw and of the search; it repeats this trial alone. */
  readonly seed: number;
  /** The scheme. */
  readonly scheme: Name;
  /** How the trial ended. */
  readonly status: TrialStatus;
  /** Σ weight·bits in a frame; 0 unless feasible, and absent if the trial failed. */
  readonly bits?: number;
  /** The value of the study's objective at the allocation, feasible or not. */
  readonly objectiveValue?: number;
  /** The power that all the stations send, in W. */
  readonly powerW?: number;
  /** Each user's bits in a frame, feasible or not. */
  readonly userBits?: readonly number[];
  /** With `errorDraws`: the share of the true channels on which some user misses its floor. */
  readonly missedFraction?: number;
  /** With `errorDraws`: the mean of Σ weight·bits over the true channels. */
  readonly meanTrueBits?: number;
  /** Why the trial failed. */
  readonly error?: string;
}

/** One scheme's trials at one value. */
export interface SummaryRow<Value = number, Name = Scheme> {
  /** The value of the swept parameter. */
  readonly x: Value;
  /** The scheme. */
  readonly scheme: Name;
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
  /** With `errorDraws`: the share of all the true channels, over all the trials, on which some user misses its floor. */
  readonly missedFraction?: number;
  /** With `errorDraws`: the mean of Σ weight·bits over them. */
  readonly meanTrueBits?: number;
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
export interface StudyResult<Value = number, Name = Scheme> {
  /** The name of the swept parameter; empty without a sweep. */
  readonly parameter: string;
  /** Present if the study, its scenario or its problem file names an objective, the same at every value, and a trial has a result. */
  readonly objective?: StudyObjective;
  /** One row for each value and scheme, in the study's order. */
  readonly summary: readonly SummaryRow<Value, Name>[];
  /** How many rows have the status `failed`. */
  readonly failures: number;
  /** The kernels that gave the results; `mixed` if they differed between shards or runs. Absent without results. */
  readonly backend?: 'simd' | 'plain' | 'mixed';
  /** The method that each scheme ran, by its name, where that was one of the library's throughout. */
  readonly methods?: Readonly<Record<string, MethodName>>;
  /** Every finished trial, by value, then draw, then scheme. */
  rows(): Generator<TrialRow<Value, Name>, void, void>;
}

/** What a {@link GeneralStudy} found. Without a sweep, `x` is undefined. */
export type GeneralStudyResult = StudyResult<OptionValue | undefined, string>;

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
  /** The folder that the paths of the study's modules start from. Default: the working directory. */
  readonly moduleFolder?: string;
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
