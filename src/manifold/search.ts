import { evaluateChecked } from '../problem/evaluate.js';
import type { Search, SearchContext } from '../problem/search.js';
import type { StopReason } from '../problem/solution.js';
import type { Allocation, Problem } from '../problem/types.js';
import { Descent } from './descent.js';
import { kernelPool } from './kernel-pool.js';
import { Strategy } from './strategy.js';

/** The default method. After each stage of the search it records the exact value of its best point. */
export function* manifoldSearch(problem: Problem, context: SearchContext): Search {
  const workspace = kernelPool.acquire(context.backend);
  try {
    const descent = new Descent(problem, context.seed, workspace);
    const { incumbent, network } = descent;
    let latest: { version: number; allocation: Allocation; objectiveBits: number } | undefined;
    const record = (): Allocation => {
      if (latest?.version !== incumbent.version) {
        const allocation = network.toAllocation(incumbent.point);
        const { objectiveBits } = evaluateChecked(problem, allocation);
        latest = { version: incumbent.version, allocation, objectiveBits };
      }
      context.record({ objectiveBits: latest.objectiveBits });
      return latest.allocation;
    };
    let stopReason: StopReason = 'converged';
    for (const stageEnded of new Strategy(descent, context).run()) {
      if (stageEnded) record();
      if (performance.now() >= context.deadline) {
        stopReason = 'time-limit';
        break;
      }
      yield;
    }
    const allocation = latest?.version === incumbent.version ? latest.allocation : record();
    return { allocation, stopReason, backend: workspace.backend };
  } finally {
    workspace.release();
  }
}
