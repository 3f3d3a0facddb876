import { readScenario, type ScenarioOptions } from '../channel/scenario-options.js';
import { paperScenario, scenarioOnChannels } from '../channel/scenario.js';
import { underPath } from '../input/callback.js';
import { InputError } from '../input/error.js';
import { openProblem, problemFields } from '../io/problem-file.js';
import { inFile, rewording } from '../input/rewording.js';
import { createRandom } from '../problem/random.js';
import { readChannels } from '../problem/read-channels.js';
import { readProblem } from '../problem/read-problem.js';
import type { Channels, Problem } from '../problem/types.js';
import { type Change, overlaps, stepsOf, withChange } from './changes.js';
import { withProblemChange } from './problem-changes.js';
import { type CheckedStudy, OVERRIDES, valuesOf } from './read-study.js';
import type { ChannelGenerator, OptionValue } from './types.js';

/** One draw at one value of the swept parameter, both by index. */
export interface Task {
  readonly point: number;
  readonly trial: number;
}

/** What one trial is solved for, and with which options. */
export interface Setup {
  readonly problem: Problem;
  readonly solver: CheckedStudy['solver'];
}

/** `changes` are a scheme's own, and follow the sweep's. */
export type Draw = (task: Task, changes?: readonly Change[]) => Setup;
export type DrawAt = (x: OptionValue | undefined, trial: number, changes?: readonly Change[]) => Setup;
type ReadFile = (name: string) => Uint8Array;
export type FileFields = (trial: number) => object | undefined;

/** The channels that the study's generator gives for a scenario's options, if it has a generator. */
type Generate = (scenario: ScenarioOptions) => Channels | undefined;
type DrawProblem = (trial: number, changes: readonly Change[], generate: Generate) => Problem;

const VALUES_PATH = 'sweep.values';

/** The same at every value, so that a curve's points share their draws. Twelve digits survive a spreadsheet. */
export function trialSeed({ seed }: CheckedStudy, trial: number): number {
  return createRandom(seed, trial).index(1e12);
}

const overridesOf = (study: CheckedStudy): Record<string, unknown> =>
  Object.fromEntries(OVERRIDES.flatMap((name) => (study[name] ? [[name, study[name]]] : [])));

function scenarioProblems(study: CheckedStudy): DrawProblem {
  const defaults: Record<string, unknown> = readScenario({});
  return (trial, changes, generate) => {
    let options: Record<string, unknown> = { ...study.scenario, ...overridesOf(study) };
    for (const change of changes) {
      const [name] = stepsOf(change[0]);
      options = withChange({ ...options, [name]: options[name] ?? defaults[name] }, change);
    }
    const scenario = { ...options, seed: trialSeed(study, trial) };
    const channels = generate(scenario);
    return channels ? scenarioOnChannels(scenario, channels) : paperScenario(scenario);
  };
}

/** The fields of a study's problem file in each trial, if it has one. With a generator, its channels are not read. */
export function openFileFields(
  { problem: name, trials, channels }: CheckedStudy,
  readFile: ReadFile,
): FileFields {
  if (name === undefined) return () => undefined;
  if (channels) {
    const fields = inFile(name, () => problemFields(readFile(name)));
    return () => fields;
  }
  const folder = name.replace(/[^/\\]*$/, '');
  const readBeside: ReadFile = (other) => readFile(/^([/\\]|[a-z]:)/i.test(other) ? other : folder + other);
  const source = inFile(name, () => openProblem(readFile(name), { readFile: readBeside }));
  if (trials > (source.trials ?? 1)) {
    const held = source.trials ? `hold ${source.trials}` : 'have no "trial" among their "axes"';
    throw new InputError('invalid-value', 'trials', `is ${trials}, but the channels of ${name} ${held}`);
  }
  // A trial's values and schemes follow one another.
  let last: { trial: number; problem: Problem } | undefined;
  return (trial) => {
    if (last?.trial !== trial)
      last = {
        trial,
        problem: inFile(name, () => source.problem(source.trials === undefined ? undefined : trial)),
      };
    return last.problem;
  };
}

function fileProblems(study: CheckedStudy, fieldsOf: FileFields): DrawProblem {
  return (trial, changes, generate) => {
    const fields = changes.reduce(withProblemChange, { ...fieldsOf(trial), ...overridesOf(study) });
    return readProblem({ ...fields, channels: generate({}) ?? fields.channels });
  };
}

/** The field of the study that a fault in its problem belongs to. */
function asStudyFault(study: CheckedStudy, path: string, detail: string): [string, string] {
  const { sweep, problem } = study;
  const [name] = stepsOf(path);
  const isSwept = sweep && overlaps(path, sweep.parameter);
  if (isSwept && !detail.startsWith('is missing')) return [VALUES_PATH, `${path} ${detail}`];
  if (name in overridesOf(study) || name === 'channels' || (problem && path.startsWith(problem)))
    return [path, detail];
  if (problem === undefined) return [path === '' ? 'scenario' : `scenario.${path}`, detail];
  return sweep && !study.channels ? [VALUES_PATH, `${path} ${detail}`] : [`${problem}: ${path}`, detail];
}

/** A study's draws at any value. Faults in the value have the path `sweep.values`. */
export function openDrawsAt(study: CheckedStudy, fieldsOf: FileFields, generator?: ChannelGenerator): DrawAt {
  const { sweep, problem: file, channels } = study;
  const drawProblem = file === undefined ? scenarioProblems(study) : fileProblems(study, fieldsOf);
  const own = { solver: study.solver, channels: typeof channels === 'object' ? channels : {} };
  const isOwn = ([path]: Change): boolean => Object.hasOwn(own, stepsOf(path)[0]);
  return (x, trial, later = []) => {
    const changes: Change[] = [...(sweep ? [[sweep.parameter, x as OptionValue] as const] : []), ...later];
    const changed = changes.filter(isOwn).reduce<object>(withChange, own) as typeof own;
    const generate: Generate = (scenario) => {
      const { options = {} } = changed.channels as { options?: Record<string, OptionValue> };
      const context = { seed: trialSeed(study, trial), trial, x, scenario, options };
      return generator && readChannels(underPath('channels', () => generator(context))).channels;
    };
    const problem = rewording(
      () =>
        drawProblem(
          trial,
          changes.filter((change) => !isOwn(change)),
          generate,
        ),
      (path, detail) => (later.length > 0 ? [path, detail] : asStudyFault(study, path, detail)),
    );
    return { problem, solver: changed.solver ?? {} };
  };
}

/** The draws at the study's own values. */
export function drawsOf(study: CheckedStudy, drawAt: DrawAt): Draw {
  const values = valuesOf(study);
  return ({ point, trial }, changes) =>
    rewording(
      () => drawAt(values[point], trial, changes),
      (path, detail) => [path === VALUES_PATH ? `${path}[${point}]` : path, detail],
    );
}
