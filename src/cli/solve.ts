import { InputError } from '../input/error.js';
import { type ForEachTrial, openAllocations, openSurfaceSettings } from '../io/allocation-file.js';
import { withMat73 } from '../io/arrays/read-mat73.js';
import { encodeSolution, encodeTrials } from '../io/encode.js';
import { formatDocument } from '../io/json.js';
import type { ProblemSource } from '../io/problem-file.js';
import { readNumber } from '../input/fields.js';
import { inFile } from '../input/rewording.js';
import { serializeSolution } from '../io/solution-file.js';
import { evaluateChecked } from '../problem/evaluate.js';
import type { Solution } from '../problem/solution.js';
import type { Problem } from '../problem/types.js';
import { solveInterruptibly } from '../solve/interruptible.js';
import type { SolveOptions } from '../solve/options.js';
import { WORKER_COUNT } from '../solve/workers.js';
import { checkPlotFlags, refusePlots, writeChart, writeSolutionChart } from './chart-file.js';
import { backendThatFits, notePlainKernels } from './fallback.js';
import { STANDARD_STREAM, withoutUndefined } from './flags.js';
import { arrayFormatOf, checkTrialCount, openProblemFile, readBytes } from './inputs.js';
import { optimisingLate } from './late-optimising.js';
import { checkJsonName, checkOutputs, protectInput, writeOutput } from './outputs.js';
import {
  describeAgreement,
  describeFailure,
  describeSizes,
  describeValue,
  formatEvaluation,
  iterationProgress,
} from './report.js';
import { drawScenario, scenarioOf } from './scenario.js';
import {
  type PlotFlags,
  type ProblemFlags,
  refuseScenarioFlags,
  type ScenarioFlags,
  type SolverFlags,
  solverOptionsOf,
} from './shared-flags.js';
import { type Interruption, interruptibly } from './signals.js';
import type { SolveJob } from './solve-worker.js';
import { EXIT, formatDuration, note, print } from './terminal.js';

interface SolveFlags extends SolverFlags, ScenarioFlags, ProblemFlags, PlotFlags {
  readonly out?: string;
  readonly trial?: number | 'all';
  readonly workers?: number;
  readonly quiet?: boolean;
  readonly timeLimitMs?: number;
  readonly start?: string;
  readonly fixedPhases?: string;
}

async function sourceOf(file: string | undefined, flags: SolveFlags): Promise<ProblemSource> {
  if (file !== undefined) {
    refuseScenarioFlags(flags);
    if (!flags.map) return openProblemFile(file, flags);
    throw new InputError(
      'unsupported',
      '--map',
      "needs the scenario's geometry, which a problem file lacks; leave one of them out",
    );
  }
  if (flags.trial === undefined) return { problem: () => drawScenario(flags) };
  throw new InputError(
    'invalid-value',
    '--trial',
    'needs a problem file; use --seed for another draw of the scenario',
  );
}

/** The options for each trial. With a count of `trials`, any file that has a trial axis must have that many. */
async function optionsOf(
  problem: Problem,
  flags: SolveFlags,
  trials?: number,
): Promise<(trial?: number) => SolveOptions> {
  const { seed, timeLimitMs, start, fixedPhases } = flags;
  const open = async <T>(
    path: string,
    read: (bytes: Uint8Array, problem: Problem) => ForEachTrial<T>,
  ): Promise<(trial?: number) => T> => {
    const held = await withMat73(() => inFile(path, () => read(readBytes(path, 'either'), problem)));
    if (trials !== undefined) checkTrialCount(path, held.trials, trials);
    return (trial) => inFile(path, () => held.at(trial));
  };
  const startAt = start && (await open(start, openAllocations));
  const heldAt = fixedPhases && fixedPhases !== 'random' && (await open(fixedPhases, openSurfaceSettings));
  return (trial) => ({
    ...solverOptionsOf(flags),
    ...withoutUndefined({ seed, timeLimitMs }),
    ...(startAt && { start: startAt(trial) }),
    ...(fixedPhases && { fixedPhases: heldAt ? heldAt(trial) : 'random' }),
  });
}

/** Solves with progress on standard error, and returns the answer with the table that describes it. */
export async function solveWithProgress(
  problem: Problem,
  options: SolveOptions,
  { signal, pause }: Interruption,
  { quiet, workers }: Pick<SolveFlags, 'quiet' | 'workers'>,
): Promise<{ solution: Solution; table: string }> {
  const backend = await backendThatFits(options.backend);
  if (!quiet) note(`Solving ${describeSizes(problem)}`);
  const onIteration = quiet ? undefined : iterationProgress(problem, options.method === 'irma');
  const began = performance.now();
  const wanted = readNumber(workers ?? 1, 'options.workers', WORKER_COUNT);
  // Plain kernels that were not asked for run on one thread, and the note below says why.
  const threads = backend === (options.backend ?? 'simd') ? wanted : 1;
  const solve = (): Promise<Solution> =>
    solveInterruptibly(problem, { ...options, backend, onIteration }, signal, pause, threads);
  const solution = await (threads > 1 ? solve() : optimisingLate(solve));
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

function checkSolveOutputs(flags: SolveFlags): void {
  const { out, plot, map, start, fixedPhases } = flags;
  checkPlotFlags(flags);
  checkOutputs(out);
  // A solution may be refined in place, so only the chart is kept off these.
  if (start) protectInput(start);
  if (fixedPhases && fixedPhases !== 'random') protectInput(fixedPhases);
  checkOutputs(plot, map);
  if (out && !arrayFormatOf(out)) checkJsonName(out, 'a solution can be written as .json, .mat or .npz');
}

async function solveAllTrials(source: ProblemSource, flags: SolveFlags): Promise<void> {
  const { out, workers, quiet } = flags;
  refusePlots(flags);
  const problem = source.problem(0);
  const { trials = 1 } = source;
  const optionsAt = await optionsOf(problem, flags, trials);
  checkSolveOutputs(flags);
  const [{ solveBatch }, { reportTrials }] = await Promise.all([
    import('./batch.js'),
    import('./batch-report.js'),
  ]);
  await interruptibly(async (interruption) => {
    if (!quiet) note(`Solving ${trials} trials of ${describeSizes(problem)}`);
    const job = (trial: number): SolveJob => ({ problem: source.problem(trial), options: optionsAt(trial) });
    const solutions = await solveBatch({ trials, job, workers, quiet }, interruption);
    if (interruption.signal.aborted)
      note('The solves were interrupted, so the trials that had not ended are marked not-run.');
    if (out) {
      const format = arrayFormatOf(out);
      writeOutput(out, format ? encodeTrials(solutions, format) : formatDocument('solutions', { solutions }));
    }
    (out === STANDARD_STREAM ? note : print)(reportTrials(problem, solutions));
  });
}

export async function solveCommand(file: string | undefined, flags: SolveFlags): Promise<void> {
  const { out, map, style } = flags;
  const source = await sourceOf(file, flags);
  if (flags.trial === 'all') return solveAllTrials(source, flags);
  const problem = source.problem(flags.trial);
  const options = (await optionsOf(problem, flags))(flags.trial ?? source.trial);
  checkSolveOutputs(flags);
  await interruptibly(async (interruption) => {
    if (file === undefined) note("No problem file was given, so this is solving the paper's scenario.");
    const { solution, table } = await solveWithProgress(problem, options, interruption, flags);
    if (out) {
      const format = arrayFormatOf(out);
      writeOutput(out, format ? encodeSolution(solution, format) : serializeSolution(solution));
    }
    await writeSolutionChart(flags, problem, solution);
    if (map) {
      const { surfaceMapChart } = await import('../plot/map-chart.js');
      await writeChart(map, await surfaceMapChart(scenarioOf(flags), solution, { style }));
    }
    (out === STANDARD_STREAM ? note : print)(table);
  });
}
