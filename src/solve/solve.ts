import { InputError } from '../input/error.js';
import { wrongValue } from '../input/fields.js';
import { runToEnd } from '../linalg/run-to-end.js';
import { readProblem } from '../problem/read-problem.js';
import type { Solution } from '../problem/solution.js';
import type { Problem } from '../problem/types.js';
import { type AsyncSolveOptions, readPlan, type SolveOptions } from './options.js';
import { solveSteps } from './steps.js';
import { withWorkers } from './workers.js';

/** The longest that an asynchronous solve holds the event loop, unless one step takes longer. */
const SLICE_MS = 8;

/**
 * Chooses the beams and the surface's phases that deliver the most weighted bits while every user gets its
 * packet. The answer is checked with the exact model; read its `status` before using it.
 *
 * @throws InputError if the problem or the options are at fault.
 */
export function solveIrsUrllc(problem: Problem, options: SolveOptions = {}): Solution {
  const checked = readProblem(problem);
  if ((options as AsyncSolveOptions | null)?.workers !== undefined)
    throw new InputError(
      'unsupported',
      'options.workers',
      'needs solveIrsUrllcAsync; call that, or leave it out',
    );
  return runToEnd(solveSteps(checked, readPlan(checked, options)));
}

/** {@link solveIrsUrllc} with the same answer, pausing every few milliseconds to let the event loop run. */
export async function solveIrsUrllcAsync(
  problem: Problem,
  options: AsyncSolveOptions = {},
): Promise<Solution> {
  const checked = readProblem(problem);
  const plan = readPlan(checked, options, ['signal', 'workers']);
  const { signal, workers } = options;
  if (signal !== undefined && typeof signal?.aborted !== 'boolean') {
    throw wrongValue(signal, 'options.signal', 'an AbortSignal', 'pass controller.signal');
  }
  const steps = solveSteps(checked, await withWorkers(plan, workers));
  return runInSlices(steps, nextTurn, signal);
}

/** Node has a way to let the event loop turn that does not idle for a millisecond, as a timer does. */
function nextTurn(): Promise<void> {
  const schedule: (resume: () => void) => unknown = globalThis.setImmediate ?? setTimeout;
  return new Promise((resume) => schedule(resume));
}

/** Runs steps to their end, awaiting `pause` every few milliseconds. An abort rejects with the signal's reason. */
export async function runInSlices<Result>(
  steps: Generator<void, Result, void>,
  pause: () => Promise<unknown>,
  signal?: AbortSignal,
): Promise<Result> {
  try {
    for (let pauseAt = 0; ;) {
      if (performance.now() >= pauseAt) {
        await pause();
        pauseAt = performance.now() + SLICE_MS;
      }
      if (signal?.aborted) throw signal.reason;
      const step = steps.next();
      if (step.done) return step.value;
    }
  } finally {
    // Closing the steps frees the method's memory after an abort.
    steps.return(undefined as never);
  }
}
