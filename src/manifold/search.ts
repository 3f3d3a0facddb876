import { wrapPhase } from '../problem/allocation.js';
import { evaluateChecked } from '../problem/evaluate.js';
import type { Search, SearchContext } from '../problem/search.js';
import type { StopReason } from '../problem/solution.js';
import type { Allocation, Problem } from '../problem/types.js';
import { Descent } from './descent.js';
import { kernelPool } from './kernel-pool.js';
import { strategy } from './strategy.js';
import { stats } from './tune.js';

/** The default method. It records the exact value of its best point after each stage of the search. */
export function* manifoldSearch(problem: Problem, context: SearchContext): Search {
  const workspace = kernelPool.acquire(context.backend);
  try {
    const descent = new Descent(problem, context, workspace);
    const { incumbent, network } = descent;
    let latest: { version: number; allocation: Allocation; objectiveBits: number } | undefined;
    const record = (): Allocation => {
      if (latest?.version !== incumbent.version) {
        const { phases, beamformers } = network.toAllocation(incumbent.point);
        const allocation = { phases: phases.map(wrapPhase), beamformers };
        latest = {
          version: incumbent.version,
          allocation,
          objectiveBits: evaluateChecked(problem, allocation).objectiveBits,
        };
      }
      context.record({ objectiveBits: latest.objectiveBits });
      return latest.allocation;
    };
    let stopReason: StopReason = 'converged';
    for (const stageEnded of strategy(descent, context)) {
      if (stageEnded) record();
      if (performance.now() >= context.deadline) {
        stopReason = 'time-limit';
        break;
      }
      yield;
    }
    stats.steps += descent.steps;
    const allocation = latest?.version === incumbent.version ? latest.allocation : record();
    return { allocation, stopReason, backend: workspace.backend };
  } finally {
    workspace.release();
  }
}
