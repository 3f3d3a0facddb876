import { InputError } from '../input/error.js';
import { isList, readCallback, readChoice, readNumber, readObject } from '../input/fields.js';
import { liftingRefusal } from '../irma/refusal.js';
import { readAllocation } from '../problem/allocation.js';
import { createRandom, SEED } from '../problem/random.js';
import type { SearchContext } from '../problem/search.js';
import type { IterationRecord, MethodName } from '../problem/solution.js';
import {
  drawSettings,
  readSettingsAtPhases,
  readSurfaceSettings,
  withWrappedPhases,
} from '../problem/surfaces/index.js';
import type { SurfaceSettings, SurfaceSettingsInput } from '../problem/surfaces/types.js';
import type { AllocationInput, Problem } from '../problem/types.js';
import { type MethodSettings, METHODS, SETTING_NAMES } from './methods.js';

/** How to solve. Everything is optional. */
export interface SolveOptions extends MethodSettings {
  /** `'auto'`, the default, is `'manifold'` unless a constraint exists only in lifted form. */
  readonly method?: 'auto' | MethodName;
  /** A whole number. The same seed gives the same answer, unless a time limit cuts in. Default 1. */
  readonly seed?: number;
  /**
   * An allocation to start from, such as the last frame's solution. The default method refines it, and searches
   * afresh only if that ends infeasible. A feasible start is never made worse.
   */
  readonly start?: AllocationInput;
  /**
   * Holds the surface and chooses only the beams. Give θ (radians, length M), or all the settings of a surface that has
   * more, as a solution does. `'random'` draws them from the seed.
   */
  readonly fixedPhases?: ArrayLike<number> | SurfaceSettingsInput | 'random';
  /** Trades time for quality in the default method: its most work, and the starts that must agree, grow in proportion. From 0.01 to 1e4; default 1. */
  readonly effort?: number;
  /** Returns the best point so far once this much time has passed. Default: no limit. */
  readonly timeLimitMs?: number;
  /** Called with each record as it is added to the history, and its index there. */
  readonly onIteration?: (record: IterationRecord, index: number) => void;
  /** `'plain'` keeps off WebAssembly. Default `'simd'`, which falls back to plain where it is unavailable. */
  readonly backend?: 'simd' | 'plain';
}

/** {@link SolveOptions} with a way to cancel, and with threads. */
export interface AsyncSolveOptions extends SolveOptions {
  /** Aborting it rejects the promise with the signal's reason. */
  readonly signal?: AbortSignal;
  /**
   * The most threads that share the default method's work on a large problem, the calling one included. The answer is
   * the same for any number. More than one needs Node. Default 1.
   */
  readonly workers?: number;
}

const FIELDS = ['method', 'seed', 'start', 'fixedPhases', 'effort', 'timeLimitMs', 'onIteration', 'backend'];
const EFFORT = { wanted: 'a number from 0.01 to 10000', accepts: (x: number) => x >= 0.01 && x <= 1e4 };
const TIME_LIMIT = { wanted: 'a number, 0 or more', accepts: (x: number) => x >= 0 };
const RANDOM_PHASE_STREAM = 0x70686173;

/** Checked options. `history` fills as the method records its iterations. */
export interface Plan {
  readonly method: MethodName;
  readonly settings: MethodSettings;
  readonly context: SearchContext;
  readonly history: IterationRecord[];
}

export function readPlan(problem: Problem, options: unknown, otherFields: string[] = []): Plan {
  const began = performance.now();
  const given = readObject(options, 'options', [...FIELDS, ...SETTING_NAMES, ...otherFields]);
  const { effort = 1, timeLimitMs = Infinity, backend = 'simd', start, onIteration } = given;
  const seed = readNumber(given.seed ?? 1, 'options.seed', SEED);
  const method = chooseMethod(problem, given.method ?? 'auto');
  if (onIteration !== undefined) readCallback(onIteration, 'options.onIteration');
  const history: IterationRecord[] = [];
  const context: SearchContext = {
    seed,
    start: start === undefined ? undefined : readAllocation(start, 'options.start', problem),
    fixedSurface:
      given.fixedPhases === undefined ? undefined : readFixedSurface(given.fixedPhases, problem, seed),
    effort: readNumber(effort, 'options.effort', EFFORT),
    backend: readChoice(backend, 'options.backend', ['simd', 'plain']),
    deadline: began + readNumber(timeLimitMs, 'options.timeLimitMs', TIME_LIMIT),
    record: (record) => {
      history.push(record);
      (onIteration as SolveOptions['onIteration'])?.(record, history.length - 1);
    },
  };
  return { method, settings: settingsOf(method, given), context, history };
}

function chooseMethod(problem: Problem, value: unknown): MethodName {
  const { constraints } = problem;
  const choice = readChoice(value, 'options.method', ['auto', 'manifold', 'irma']);
  const lacking = (method: MethodName): string | undefined =>
    constraints.find((one) => one.type === 'custom' && !one[METHODS[method].form])?.name;
  const refusal = liftingRefusal(problem);
  if (choice === 'irma' && refusal) throw refusal;
  const method = choice === 'auto' ? (lacking('manifold') && !refusal ? 'irma' : 'manifold') : choice;
  const name = lacking(method);
  if (name === undefined) return method;
  const { form } = METHODS[method];
  const other = method === 'irma' ? 'manifold' : 'irma';
  const obstacle = lacking(other) ?? refusal?.path;
  const otherWay = obstacle ? `"${obstacle}" rules out "${other}"` : `or use the method "${other}"`;
  const detail = `is missing, and the method "${method}" needs it; add a ${form} form (${otherWay})`;
  throw new InputError('unsupported', `constraints["${name}"].${form}`, detail);
}

/** A setting of the other method is refused, since passing over it would hide a mistake. */
function settingsOf(method: MethodName, given: Record<string, unknown>): MethodSettings {
  const names = SETTING_NAMES.filter((name) => given[name] !== undefined);
  const stray = names.find((name) => !METHODS[method].settings.includes(name));
  if (stray === undefined) return Object.fromEntries(names.map((name) => [name, given[name]]));
  const detail = `is a setting of the method "irma"; choose that method, or leave it out`;
  throw new InputError('invalid-value', `options.${stray}`, detail);
}

function readFixedSurface(value: unknown, problem: Problem, seed: number): SurfaceSettings {
  const path = 'options.fixedPhases';
  const read = (): SurfaceSettings => {
    if (typeof value === 'object' && value !== null && !isList(value))
      return readSurfaceSettings(value, path, problem);
    if (typeof value !== 'string') return readSettingsAtPhases(value, path, problem);
    readChoice(value, path, ['random']);
    return drawSettings(problem, createRandom(seed, RANDOM_PHASE_STREAM));
  };
  return withWrappedPhases(read(), problem.phaseBits);
}
