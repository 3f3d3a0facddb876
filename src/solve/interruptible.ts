import { readProblem } from '../problem/read-problem.js';
import type { Solution } from '../problem/solution.js';
import type { Problem } from '../problem/types.js';
import { readPlan, type SolveOptions } from './options.js';
import { runInSlices } from './solve.js';
import { solveSteps } from './steps.js';
import { withWorkers } from './workers.js';

/**
 * `solveIrsUrllc` with the same answer, unless `interruption` is aborted: it then gives the best point so far.
 * `pause` lets the event loop run between slices of the work.
 */
export async function solveInterruptibly(
  problem: Problem,
  options: SolveOptions,
  interruption: AbortSignal,
  pause: () => Promise<unknown>,
  workers?: number,
): Promise<Solution> {
  const checked = readProblem(problem);
  const plan = await withWorkers(readPlan(checked, options), workers);
  return runInSlices(solveSteps(checked, { ...plan, context: { ...plan.context, interruption } }), pause);
}
