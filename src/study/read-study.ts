import { readScenarioError, readScenarioSurface, SCENARIO_FIELDS } from '../channel/scenario-options.js';
import { InputError } from '../input/error.js';
import {
  isRecord,
  readCallback,
  readChoice,
  readList,
  readNumber,
  readText,
  wholeNumber,
  wrongValue,
} from '../input/fields.js';
import { type FieldReader, numberField, optional, readFields, withDefault } from '../input/records.js';
import { parseJson, readDocument, withoutBlanks } from '../io/json.js';
import { readConstraint } from '../problem/constraints/read-constraint.js';
import { DRAW_COUNT } from '../problem/errors/draws.js';
import { readObjective } from '../problem/objectives/index.js';
import { SEED } from '../problem/random.js';
import { readOptionPath, readOptionValue, stepsOf } from './changes.js';
import { PROBLEM_OPTIONS } from './problem-changes.js';
import type { GeneralStudy, OptionValue, OwnScheme, Scheme, Study, Sweep } from './types.js';

const SCHEMES: readonly Scheme[] = ['proposed', 'shannon', 'random-phases', 'no-irs'];
const MAX_VALUES = 1000;
const MAX_TRIALS = 10_000_000;
const MAX_SCHEMES = 32;

/** A study with its defaults filled in. The scenario and the solver's options are checked when it is prepared. */
export type CheckedStudy = GeneralStudy & Required<Pick<GeneralStudy, 'schemes' | 'seed' | 'solver'>>;

const OVERRIDE_READERS = {
  objective: optional(readObjective),
  surface: optional(readScenarioSurface),
  channelError: optional(readScenarioError),
};

/** What a study may set itself, in place of its problem file. */
export const OVERRIDES = Object.keys(OVERRIDE_READERS) as (keyof typeof OVERRIDE_READERS)[];

/** A study without a sweep has one point, with no value. */
export const valuesOf = ({ sweep }: Pick<GeneralStudy, 'sweep'>): readonly (OptionValue | undefined)[] =>
  sweep?.values ?? [undefined];

export const nameOf = (scheme: Scheme | OwnScheme): string =>
  typeof scheme === 'string' ? scheme : scheme.name;

const RESERVED: Readonly<Record<string, string>> = {
  seed: "is set for each trial from the study's own seed; give it there",
  start: 'cannot be given, since every trial has its own channels',
  fixedPhases: 'cannot be given; use the scheme "random-phases"',
  timeLimitMs: "would make the results depend on the machine's speed; use effort or maxIterations",
  onIteration: 'cannot be given in a study; use onProgress',
};

function readOptions(value: unknown, path: string, reserved: readonly string[]): Record<string, unknown> {
  if (!isRecord(value)) throw wrongValue(value, path, 'an object of options');
  const key = reserved.find((name) => value[name] !== undefined);
  if (key) throw new InputError('invalid-value', `${path}.${key}`, RESERVED[key]);
  return value;
}

const readSolver: FieldReader<object> = (value, path) => readOptions(value, path, Object.keys(RESERVED));

/** Constraints and states may hold arrays in many forms; reading them leaves plain data, which can be stored and compared. */
function readScenarioData(value: unknown, path: string): object {
  const options = withoutBlanks(readOptions(value, path, ['seed']), ['surface', 'channelError']);
  const readers: Record<string, FieldReader> = {
    ...OVERRIDE_READERS,
    constraints: (constraints, at) => readList(constraints, at, readConstraint),
  };
  const read = Object.keys(readers).filter((name) => options[name] !== undefined);
  return {
    ...options,
    ...Object.fromEntries(read.map((name) => [name, readers[name](options[name], `${path}.${name}`)])),
  };
}

function readDistinct<T>(
  value: unknown,
  path: string,
  readItem: FieldReader<T>,
  keyOf: (item: T) => string,
): T[] {
  const items = readList(value, path, readItem);
  if (items.length === 0) throw new InputError('invalid-value', path, 'is empty; give at least one');
  if (new Set(items.map(keyOf)).size === items.length) return items;
  throw new InputError('invalid-value', path, 'repeats an entry; list each once');
}

/** The path of an option that a sweep or a scheme may change in this study. */
function pathReader({ problem, channels }: Record<string, unknown>): FieldReader<string> {
  const ofProblem =
    problem === undefined ? SCENARIO_FIELDS.filter((name) => name !== 'seed') : PROBLEM_OPTIONS;
  return (value, at) => {
    const path = readOptionPath(value, at, [...ofProblem, 'solver', ...(channels ? ['channels'] : [])]);
    const [name, field] = stepsOf(path);
    if (name === 'solver' && field === undefined)
      throw wrongValue(value, at, 'one of its options, such as solver.effort');
    if (name === 'solver') readSolver({ [field]: true }, `${at}: solver`);
    if (name === 'channels' && field !== 'options')
      throw wrongValue(value, at, 'a path within channels.options');
    return path;
  };
}

function readSweep(value: unknown, path: string, readPath: FieldReader<string>): Sweep<OptionValue> {
  return readFields(value, path, {
    parameter: readPath,
    values: (values, at) => readDistinct(values, at, readOptionValue, JSON.stringify),
  });
}

const readModuleName: FieldReader<string> = (value, path) =>
  readText(value instanceof URL ? value.href : value, path);

function readScheme(value: unknown, path: string, readPath: FieldReader<string>): Scheme | OwnScheme {
  if (!isRecord(value)) return readChoice(value, path, SCHEMES);
  const scheme = readFields(withoutBlanks(value, Object.keys(value)), path, {
    name: readText,
    base: optional((base, at) => readChoice(base, at, SCHEMES)),
    problem: optional((changes, at) => {
      for (const key of Object.keys(readOptions(changes, at, ['seed']))) readPath(key, at);
      return readOptionValue(changes, at);
    }),
    solver: optional(readSolver),
    module: optional(readModuleName),
    export: optional(readText),
    solve: optional(readCallback),
  }) as OwnScheme;
  const [first, second] = (['base', 'module', 'solve'] as const).filter((name) => scheme[name] !== undefined);
  if (second)
    throw new InputError(
      'invalid-value',
      `${path}.${second}`,
      `is given with ${first}; give only one of them`,
    );
  if (scheme.export && !scheme.module)
    throw wrongValue(undefined, `${path}.module`, 'the module that has this export');
  if (!SCHEMES.includes(scheme.name as Scheme)) return scheme;
  throw new InputError(
    'invalid-value',
    `${path}.name`,
    `"${scheme.name}" is one of the paper's schemes; choose another name`,
  );
}

function readGenerator(value: unknown, path: string): unknown {
  if (typeof value === 'function') return value;
  return readFields(value, path, {
    module: readModuleName,
    export: optional(readText),
    options: optional((options, at) => readOptionValue(readOptions(options, at, []), at)),
  });
}

function checkSize(study: CheckedStudy): void {
  const [{ length: values }, { trials, schemes }] = [valuesOf(study), study];
  if (schemes.length > MAX_SCHEMES)
    throw new InputError('too-large', 'schemes', `has over ${MAX_SCHEMES} entries; split the study`);
  if (values <= MAX_VALUES && values * trials <= MAX_TRIALS) return;
  const detail = `${trials} trials at each of ${values} values are past the limit`;
  const limit = `${MAX_VALUES} values and ${MAX_TRIALS} trials in all`;
  throw new InputError(
    'too-large',
    values > MAX_VALUES ? 'sweep.values' : 'trials',
    `${detail} of ${limit}; split the study`,
  );
}

export function readStudy(value: unknown): CheckedStudy {
  const given = isRecord(value) ? value : {};
  const hasFile = given.problem !== undefined;
  const readPath = pathReader(given);
  const study = readFields(value, '', {
    scenario: withDefault(hasFile ? undefined : {}, (scenario, path) => {
      if (!hasFile) return readScenarioData(scenario, path);
      if (scenario === undefined) return undefined;
      throw new InputError('invalid-value', path, 'is given with problem; give only one of them');
    }),
    problem: optional(readText),
    channels: optional(readGenerator),
    ...OVERRIDE_READERS,
    sweep: optional((sweep, path) => readSweep(sweep, path, readPath)),
    schemes: withDefault(SCHEMES, (schemes, path) =>
      readDistinct(schemes, path, (scheme, at) => readScheme(scheme, at, readPath), nameOf),
    ),
    trials: (trials, path) => readNumber(trials, path, wholeNumber(1)),
    errorDraws: optional((draws, path) => readNumber(draws, path, DRAW_COUNT)),
    seed: numberField(1, SEED),
    solver: withDefault({}, readSolver),
  }) as CheckedStudy;
  const twice = OVERRIDES.find((name) => study[name] && study.scenario?.[name]);
  if (twice)
    throw new InputError('invalid-value', twice, `is given with scenario.${twice}; give only one of them`);
  checkSize(study);
  return study;
}

/**
 * Reads a study file: a {@link GeneralStudy} with `"format": "irs-urllc/study"` and `"version": 1`.
 *
 * @typeParam Held - The type that you know the file to have.
 * @param source - Its text, or its bytes in UTF-8 or UTF-16.
 */
export function parseStudy<Held extends GeneralStudy = Study>(source: string | Uint8Array): Held {
  const fields = readDocument(parseJson(source), 'study');
  const mayBeBlank = ['scenario', 'problem', 'channels', ...OVERRIDES, 'sweep', 'errorDraws', 'solver'];
  return readStudy(withoutBlanks(fields, mayBeBlank)) as GeneralStudy as Held;
}
