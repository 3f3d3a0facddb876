import { InputError } from '../input/error.js';
import { readNumber, readObject } from '../input/fields.js';
import { runToEnd } from '../linalg/run-to-end.js';
import { type Tracking, openTracking } from '../manifold/tracking/open.js';
import { evaluateChecked } from '../problem/evaluate.js';
import { readFrame } from '../problem/frame.js';
import { readProblem } from '../problem/read-problem.js';
import { recordOf } from '../problem/search.js';
import type { Solution } from '../problem/solution.js';
import type { ChannelsInput, Problem } from '../problem/types.js';
import { readPlan, type SolveOptions } from './options.js';
import { solutionOf, solveSteps } from './steps.js';

/** How to track. The options of a solve apply to each full solve, and `start` to the first alone. */
export interface TrackerOptions extends Pick<
  SolveOptions,
  'seed' | 'start' | 'fixedPhases' | 'effort' | 'timeLimitMs' | 'onIteration' | 'backend'
> {
  /** The share of the work that goes to searching for better optima than the one followed, from 0 to 0.99. Default 0.15. */
  readonly searchShare?: number;
}

/** One problem, solved frame after frame as its channels change. */
export interface Tracker {
  /** The latest frame's solution; at first, that of the problem itself. */
  readonly solution: Solution;
  /**
   * Solves the next frame, whose channels have the same links and sizes. The answer is checked with the exact model.
   * The caller may reuse the channels' arrays afterwards.
   *
   * @throws InputError if the channels are at fault. The tracker is then as it was.
   */
  update(channels: ChannelsInput): Solution;
  /** Gives the memory back. No frame may follow. */
  dispose(): void;
}

const FIELDS = [
  'seed',
  'start',
  'fixedPhases',
  'effort',
  'timeLimitMs',
  'onIteration',
  'backend',
  'searchShare',
];
const SHARE = { wanted: 'a share from 0 to 0.99', accepts: (x: number) => x >= 0 && x <= 0.99 };

/**
 * Solves a problem by the default method, and keeps it loaded, so that each later frame takes a few steps from the last
 * one's answer. A frame is solved in full where the channels have jumped, or no feasible point is near.
 *
 * @throws InputError if the problem or the options are at fault.
 */
export function createTracker(problem: Problem, options: TrackerOptions = {}): Tracker {
  const first = readProblem(problem);
  const { searchShare = 0.15, ...given } = readObject(options, 'options', FIELDS);
  const share = readNumber(searchShare, 'options.searchShare', SHARE);
  const plan = readPlan(first, { ...given, method: 'manifold' });
  const { context } = plan;
  // The caller's arrays are not read again.
  const later = { ...given, method: 'manifold', start: undefined, fixedPhases: context.fixedSurface };
  let solution = runToEnd(solveSteps(first, plan));
  let tracking: Tracking | undefined = openTracking(first, context, share);
  tracking.follower.adopt(first, solution);

  function solveFrame({ follower, backend }: Tracking, frame: Problem): Solution {
    const followed = follower.follow(frame);
    const allocation = followed && { ...followed, ...context.fixedSurface };
    const evaluation = allocation && evaluateChecked(frame, allocation);
    const framePlan = readPlan(frame, later);
    if (allocation && evaluation?.feasible) {
      framePlan.context.record(recordOf(frame, evaluation));
      return solutionOf(frame, framePlan, { allocation, evaluation, stopReason: 'converged', backend });
    }
    const solved = runToEnd(solveSteps(frame, framePlan));
    follower.adopt(frame, solved);
    return solved;
  }

  return {
    get solution(): Solution {
      return solution;
    },
    update(channels: ChannelsInput): Solution {
      if (!tracking)
        throw new InputError('invalid-value', 'tracker', 'has been disposed of; create a new one');
      return (solution = solveFrame(tracking, readFrame(first, channels)));
    },
    dispose(): void {
      tracking?.release();
      tracking = undefined;
    },
  };
}
