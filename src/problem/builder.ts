import { readList, readNumber } from '../input/fields.js';
import type { RateModel } from '../rate/model.js';
import { dbmToWatts } from './decibels.js';
import type { ChannelError } from './errors/types.js';
import { readProblem } from './read-problem.js';
import type { SurfaceInput } from './surfaces/types.js';
import type { ChannelsInput, Combining, Constraint, ObjectiveInput, Problem, User } from './types.js';

/** A part that every problem needs. */
export type RequiredPart = 'channels' | 'noisePower' | 'symbolsPerFrame' | 'maxPower' | 'users';

/** A {@link User} whose weight defaults to 1. */
export type UserInput = Omit<User, 'weight'> & Partial<Pick<User, 'weight'>>;

/**
 * Builds a {@link Problem}. Each call returns a new builder, so one can be the base of many.
 *
 * @typeParam Missing - The parts still to be given. `build()` compiles only when there are none.
 */
export interface ProblemBuilder<Missing extends RequiredPart = never> {
  /** Sets the links, which also fix the sizes. */
  channels(channels: ChannelsInput): ProblemBuilder<Exclude<Missing, 'channels'>>;
  /** Sets the noise power on one subcarrier, in W. */
  noisePowerW(watts: number): ProblemBuilder<Exclude<Missing, 'noisePower'>>;
  /** Sets the noise power on one subcarrier, in dBm. */
  noisePowerDbm(dbm: number): ProblemBuilder<Exclude<Missing, 'noisePower'>>;
  /** Sets Nₚ, the symbols in a frame. */
  symbolsPerFrame(symbols: number): ProblemBuilder<Exclude<Missing, 'symbolsPerFrame'>>;
  /** Sets the stations' budgets in W: one for each, or one for all. */
  maxPowerW(watts: number | ArrayLike<number>): ProblemBuilder<Exclude<Missing, 'maxPower'>>;
  /** Sets the stations' budgets in dBm: one for each, or one for all. */
  maxPowerDbm(dbm: number | ArrayLike<number>): ProblemBuilder<Exclude<Missing, 'maxPower'>>;
  /** Sets the users' needs: one for each, or one for all. */
  users(users: UserInput | readonly UserInput[]): ProblemBuilder<Exclude<Missing, 'users'>>;
  /** Sets how a user adds what the stations send. Default `'noncoherent'`. */
  combining(combining: Combining): ProblemBuilder<Missing>;
  /** Sets how SINR turns into bits. Default `'finite-blocklength'`. */
  rateModel(rateModel: RateModel): ProblemBuilder<Missing>;
  /** Keeps every phase on a grid of 2^bits steps from 0; `undefined` frees them. */
  phaseBits(bits: number | undefined): ProblemBuilder<Missing>;
  /** Sets what is sought. Default `'sum-bits'`. */
  objective(objective: ObjectiveInput): ProblemBuilder<Missing>;
  /** Sets what the elements can do. Default `'ideal'`. */
  surface(surface: SurfaceInput | undefined): ProblemBuilder<Missing>;
  /** Says how far the true g and h may be from the channels given; `undefined` makes them exact. */
  channelError(error: ChannelError | undefined): ProblemBuilder<Missing>;
  /** Adds constraints to those already there. */
  constrain(...constraints: Constraint[]): ProblemBuilder<Missing>;
  /** Checks and copies the parts. Until all are given, its type names those that are missing. */
  readonly build: [Missing] extends [never] ? () => Problem : Record<'missing', Missing>;
}

type Parts = Readonly<Partial<Record<keyof Problem, unknown>> & { constraints: readonly Constraint[] }>;

/** Starts a problem from nothing. */
export function problemBuilder(): ProblemBuilder<RequiredPart>;
/** Starts from an existing problem, which is left as it is. */
export function problemBuilder(base: Problem): ProblemBuilder;
export function problemBuilder(base?: Problem): unknown {
  return builderOf(base === undefined ? { constraints: [] } : readProblem(base));
}

function builderOf(parts: Parts): ProblemBuilder {
  const set = (changes: Partial<Parts>): ProblemBuilder => builderOf({ ...parts, ...changes });
  return {
    channels: (channels) => set({ channels }),
    noisePowerW: (noisePowerW) => set({ noisePowerW }),
    noisePowerDbm: (dbm) => set({ noisePowerW: wattsFromDbm(dbm, 'noisePowerDbm') }),
    symbolsPerFrame: (symbolsPerFrame) => set({ symbolsPerFrame }),
    maxPowerW: (maxPowerW) => set({ maxPowerW }),
    maxPowerDbm: (dbm) => set({ maxPowerW: wattsFromDbm(dbm, 'maxPowerDbm') }),
    users: (users) => set({ users }),
    combining: (combining) => set({ combining }),
    rateModel: (rateModel) => set({ rateModel }),
    phaseBits: (phaseBits) => set({ phaseBits }),
    objective: (objective) => set({ objective }),
    surface: (surface) => set({ surface }),
    channelError: (channelError) => set({ channelError }),
    constrain: (...added) => set({ constraints: [...parts.constraints, ...added] }),
    build: () => readProblem(parts),
  };
}

export function wattsFromDbm(value: unknown, path: string): number | number[] {
  const watts = readList(value, path, (dbm, at) => dbmToWatts(readNumber(dbm, at)));
  return typeof value === 'number' ? watts[0] : watts;
}
