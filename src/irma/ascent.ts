import type { StopReason } from '../problem/solution.js';
import { extrapolate, LONGEST_REACH, MEMORY } from './extrapolate.js';
import { type Goal, goalOf, slackAt } from './goal.js';
import type { Iterate } from './iterate.js';
import type { IrmaSettings } from './options.js';
import { Schedule } from './schedule.js';
import { attemptSubproblem, type Failure, type Request, solveSubproblem, type Step } from './subproblem.js';

/**
 * Every other iteration multiplies the balance α² by this factor, so that W can move further and V less far. At high
 * SNR the even balance lets a beam's power change by only 1/√SNR an iteration.
 */
const BEAM_BALANCE = 0.01;
/** A subproblem is solved to a hundredth of the last gain or of the tolerance, within these bounds. */
const ACCURACY = { finest: 1e-7, coarsest: 1e-4 };

interface Run {
  readonly settings: IrmaSettings;
  readonly deadline: number;
  readonly maxIterations: number;
  /** Sees each iteration, and gives false if a W of higher rank spoils the point recovered from it. */
  observe(step: Step, goal: Goal): boolean;
}

/** The last iterate, its β, and why the ascent stopped there. */
interface Ending {
  readonly point: Iterate;
  readonly slack: number;
  readonly reason: StopReason;
}

/** Algorithm 1 from one start. */
export function* ascend(start: Iterate, run: Run): Generator<void, Ending> {
  const { settings, deadline } = run;
  const schedule = new Schedule(
    goalOf(start.network, settings.rankPenalty.initial, settings.slackPenalty.initial),
    settings,
  );
  const momentum = new Momentum();
  let last: Step | undefined;
  let gain = 1;
  for (let iteration = 0; ; iteration++) {
    const point = last?.point ?? start;
    const slack = last?.slack ?? slackAt(start, schedule.goal);
    if (performance.now() >= deadline) return { point, slack, reason: 'time-limit' };
    if (iteration >= run.maxIterations) return { point, slack, reason: 'iteration-limit' };
    const { goal } = schedule;
    const request: Request = {
      point,
      anchors: last?.anchors ?? start.sinrs,
      goal,
      balance: settings.scaling === 'paper' ? 'paper' : iteration % 2 === 0 ? 1 : BEAM_BALANCE,
      expectedSlack: slack,
      accuracy: Math.max(
        ACCURACY.finest,
        Math.min(ACCURACY.coarsest, Math.max(gain, settings.tolerance) / 100),
      ),
      deadline,
    };
    const ahead =
      last && settings.extrapolate ? yield* momentum.attempt(request, last, schedule.lastValue) : undefined;
    const step: Step | Failure = ahead ?? (yield* solveSubproblem(request));
    if (typeof step === 'string') return { point, slack, reason: step };
    if (last) gain = Math.abs(step.value - last.value) / step.size;
    if (last) momentum.remember(last.point);
    last = step;
    const reason = schedule.advance(step, run.observe(step, goal));
    if (reason) return { point: step.point, slack: step.slack, reason };
  }
}

/** Subproblems at extrapolated points. One that ends below the last value is thrown away, so none ever falls. */
class Momentum {
  private trail: Iterate[] = [];
  private reach = LONGEST_REACH;

  remember(point: Iterate): void {
    this.trail = [point, ...this.trail].slice(0, MEMORY);
  }

  *attempt(
    request: Request,
    last: Step,
    lastValue: number,
  ): Generator<void, Step | 'time-limit' | undefined> {
    const point = yield* extrapolate(request.goal, last, this.trail, this.reach);
    if (point === last.point) return undefined;
    const step = yield* attemptSubproblem({ ...request, point, anchors: point.sinrs });
    if (step === 'time-limit') return step;
    if (
      step !== 'stalled' &&
      step.slack <= last.slack &&
      step.value >= lastValue - request.accuracy * step.size
    ) {
      this.reach = Math.min(LONGEST_REACH, 2 * this.reach);
      return step;
    }
    this.trail = [];
    this.reach = Math.max(1, this.reach / 4);
    return undefined;
  }
}
