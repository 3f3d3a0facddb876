import { InputError } from '../input/error.js';
import { parseAllocation } from '../io/allocation-file.js';
import { encodeSolution } from '../io/encode.js';
import { inFile } from '../io/rewording.js';
import { serializeSolution } from '../io/solution-file.js';
import { evaluateChecked } from '../problem/evaluate.js';
import type { Solution } from '../problem/solution.js';
import type { Allocation, Problem } from '../problem/types.js';
import { solveInterruptibly } from '../solve/interruptible.js';
import type { SolveOptions } from '../solve/options.js';
import { backendThatFits, notePlainKernels } from './fallback.js';
import { STANDARD_STREAM, withoutUndefined } from './flags.js';
import { arrayFormatOf, readBytes, readProblemFile } from './inputs.js';
import { withObjective } from './objective.js';
import { checkChartName, checkJsonName, checkOutputs, protectInput, writeOutput } from './outputs.js';
import {
  describeAgreement,
  describeFailure,
  describeSizes,
  describeValue,
  formatEvaluation,
  iterationProgress,
} from './report.js';
import { drawScenario } from './scenario.js';
import {
  type ObjectiveFlags,
  refuseScenarioFlags,
  type ScenarioFlags,
  type SolverFlags,
  solverOptionsOf,
} from './shared-flags.js';
import { type Interruption, interruptibly } from './signals.js';
import { EXIT, formatDuration, note, print } from './terminal.js';

interface SolveFlags extends SolverFlags, ScenarioFlags, ObjectiveFlags {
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
    return withObjective(readProblemFile(file, flags.trial), flags);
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
    inFile(path, () => parseAllocation(readBytes(path, 'either'), problem));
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
export async function solveAloud(
  problem: Problem,
  options: SolveOptions,
  { signal, pause }: Interruption,
  quiet = false,
): Promise<{ solution: Solution; table: string }> {
  const backend = await backendThatFits(options.backend);
  if (!quiet) note(`Solving ${describeSizes(problem)}`);
  const onIteration = quiet ? undefined : iterationProgress(problem, options.method === 'irma');
  const began = performance.now();
  const solution = await solveInterruptibly(problem, { ...options, backend, onIteration }, signal, pause);
  const time = formatDuration(performance.now() - began);
  const { status, method, seed, stopReason, interrupted, violations } = solution;
  if (solution.backend === 'plain' && options.backend !== 'plain') notePlainKernels();
  if (interrupted) note('The solve was interrupted, so this is the best point so far.');
  const how = `method ${method}, seed ${seed}, ${interrupted ? 'interrupted after' : `${stopReason} in`} ${time}, backend ${solution.backend}`;
  const evaluation = { ...evaluateChecked(problem, solution), violations };
  const table = [
    formatEvaluation(problem, evaluation),
    describeFailure(solution),
    describeAgreement(solution, options.effort),
  ]
    .filter(Boolean)
    .join('\n\n');
  if (status !== 'feasible') process.exitCode = EXIT.notFeasible;
  return { solution, table: `${status}: ${describeValue(problem, evaluation)} (${how})\n\n${table}` };
}

function checkSolveOutputs({ out, plot, start, fixedPhases }: SolveFlags): void {
  checkChartName(plot);
  checkOutputs(out);
  // A solution may be refined in place, so only the chart is kept off these.
  if (start) protectInput(start);
  if (fixedPhases && fixedPhases !== 'random') protectInput(fixedPhases);
  checkOutputs(plot);
  if (out && !arrayFormatOf(out)) checkJsonName(out, 'a solution can be written as .json, .mat or .npz');
}

export async function solveCommand(file: string | undefined, flags: SolveFlags): Promise<void> {
  const { out, plot } = flags;
  const problem = problemOf(file, flags);
  const options = optionsOf(problem, flags);
  checkSolveOutputs(flags);
  await interruptibly(async (interruption) => {
    if (file === undefined) note("No problem file was given, so this is solving the paper's scenario.");
    const { solution, table } = await solveAloud(problem, options, interruption, flags.quiet);
    if (out) {
      const format = arrayFormatOf(out);
      writeOutput(out, format ? encodeSolution(solution, format) : serializeSolution(solution));
    }
    if (plot)
      writeOutput(plot, await (await import('../plot/solution-chart.js')).solutionChart(problem, solution));
    (out === STANDARD_STREAM ? note : print)(table);
  });
}
