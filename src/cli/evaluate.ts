import { type AllocationLayout, parseAllocation } from '../io/allocation-file.js';
import { formatDocument } from '../io/json.js';
import { inFile } from '../io/rewording.js';
import { evaluateChecked } from '../problem/evaluate.js';
import { STANDARD_STREAM } from './flags.js';
import { readKept, readProblemFile } from './inputs.js';
import { withObjective } from './objective.js';
import { checkChartName, checkOutputs, writeOutput } from './outputs.js';
import { describeValue, formatEvaluation } from './report.js';
import type { ObjectiveFlags } from './shared-flags.js';
import { EXIT, print } from './terminal.js';

interface EvaluateFlags extends AllocationLayout, ObjectiveFlags {
  readonly json?: boolean;
  readonly plot?: string;
  readonly trial?: number;
}

export async function evaluateCommand(
  problemFile: string,
  allocationFile: string,
  flags: EvaluateFlags,
): Promise<void> {
  const { phases, beamformers, json, plot, trial } = flags;
  const problem = withObjective(readProblemFile(problemFile, trial), flags);
  const allocation = inFile(allocationFile, () =>
    parseAllocation(readKept(allocationFile, 'either'), problem, { phases, beamformers }),
  );
  checkChartName(plot);
  checkOutputs(plot, json ? STANDARD_STREAM : undefined);
  const evaluation = evaluateChecked(problem, allocation);
  if (plot)
    writeOutput(plot, await (await import('../plot/solution-chart.js')).solutionChart(problem, allocation));
  const verdict = `${evaluation.feasible ? 'feasible' : 'not feasible'}: ${describeValue(problem, evaluation)}`;
  if (json) writeOutput(STANDARD_STREAM, formatDocument('evaluation', evaluation));
  else print(`${verdict}\n\n${formatEvaluation(problem, evaluation)}`);
  if (!evaluation.feasible) process.exitCode = EXIT.notFeasible;
}
