import { paperScenario } from '../channel/scenario.js';
import { InputError } from '../input/error.js';
import { openProblem } from '../io/problem-file.js';
import { inFile, rewording } from '../io/rewording.js';
import { problemBuilder } from '../problem/builder.js';
import { createRandom } from '../problem/random.js';
import type { Problem } from '../problem/types.js';
import { METHODS } from '../solve/methods.js';
import { readPlan } from '../solve/options.js';
import { PROBLEM_SWEEPS } from './problem-sweeps.js';
import type { CheckedStudy } from './read-study.js';

/** One draw at one value of the swept parameter, both by index. */
export interface Task {
  readonly point: number;
  readonly trial: number;
}

export type Draw = (task: Task) => Problem;
export type DrawAt = (x: number, trial: number) => Problem;
export type ReadFile = (name: string) => Uint8Array;

const VALUES_PATH = 'sweep.values';

/** The same at every value, so that a curve's points share their draws. Twelve digits survive a spreadsheet. */
export function trialSeed({ seed }: CheckedStudy, trial: number): number {
  return createRandom(seed, trial).index(1e12);
}

/** A study's draws at any value. Faults in the value have the path `sweep.values`. */
export function openDrawsAt(study: CheckedStudy, readFile: ReadFile): DrawAt {
  return study.problem === undefined ? scenarioDraws(study) : fileDraws(study, study.problem, readFile);
}

/** The draws at the study's own values. */
export function drawsOf({ sweep }: CheckedStudy, drawAt: DrawAt): Draw {
  return ({ point, trial }) =>
    rewording(
      () => drawAt(sweep.values[point], trial),
      (path, detail) => [path === VALUES_PATH ? `${path}[${point}]` : path, detail],
    );
}

function pathInStudy({ objective }: CheckedStudy, path: string): string {
  if (path === 'objective' && objective) return path;
  return path === '' ? 'scenario' : `scenario.${path}`;
}

export function scenarioDraws(study: CheckedStudy): DrawAt {
  const { sweep, objective = study.scenario?.objective } = study;
  const { parameter } = sweep;
  return (x, trial) =>
    rewording(
      () => paperScenario({ ...study.scenario, objective, [parameter]: x, seed: trialSeed(study, trial) }),
      (path, detail) =>
        path === parameter ? [VALUES_PATH, `${path} ${detail}`] : [pathInStudy(study, path), detail],
    );
}

function fileDraws({ sweep, trials, objective }: CheckedStudy, name: string, readFile: ReadFile): DrawAt {
  const folder = name.replace(/[^/\\]*$/, '');
  const readBeside: ReadFile = (other) => readFile(/^([/\\]|[a-z]:)/i.test(other) ? other : folder + other);
  const source = inFile(name, () => openProblem(readFile(name), readBeside));
  if (trials > (source.trials ?? 1)) {
    const held = source.trials ? `hold ${source.trials}` : 'have no "trial" among their "axes"';
    throw new InputError('invalid-value', 'trials', `is ${trials}, but the channels of ${name} ${held}`);
  }
  return (x, trial) => {
    const problem = inFile(name, () => source.problem(source.trials === undefined ? undefined : trial));
    return rewording(
      () => {
        const swept = PROBLEM_SWEEPS[sweep.parameter](problem, x);
        return (objective ? swept.objective(objective) : swept).build();
      },
      (path, detail) => (path === 'objective' ? [path, detail] : [VALUES_PATH, `${path} ${detail}`]),
    );
  };
}

function checkShannonBound(problem: Problem): void {
  rewording(
    () => problemBuilder(problem).rateModel('shannon').build(),
    (_path, detail) => [
      'schemes',
      `includes "shannon", but ${detail.split(';')[0]}; list the schemes without it`,
    ],
  );
}

/** Refuses now what would fail in every trial at some value. */
export function checkFirstDraws(study: CheckedStudy, draw: Draw): void {
  study.sweep.values.forEach((_, point) => {
    const problem = draw({ point, trial: 0 });
    if (study.schemes.includes('shannon')) checkShannonBound(problem);
    rewording(
      () => {
        const { method, context, settings } = readPlan(problem, study.solver);
        METHODS[method].start(problem, context, settings);
      },
      (path, detail) => [path.replace(/^options\b/, 'solver'), detail],
    );
  });
}
