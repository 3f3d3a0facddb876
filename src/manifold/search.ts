import { evaluateChecked } from '../problem/evaluate.js';
import { isOutOfTime, recordOf, type Search, type SearchContext } from '../problem/search.js';
import type { StopReason } from '../problem/solution.js';
import type { Allocation, Problem } from '../problem/types.js';
import type { Evaluation } from '../problem/evaluation.js';
import { mainLoop } from './global/main-loop.js';
import { Population } from './global/population.js';
import { acquireKernels } from './kernels/pool.js';
import { openSearcher } from './open.js';

interface Judged {
  /** The incumbent's version. */
  readonly version: number;
  readonly allocation: Allocation;
  readonly evaluation: Evaluation;
}

/** The default method. After each stage of the search it records the exact value of its best point. */
export function* manifoldSearch(problem: Problem, context: SearchContext): Search {
  const workspace = acquireKernels(problem, context);
  try {
    const { fixedSurface } = context;
    const searcher = openSearcher(problem, workspace, context);
    const { incumbent, model } = searcher;
    const population = new Population(model.network.points);
    let latest: Judged | undefined;
    const record = (): Judged => {
      if (latest?.version !== incumbent.version) {
        const allocation = { ...model.toAllocation(incumbent.point), ...fixedSurface };
        latest = { version: incumbent.version, allocation, evaluation: evaluateChecked(problem, allocation) };
      }
      context.record(recordOf(problem, latest.evaluation));
      return latest;
    };
    let stopReason: StopReason = 'converged';
    for (const stageEnded of mainLoop(searcher, context, population)) {
      if (stageEnded) record();
      if (isOutOfTime(context)) {
        stopReason = 'time-limit';
        break;
      }
      yield;
    }
    const { allocation, evaluation } = latest?.version === incumbent.version ? latest : record();
    const agreeingStarts = population.agreeingWith(incumbent.objective);
    return { allocation, evaluation, stopReason, backend: workspace.backend, agreeingStarts };
  } finally {
    workspace.release();
  }
}
