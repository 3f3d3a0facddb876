import { InputError } from '../input/error.js';
import { inFile, rewording } from '../input/rewording.js';
import { type AllocationLayout, openAllocations } from '../io/allocation-file.js';
import { withMat73 } from '../io/arrays/read-mat73.js';
import { formatDocument } from '../io/json.js';
import { type DrawScore, scoreOnDraws } from '../problem/errors/draws.js';
import { evaluateChecked } from '../problem/evaluate.js';
import type { Evaluation } from '../problem/evaluation.js';
import type { Allocation, Problem } from '../problem/types.js';
import { reportTrials } from './batch-report.js';
import { checkPlotFlags, refusePlots, writeSolutionChart } from './chart-file.js';
import { STANDARD_STREAM } from './flags.js';
import { checkTrialCount, openProblemFile, readKept } from './inputs.js';
import { checkOutputs, writeOutput } from './outputs.js';
import { describeValue, formatDrawScore, formatEvaluation } from './report.js';
import type { PlotFlags, ProblemFlags } from './shared-flags.js';
import { EXIT, formatNumber, print } from './terminal.js';

interface EvaluateFlags extends Omit<AllocationLayout<string | number>, 'trial'>, PlotFlags, ProblemFlags {
  readonly errorDraws?: number;
  readonly seed?: number;
  readonly json?: boolean;
  readonly trial?: number | 'all';
}

type Scored = Evaluation & { readonly onDraws?: DrawScore };

function score(problem: Problem, allocation: Allocation, { errorDraws: draws, seed }: EvaluateFlags): Scored {
  const evaluation = evaluateChecked(problem, allocation);
  if (draws === undefined) return evaluation;
  const onDraws = rewording(
    () => scoreOnDraws(problem, allocation, { draws, seed }),
    (path, detail) => [path === 'options.draws' ? '--error-draws' : path, detail],
  );
  return { ...evaluation, onDraws };
}

function reportAll(problem: Problem, evaluations: readonly Scored[], json?: boolean): void {
  const table = reportTrials(
    problem,
    evaluations.map((one) => ({ ...one, status: one.feasible ? 'feasible' : 'not feasible' })),
  );
  if (json) return writeOutput(STANDARD_STREAM, formatDocument('evaluations', { evaluations }));
  const missed =
    evaluations.reduce((sum, { onDraws }) => sum + (onDraws?.missedFraction ?? NaN), 0) / evaluations.length;
  print(
    missed >= 0
      ? `${table}\n\nA floor is missed on ${formatNumber(100 * missed)}% of the true channels.`
      : table,
  );
}

export async function evaluateCommand(
  problemFile: string,
  allocationFile: string,
  flags: EvaluateFlags,
): Promise<void> {
  const { phases, elementStates, reflectedShares, transmitPhases, beamformers, json, plot } = flags;
  if (flags.seed !== undefined && flags.errorDraws === undefined)
    throw new InputError(
      'invalid-value',
      '--seed',
      'fixes only the draws of --error-draws; give that too, or leave it out',
    );
  const source = await openProblemFile(problemFile, flags);
  const chosen = flags.trial ?? source.trial;
  const problem = source.problem(typeof chosen === 'number' ? chosen : source.trials && 0);
  const layout = { phases, elementStates, reflectedShares, transmitPhases, beamformers };
  const allocations = await withMat73(() =>
    inFile(allocationFile, () => openAllocations(readKept(allocationFile, 'either'), problem, layout)),
  );
  const allocationAt = (trial?: number): Allocation => inFile(allocationFile, () => allocations.at(trial));
  checkPlotFlags(flags);
  checkOutputs(plot, json ? STANDARD_STREAM : undefined);
  if (chosen === 'all' || (chosen === undefined && allocations.trials !== undefined)) {
    refusePlots(flags);
    const trials = source.trials ?? allocations.trials ?? 1;
    checkTrialCount(allocationFile, allocations.trials, trials);
    const scoreTrial = (trial: number): Scored =>
      score(source.problem(source.trials && trial), allocationAt(trial), flags);
    return reportAll(
      problem,
      Array.from({ length: trials }, (_, trial) => scoreTrial(trial)),
      json,
    );
  }
  const allocation = allocationAt(chosen);
  const evaluation = score(source.problem(chosen), allocation, flags);
  const { feasible, onDraws } = evaluation;
  await writeSolutionChart(flags, problem, allocation);
  const verdict = `${feasible ? 'feasible' : 'not feasible'}: ${describeValue(problem, evaluation)}`;
  if (json) writeOutput(STANDARD_STREAM, formatDocument('evaluation', evaluation));
  else
    print(
      [verdict, formatEvaluation(problem, evaluation), ...(onDraws ? [formatDrawScore(onDraws)] : [])].join(
        '\n\n',
      ),
    );
  if (!feasible) process.exitCode = EXIT.notFeasible;
}
