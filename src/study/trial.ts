import { InputError } from '../input/error.js';
import { rewording } from '../input/rewording.js';
import { dot, total } from '../linalg/vectors.js';
import { readAllocation } from '../problem/allocation.js';
import { scoreOnDraws } from '../problem/errors/draws.js';
import { evaluateChecked } from '../problem/evaluate.js';
import { describeObjective, objectiveValueOf } from '../problem/objectives/index.js';
import type { Solution } from '../problem/solution.js';
import type { Allocation, Problem } from '../problem/types.js';
import { METHODS } from '../solve/methods.js';
import { readPlan } from '../solve/options.js';
import { solveIrsUrllc } from '../solve/solve.js';
import type { Change } from './changes.js';
import type { StudyCode } from './code.js';
import { type Draw, type Setup, type Task, trialSeed } from './draws.js';
import { failure, type Outcome } from './outcome.js';
import { type CheckedStudy, valuesOf } from './read-study.js';
import { PAPER_SCHEMES } from './schemes.js';
import type { OwnScheme } from './types.js';

/** A study with all that runs it. */
export interface PreparedStudy {
  readonly study: CheckedStudy;
  readonly draw: Draw;
  readonly code: StudyCode;
}

/** An allocation, with what is known of it if the library found it. */
type Answer = Allocation & Partial<Pick<Solution, 'status' | 'method' | 'backend'>>;

function schemeAt({ schemes }: CheckedStudy, index: number): Omit<OwnScheme, 'name'> {
  const scheme = schemes[index];
  return typeof scheme === 'string' ? { base: scheme } : scheme;
}

/** One scheme's version of the study's own draw. */
function setupOf({ study, draw }: PreparedStudy, task: Task, index: number, drawn: Setup): Setup {
  const { problem: changes, solver } = schemeAt(study, index);
  if (!changes && !solver) return drawn;
  const changed = changes
    ? rewording(
        () => draw(task, Object.entries(changes) as Change[]),
        (path, detail) => [`schemes[${index}].problem`, `${path} ${detail}`.trim()],
      )
    : drawn;
  return { problem: changed.problem, solver: { ...changed.solver, ...solver } };
}

/** What a design is up against: the study's own error, floors and rates, whatever its scheme supposed. */
function truthFor(problem: Problem, drawn: Problem): Problem {
  const { channelError = { model: 'gaussian' }, rateModel } = drawn;
  const users = drawn.users.length === problem.users.length ? drawn.users : problem.users;
  return { ...problem, channelError, rateModel, users, objective: undefined };
}

function outcomeOf(
  study: CheckedStudy,
  task: Task,
  problems: Record<'own' | 'drawn', Problem>,
  answer: Answer,
): Outcome {
  const { own, drawn } = problems;
  const { objective } = drawn;
  const evaluation = evaluateChecked(own, answer);
  const { feasible, objectiveBits, userBits, stationPowerW } = evaluation;
  const { status = feasible ? 'feasible' : 'not-found', method, backend } = answer;
  // Schemes that seek different things are still compared by the study's own objective.
  const objectiveValue = objectiveValueOf({ ...own, objective }, evaluation);
  const { name, quantity, unit, valueIfMissed } = describeObjective(objective);
  const truth = truthFor(own, drawn);
  const score =
    study.errorDraws &&
    scoreOnDraws(truth, answer, { draws: study.errorDraws, seed: trialSeed(study, task.trial) });
  const weights = truth.users.map(({ weight }) => weight);
  return {
    status,
    bits: feasible ? objectiveBits : 0,
    ...(Number.isFinite(objectiveValue) && { objectiveValue }),
    powerW: total(stationPowerW),
    userBits,
    ...(score && { missedFraction: score.missedFraction, meanTrueBits: dot(weights, score.meanUserBits) }),
    ...(objective && {
      objective: { name, quantity, unit, ...(valueIfMissed !== undefined && { valueIfMissed }) },
    }),
    ...(method && { method }),
    ...(backend === 'plain' && { backend }),
  };
}

/** One outcome for each of the study's schemes, all on the same draw. It never throws. */
export async function runTrial(prepared: PreparedStudy, task: Task): Promise<Outcome[]> {
  const { study, draw, code } = prepared;
  const seed = trialSeed(study, task.trial);
  const proposedFor = new Map<Setup, Solution>();
  let drawn: Setup | undefined;
  const run = async (index: number): Promise<Outcome> => {
    drawn ??= draw(task);
    const setup = setupOf(prepared, task, index, drawn);
    const options = { ...setup.solver, seed };
    const proposed = (): Solution => {
      const solution = proposedFor.get(setup) ?? solveIrsUrllc(setup.problem, options);
      proposedFor.set(setup, solution);
      return solution;
    };
    const scheme = PAPER_SCHEMES[schemeAt(study, index).base ?? 'proposed'];
    const [own, solve] = [scheme.problem(setup.problem), code.schemes[index]];
    const context = { seed, trial: task.trial, x: valuesOf(study)[task.point], solver: options };
    const answer = solve
      ? readAllocation(await solve(own, context), 'result', own)
      : scheme.solve(own, options, proposed);
    return outcomeOf(study, task, { own, drawn: drawn.problem }, answer);
  };
  const outcomes: Outcome[] = [];
  for (const index of study.schemes.keys()) outcomes.push(await run(index).catch(failure));
  return outcomes;
}

/** Refuses now what would fail in every trial at some value. */
export function checkFirstDraws(prepared: PreparedStudy): void {
  const { study, draw, code } = prepared;
  let hasError = false;
  for (const point of valuesOf(study).keys()) {
    const task = { point, trial: 0 };
    const drawn = draw(task);
    hasError ||= drawn.problem.channelError !== undefined;
    for (const index of study.schemes.keys()) {
      const { base = 'proposed', solver: own } = schemeAt(study, index);
      const setup = setupOf(prepared, task, index, drawn);
      const problem = PAPER_SCHEMES[base].problem(setup.problem);
      rewording(
        () => {
          const { method, context, settings } = readPlan(problem, setup.solver);
          if (!code.schemes[index]) METHODS[method].start(problem, context, settings);
        },
        (path, detail) => [path.replace(/^options\b/, own ? `schemes[${index}].solver` : 'solver'), detail],
      );
    }
  }
  if (!study.errorDraws || hasError) return;
  throw new InputError(
    'invalid-value',
    'errorDraws',
    'is given, but the channels are exact; set channelError, or leave it out',
  );
}
