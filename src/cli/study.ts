import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../input/error.js';
import { inFile } from '../io/rewording.js';
import { sweepChart } from '../plot/sweep-chart.js';
import { parseStudy } from '../study/read-study.js';
import { mergeStudy, runStudy } from '../study/run-study.js';
import { RESULT_FILES } from '../study/runner/manifest.js';
import type { MergeStudyOptions, RunStudyOptions, Study, StudyResult } from '../study/types.js';
import { readerBeside, readKept, writeOutput } from './files.js';
import { withoutUndefined } from './flags.js';
import { solverOptionsOf, type StudyFlags } from './shared-flags.js';
import { studyProgress } from './study-progress.js';
import { EXIT, formatNumber, formatTable, note, print } from './terminal.js';

/** Slurm does not always hide the cores that a job was not given. */
function defaultWorkers(): number {
  return Math.min(availableParallelism(), Number(process.env.SLURM_CPUS_PER_TASK) || Infinity);
}

function formatSummary({ parameter, summary }: StudyResult): string {
  const cell = (value: number | undefined): string => (value === undefined ? '-' : formatNumber(value));
  return formatTable(
    [
      [parameter, 'scheme', 'meanBits', 'ci95Bits', 'feasibleFraction', 'trials'],
      ...summary.map(({ x, scheme, meanBits, ci95Bits, feasibleFraction, trials }) => [
        cell(x),
        scheme,
        ...[meanBits, ci95Bits, feasibleFraction, trials].map(cell),
      ]),
    ],
    2,
  );
}

function reportFailures(result: StudyResult): void {
  if (result.failures === 0) return;
  for (const { x, trial, scheme, error } of result.rows()) {
    if (error === undefined) continue;
    const first = `the first is ${scheme} at ${result.parameter} = ${x}, trial ${trial}: ${error}`;
    note(`warning: ${result.failures} of the results failed and are left out of the means; ${first}`);
    break;
  }
  if (result.summary.every(({ trials }) => trials === 0)) process.exitCode = EXIT.badInput;
}

async function present(result: StudyResult, folder: string): Promise<void> {
  writeOutput(join(folder, RESULT_FILES.chart), await sweepChart(result));
  print(formatSummary(result));
  note(`Wrote ${Object.values(RESULT_FILES).join(', ')} in ${folder}`);
}

/** Runs until done, or gives `undefined` after Ctrl-C or a scheduler's SIGTERM. */
async function runInterruptibly(study: Study, options: RunStudyOptions): Promise<StudyResult | undefined> {
  const controller = new AbortController();
  const stop = (signal: 'SIGINT' | 'SIGTERM'): void => {
    process.exitCode = EXIT[signal];
    controller.abort();
  };
  process.once('SIGINT', stop).once('SIGTERM', stop);
  try {
    return await runStudy(study, { ...options, signal: controller.signal });
  } catch (error) {
    if (!controller.signal.aborted || error instanceof InputError) throw error;
    note(`Stopped. The finished trials are kept in ${options.out}; run the same command to resume.`);
    return undefined;
  } finally {
    process.off('SIGINT', stop).off('SIGTERM', stop);
  }
}

/** Runs a study as changed by the flags. */
export async function studyCommand(
  study: Study,
  flags: StudyFlags,
  readFile?: RunStudyOptions['readFile'],
): Promise<void> {
  const { out, trials, seed, shard, workers = defaultWorkers(), quiet } = flags;
  const result = await runInterruptibly(
    {
      ...study,
      ...withoutUndefined({ trials, seed }),
      solver: { ...study.solver, ...solverOptionsOf(flags) },
    },
    { out, shard, workers, readFile, onProgress: quiet ? undefined : studyProgress() },
  );
  if (!result) return;
  if (!shard || shard.count === 1) await present(result, out);
  else note(`Shard ${shard.index}/${shard.count} is done. Once all are, run: irs-urllc merge ${out}`);
  reportFailures(result);
}

export function sweepCommand(file: string, flags: StudyFlags): Promise<void> {
  return studyCommand(
    inFile(file, () => parseStudy(readKept(file))),
    flags,
    readerBeside(file),
  );
}

export async function mergeCommand(folders: string[], flags: MergeStudyOptions): Promise<void> {
  const result = await mergeStudy(folders, flags);
  await present(result, flags.out ?? folders[0]);
  reportFailures(result);
}
