import { InputError } from '../input/error.js';
import { parseAllocation } from '../io/allocation-file.js';
import { encodeSolution } from '../io/encode.js';
import { inFile } from '../io/rewording.js';
import { serializeSolution } from '../io/solution-file.js';
import { evaluateChecked } from '../problem/evaluate.js';
import type { Solution } from '../problem/solution.js';
import type { Allocation, Problem } from '../problem/types.js';
import type { SolveOptions } from '../solve/options.js';
import { solveIrsUrllc } from '../solve/solve.js';
import {
  arrayFormatOf,
  checkChartName,
  checkOutputs,
  readBytes,
  readProblemFile,
  STANDARD_STREAM,
  writeOutput,
} from './files.js';
import { withoutUndefined } from './flags.js';
import { describeSizes, formatEvaluation, iterationProgress } from './report.js';
import { drawScenario } from './scenario.js';
import {
  refuseScenarioFlags,
  type ScenarioFlags,
  type SolverFlags,
  solverOptionsOf,
} from './shared-flags.js';
import { EXIT, formatDuration, formatNumber, note, print } from './terminal.js';

interface SolveFlags extends SolverFlags, ScenarioFlags {
  readonly out?: string;
  readonly plot?: string;
  readonly trial?: number;
  readonly quiet?: boolean;
  readonly timeLimitMs?: number;
  readonly start?: string;
  readonly fixedPhases?: string;
}

function problemOf(file: string | undefined, flags: SolveFlags): Problem {
  if (file !== undefined) {
    refuseScenarioFlags(flags);
    return readProblemFile(file, flags.trial);
  }
  if (flags.trial === undefined) return drawScenario(flags);
  throw new InputError(
    'invalid-value',
    '--trial',
    'needs a problem file; use --seed for another draw of the scenario',
  );
}

function optionsOf(problem: Problem, flags: SolveFlags): SolveOptions {
  const { seed, timeLimitMs, start, fixedPhases } = flags;
  const allocationIn = (path: string): Allocation =>
    inFile(path, () => parseAllocation(readBytes(path), problem));
  return {
    ...solverOptionsOf(flags),
    ...withoutUndefined({ seed, timeLimitMs }),
    ...(start && { start: allocationIn(start) }),
    ...(fixedPhases && {
      fixedPhases: fixedPhases === 'random' ? fixedPhases : allocationIn(fixedPhases).phases,
    }),
  };
}

/** Solves with progress on standard error, and returns the answer with the table that describes it. */
export function solveAloud(
  problem: Problem,
  options: SolveOptions,
  quiet = false,
): { solution: Solution; table: string } {
  if (!quiet) note(`Solving ${describeSizes(problem)}`);
  const onIteration = quiet ? undefined : iterationProgress(options.method === 'irma');
  const began = performance.now();
  const solution = solveIrsUrllc(problem, { ...options, onIteration });
  const time = formatDuration(performance.now() - began);
  const { status, objectiveBits, method, seed, stopReason, backend, violations } = solution;
  const how = `method ${method}, seed ${seed}, ${stopReason} in ${time}, backend ${backend}`;
  const table = formatEvaluation(problem, { ...evaluateChecked(problem, solution), violations });
  if (status !== 'feasible') process.exitCode = EXIT.notFeasible;
  return { solution, table: `${status}: ${formatNumber(objectiveBits)} bits (${how})\n\n${table}` };
}

export async function solveCommand(file: string | undefined, flags: SolveFlags): Promise<void> {
  const { out, plot } = flags;
  const problem = problemOf(file, flags);
  const options = optionsOf(problem, flags);
  checkChartName(plot);
  checkOutputs(out, plot);
  const { solution, table } = solveAloud(problem, options, flags.quiet);
  if (out) {
    const format = arrayFormatOf(out);
    writeOutput(out, format ? encodeSolution(solution, format) : serializeSolution(solution));
  }
  if (plot)
    writeOutput(plot, await (await import('../plot/solution-chart.js')).solutionChart(problem, solution));
  (out === STANDARD_STREAM ? note : print)(table);
}
