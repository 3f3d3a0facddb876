import { SCENARIO_FIELDS } from '../channel/scenario-options.js';
import { InputError } from '../input/error.js';
import { readChoice, readList, readNumber, readText, wholeNumber, wrongValue } from '../input/fields.js';
import { numberField, optional, readFields, withDefault } from '../input/records.js';
import { isRecord, parseJson, readDocument, withoutBlanks } from '../io/json.js';
import { readConstraint } from '../problem/constraints/read-constraint.js';
import { readObjective } from '../problem/objectives/index.js';
import { SEED } from '../problem/random.js';
import { PROBLEM_SWEEPS } from './problem-sweeps.js';
import type { Scheme, Study, Sweep } from './types.js';

const SCHEMES: readonly Scheme[] = ['proposed', 'shannon', 'random-phases', 'no-irs'];
const MAX_VALUES = 1000;
const MAX_TRIALS = 10_000_000;

/** A study with its defaults filled in. The scenario and the solver's options are checked when it is prepared. */
export type CheckedStudy = Study & Required<Pick<Study, 'schemes' | 'seed' | 'solver'>>;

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

/** Constraints may hold matrices in many forms; reading them leaves plain data, which can be stored and compared. */
function readScenarioData(value: unknown, path: string): object {
  const options = readOptions(value, path, ['seed']);
  const { constraints, objective } = options;
  return {
    ...options,
    ...(constraints !== undefined && {
      constraints: readList(constraints, `${path}.constraints`, readConstraint),
    }),
    ...(objective !== undefined && { objective: readObjective(objective, `${path}.objective`) }),
  };
}

function readDistinct<T>(value: unknown, path: string, readItem: (item: unknown, path: string) => T): T[] {
  const items = readList(value, path, readItem);
  if (items.length === 0) throw new InputError('invalid-value', path, 'is empty; give at least one');
  if (new Set(items).size === items.length) return items;
  throw new InputError('invalid-value', path, 'repeats an entry; list each once');
}

function readSweep(value: unknown, path: string, ownChannels: boolean): Sweep {
  const parameters = ownChannels
    ? Object.keys(PROBLEM_SWEEPS)
    : SCENARIO_FIELDS.filter((name) => name !== 'seed');
  return readFields(value, path, {
    parameter: (name, at) => readChoice(name, at, parameters),
    values: (values, at) => readDistinct(values, at, readNumber),
  });
}

export function readStudy(value: unknown): CheckedStudy {
  const ownChannels = isRecord(value) && value.problem !== undefined;
  const study = readFields(value, '', {
    scenario: withDefault(ownChannels ? undefined : {}, (scenario, path) => {
      if (!ownChannels) return readScenarioData(scenario, path);
      if (scenario === undefined) return undefined;
      throw new InputError('invalid-value', path, 'is given with problem; give only one of them');
    }),
    problem: optional(readText),
    objective: optional(readObjective),
    sweep: (sweep, path) => readSweep(sweep, path, ownChannels),
    schemes: withDefault(SCHEMES, (schemes, path) =>
      readDistinct(schemes, path, (scheme, at) => readChoice(scheme, at, SCHEMES)),
    ),
    trials: (trials, path) => readNumber(trials, path, wholeNumber(1)),
    seed: numberField(1, SEED),
    solver: withDefault({}, (solver, path) => readOptions(solver, path, Object.keys(RESERVED))),
  });
  if (study.objective && study.scenario && 'objective' in study.scenario && study.scenario.objective)
    throw new InputError(
      'invalid-value',
      'objective',
      'is given with scenario.objective; give only one of them',
    );
  const values = study.sweep.values.length;
  if (values <= MAX_VALUES && values * study.trials <= MAX_TRIALS) return study;
  const detail = `${study.trials} trials at each of ${values} values are past the limit`;
  const limit = `${MAX_VALUES} values and ${MAX_TRIALS} trials in all`;
  throw new InputError(
    'too-large',
    values > MAX_VALUES ? 'sweep.values' : 'trials',
    `${detail} of ${limit}; split the study`,
  );
}

/**
 * Reads a study file: a {@link Study} with `"format": "irs-urllc/study"` and `"version": 1`.
 *
 * @param source - Its text, or its bytes in UTF-8 or UTF-16.
 */
export function parseStudy(source: string | Uint8Array): Study {
  const fields = readDocument(parseJson(source), 'study');
  return readStudy(withoutBlanks(fields, ['scenario', 'problem', 'objective', 'solver']));
}
