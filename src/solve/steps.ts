import { withPlainFallback } from '../linalg/workspace.js';
import { evaluateChecked } from '../problem/evaluate.js';
import type { Evaluation } from '../problem/evaluation.js';
import { meritOf } from '../problem/objectives/index.js';
import {
  isOutOfTime,
  recordOf,
  type SearchContext,
  type SearchOutcome,
  unlessInterrupted,
} from '../problem/search.js';
import type { Solution } from '../problem/solution.js';
import { withWrappedPhases } from '../problem/surfaces/index.js';
import type { Allocation, Problem } from '../problem/types.js';
import { decideFloors } from './convex-floors.js';
import { floorShareOf, missesFloor, missesOnlyFloors, shareProblem } from './floor-share.js';
import { METHODS } from './methods.js';
import type { Plan } from './options.js';
import { unreachableFloors } from './unreachable-floors.js';

/** What a method found, and what the exact model says of it. */
interface Judged extends SearchOutcome {
  readonly evaluation: Evaluation;
}

/** Runs the method and judges its answer by the exact model, yielding wherever the method can pause. */
export function solveSteps(problem: Problem, plan: Plan): Generator<void, Solution, void> {
  return withPlainFallback(plan.context.backend, (backend) => {
    // A second attempt starts its history afresh.
    plan.history.length = 0;
    return searchAndProve(problem, { ...plan, context: { ...plan.context, backend } });
  });
}

function* searchAndProve(problem: Problem, plan: Plan): Generator<void, Solution, void> {
  const { method, context } = plan;
  const { brief, quickFromStart } = METHODS[method];
  const prove = (): Map<number, number> => unreachableFloors(problem, context.fixedSurface);
  // A quick solve would be slowed by the proof, so there the proof waits for a failure.
  const earlyProof = quickFromStart && context.start ? undefined : prove();
  const first = yield* search(problem, plan, earlyProof?.size ? brief : {});
  const bounds = first.evaluation.feasible ? new Map<number, number>() : (earlyProof ?? prove());
  const isSettled = first.evaluation.feasible || bounds.size > 0 || first.stopReason === 'time-limit';
  const found = isSettled ? first : yield* afterFailure(problem, plan, first);
  return solutionOf(problem, plan, found, bounds);
}

/** `bounds` has the most bits of each user whose floor is proved out of reach. */
export function solutionOf(
  problem: Problem,
  { method, context, history }: Plan,
  found: Judged,
  bounds: ReadonlyMap<number, number> = new Map(),
): Solution {
  const { allocation, evaluation } = found;
  const { feasible, objectiveValue } = evaluation;
  const stopReason = bounds.size > 0 ? 'proved-infeasible' : found.stopReason;
  const violations = evaluation.violations.map((violation) => {
    const upperBoundBits = bounds.get(violation.user ?? -1);
    return upperBoundBits === undefined ? violation : { ...violation, upperBoundBits };
  });
  return {
    status: feasible ? 'feasible' : stopReason === 'proved-infeasible' ? 'infeasible' : 'not-found',
    stopReason,
    ...(stopReason === 'time-limit' && context.interruption?.aborted && { interrupted: true }),
    method,
    seed: context.seed,
    ...(feasible && found.agreeingStarts && { agreeingStarts: found.agreeingStarts }),
    backend: found.backend,
    ...(Number.isFinite(objectiveValue) && { objectiveValue }),
    ...(missesFloor(evaluation) && { floorShare: floorShareOf(problem, evaluation) }),
    objectiveBits: evaluation.objectiveBits,
    userBits: evaluation.userBits,
    ...allocation,
    violations: violations.sort((a, b) => Number('upperBoundBits' in b) - Number('upperBoundBits' in a)),
    history,
  };
}

function judge(problem: Problem, given: Allocation): Pick<Judged, 'allocation' | 'evaluation'> {
  const allocation = withWrappedPhases(given);
  return { allocation, evaluation: evaluateChecked(problem, allocation) };
}

/** One run of the method. A feasible start is never made worse. */
function* search(
  problem: Problem,
  plan: Plan,
  changes: Partial<SearchContext>,
): Generator<void, Judged, void> {
  const context = { ...plan.context, ...changes };
  const outcome = yield* METHODS[plan.method].start(problem, context, plan.settings);
  const { allocation, evaluation } = outcome;
  const found = { ...outcome, ...(evaluation ? { allocation, evaluation } : judge(problem, allocation)) };
  const { start, fixedSurface } = context;
  if (!start) return found;
  const given = judge(problem, { ...start, ...fixedSurface });
  const [a, b] = [given.evaluation, found.evaluation];
  const isBetter = a.feasible && (!b.feasible || meritOf(problem, a) > meritOf(problem, b));
  return isBetter ? { ...found, ...given, agreeingStarts: undefined } : found;
}

/**
 * Where a search found no feasible point: decides the floors if they are convex, and seeks their highest common share.
 * Either may turn up a feasible point after all, which the method then refines.
 */
function* afterFailure(problem: Problem, plan: Plan, failed: Judged): Generator<void, Judged, void> {
  const { method, context } = plan;
  const effort = Math.min(context.effort, 1);
  const verdict = yield* unlessInterrupted(context, decideFloors(problem, context), undefined);
  if (verdict?.proved === false && judge(problem, verdict.allocation).evaluation.feasible)
    return yield* search(problem, plan, { start: verdict.allocation, effort });

  let closest = failed;
  if (METHODS[method].seeksShare && missesFloor(failed.evaluation) && !isOutOfTime(context)) {
    const unrecorded = { start: undefined, effort: effort / 2, record: (): void => undefined };
    const shared = judge(problem, (yield* search(shareProblem(problem), plan, unrecorded)).allocation);
    const { allocation, evaluation } = shared;
    if (evaluation.feasible) return yield* search(problem, plan, { start: allocation, effort });
    const isHigher = floorShareOf(problem, evaluation) > floorShareOf(problem, failed.evaluation);
    if (missesOnlyFloors(evaluation) && (isHigher || !missesOnlyFloors(failed.evaluation))) {
      closest = { ...failed, ...shared };
      context.record(recordOf(problem, evaluation));
    }
  }
  if (verdict?.proved) return { ...closest, stopReason: 'proved-infeasible' };
  return isOutOfTime(context) ? { ...closest, stopReason: 'time-limit' } : closest;
}
