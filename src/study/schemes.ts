import { memoryError } from '../input/memory.js';
import { zeroBeams } from '../problem/allocation.js';
import { problemBuilder } from '../problem/builder.js';
import { describeObjective, meritOf } from '../problem/objectives/index.js';
import type { Solution } from '../problem/solution.js';
import type { Problem } from '../problem/types.js';
import type { SolveOptions } from '../solve/options.js';
import { solveIrsUrllc } from '../solve/solve.js';
import { type Draw, type Task, trialSeed } from './draws.js';
import type { CheckedStudy } from './read-study.js';
import type { Scheme, StudyObjective, TrialRow } from './types.js';

export interface Outcome extends Pick<TrialRow, 'status' | 'bits' | 'objectiveValue' | 'error'> {
  /** Present if the problem names an objective. Shards are joined without their problem file, so each result says so. */
  readonly objective?: StudyObjective;
  /** Present if it ran on the plain kernels. */
  readonly backend?: 'plain';
}

export function failure(cause: unknown): Outcome {
  const error = memoryError(cause);
  return { status: 'failed', error: error instanceof Error ? error.message : String(error) };
}

const countedBits = ({ status, objectiveBits }: Solution): number =>
  status === 'feasible' ? objectiveBits : 0;

function schemeSolvers(problem: Problem, options: SolveOptions): Record<Scheme, () => Solution> {
  let proposedSolution: Solution | undefined;
  const proposed = (): Solution => (proposedSolution ??= solveIrsUrllc(problem, options));
  return {
    proposed,
    shannon() {
      const bound = problemBuilder(problem).rateModel('shannon').build();
      // A local search from afresh may end below the proposed answer; one that starts there cannot.
      const refined = solveIrsUrllc(bound, { ...options, start: proposed() });
      const afresh = solveIrsUrllc(bound, options);
      const merit = ({ status, objectiveValue }: Solution): number =>
        status === 'feasible' && objectiveValue !== undefined
          ? meritOf(bound, { objectiveValue })
          : -Infinity;
      return refined.status !== 'feasible' || merit(afresh) > merit(refined) ? afresh : refined;
    },
    'random-phases': () => solveIrsUrllc(problem, { ...options, fixedPhases: 'random' }),
    'no-irs'() {
      // Direct links have the beams' shape, and blocked ones are zero.
      const direct = problem.channels.direct ?? zeroBeams(problem.dimensions);
      return solveIrsUrllc(problemBuilder(problem).channels({ direct }).build(), options);
    },
  };
}

function outcomeOf({ objective }: Problem, solution: Solution): Outcome {
  const { status, backend, objectiveValue } = solution;
  const { name, quantity, unit, valueIfMissed } = describeObjective(objective);
  return {
    status,
    bits: countedBits(solution),
    ...(objective && status === 'feasible' && { objectiveValue }),
    ...(objective && {
      objective: { name, quantity, unit, ...(valueIfMissed !== undefined && { valueIfMissed }) },
    }),
    ...(backend === 'plain' && { backend }),
  };
}

/** One outcome for each of the study's schemes, all on the same draw. It never throws. */
export function runTrial(study: CheckedStudy, draw: Draw, task: Task): Outcome[] {
  let problem: Problem | undefined;
  let solvers: Record<Scheme, () => Solution> | undefined;
  return study.schemes.map((scheme) => {
    try {
      problem ??= draw(task);
      solvers ??= schemeSolvers(problem, { ...study.solver, seed: trialSeed(study, task.trial) });
      return outcomeOf(problem, solvers[scheme]());
    } catch (error) {
      return failure(error);
    }
  });
}
