import { withPlainFallback } from '../linalg/workspace.js';
import { wrapPhase } from '../problem/allocation.js';
import { evaluateChecked } from '../problem/evaluate.js';
import type { Search, SearchContext, SearchOutcome } from '../problem/search.js';
import type { Solution } from '../problem/solution.js';
import type { Allocation, Problem } from '../problem/types.js';
import type { Evaluation } from '../problem/evaluation.js';
import { METHODS } from './methods.js';
import type { Plan } from './options.js';
import { unreachableFloors } from './unreachable-floors.js';

/** Runs the method and judges its answer by the exact model, yielding wherever the method can pause. */
export function solveSteps(problem: Problem, plan: Plan): Generator<void, Solution, void> {
  return withPlainFallback(plan.context.backend, (backend) => {
    // A second attempt starts its history afresh.
    plan.history.length = 0;
    return searchAndJudge(problem, { ...plan, context: { ...plan.context, backend } });
  });
}

function* searchAndJudge(problem: Problem, plan: Plan): Generator<void, Solution, void> {
  const { method, context, history } = plan;
  const { brief, quickFromStart } = METHODS[method];
  const start = (changes: Partial<SearchContext>): Search =>
    METHODS[method].start(problem, { ...context, ...changes }, plan.settings);
  const search = start({});
  const prove = (): Map<number, number> => unreachableFloors(problem, context.fixedPhases);
  // A quick solve would be slowed by the proof, so there the proof waits for a failure.
  const earlyProof = quickFromStart && context.start ? undefined : prove();
  const outcome = yield* earlyProof?.size ? start(brief) : search;
  const { allocation, evaluation } = betterOfStartAnd(outcome, problem, plan);
  const bounds = evaluation.feasible ? new Map<number, number>() : (earlyProof ?? prove());
  const proved = bounds.size > 0;
  const violations = evaluation.violations.map((violation) => {
    const upperBoundBits = bounds.get(violation.user ?? -1);
    return upperBoundBits === undefined ? violation : { ...violation, upperBoundBits };
  });
  const agreeingStarts = evaluation.feasible && allocation === outcome.allocation && outcome.agreeingStarts;
  const stopReason = proved ? 'proved-infeasible' : outcome.stopReason;
  return {
    status: evaluation.feasible ? 'feasible' : proved ? 'infeasible' : 'not-found',
    stopReason,
    ...(stopReason === 'time-limit' && context.interruption?.aborted && { interrupted: true }),
    method,
    seed: context.seed,
    ...(agreeingStarts && { agreeingStarts }),
    backend: outcome.backend,
    objectiveBits: evaluation.objectiveBits,
    userBits: evaluation.userBits,
    ...allocation,
    violations: violations.sort((a, b) => Number('upperBoundBits' in b) - Number('upperBoundBits' in a)),
    history,
  };
}

function betterOfStartAnd(
  found: SearchOutcome,
  problem: Problem,
  { context: { start, fixedPhases } }: Plan,
): { allocation: Allocation; evaluation: Evaluation } {
  const judge = (
    phases: readonly number[],
    { beamformers }: Allocation,
  ): ReturnType<typeof betterOfStartAnd> => {
    const allocation = { phases: phases.map(wrapPhase), beamformers };
    return { allocation, evaluation: evaluateChecked(problem, allocation) };
  };
  const { allocation, evaluation } = found;
  const result = evaluation ? { allocation, evaluation } : judge(allocation.phases, allocation);
  if (!start) return result;
  const given = judge(fixedPhases ?? start.phases, start);
  const [a, b] = [given.evaluation, result.evaluation];
  return a.feasible && (!b.feasible || a.objectiveBits > b.objectiveBits) ? given : result;
}
