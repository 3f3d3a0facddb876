import { dirname, join } from 'node:path';
import { InputError } from '../input/error.js';
import { inFile } from '../input/rewording.js';
import { sweepChart } from '../plot/sweep-chart.js';
import { parseStudy } from '../study/read-study.js';
import { mergeStudy, type RunListener, runStudyWith } from '../study/run-study.js';
import { listJournals } from '../study/runner/journal.js';
import { journalFolder, manifestPath, RESULT_FILES } from '../study/runner/manifest.js';
import type { MergeStudyOptions, RunStudyOptions, GeneralStudy, GeneralStudyResult } from '../study/types.js';
import { defaultWorkers, noteFewerWorkers, notePlainKernels } from './fallback.js';
import { withoutUndefined } from './flags.js';
import { hardwareOf } from './hardware.js';
import { readBeside, readKept } from './inputs.js';
import { objectiveOf } from './objective.js';
import { claimFile, protectInput, refuseTaken, writeOutput } from './outputs.js';
import { solverOptionsOf, type StudyFlags } from './shared-flags.js';
import { interruptibly } from './signals.js';
import { studyProgress } from './study-progress.js';
import { formatSummary, reportCaveats } from './study-report.js';
import { note, print } from './terminal.js';

function journalFiles(folder: string): string[] {
  return [manifestPath(folder), ...listJournals(folder).map((name) => join(journalFolder(folder), name))];
}

export const protectJournal = (folder: string): void => journalFiles(folder).forEach(protectInput);

/** Refuses a folder in which a file that the study writes is, under any name, one that it reads. */
function checkStudyOutputs(out: string, merged: readonly string[] = []): void {
  journalFiles(out).forEach(refuseTaken);
  [out, ...merged].forEach(protectJournal);
  for (const name of Object.values(RESULT_FILES)) claimFile(join(out, name));
}

async function reportResult(
  result: GeneralStudyResult,
  folder: string,
  style?: StudyFlags['style'],
): Promise<void> {
  writeOutput(join(folder, RESULT_FILES.chart), await sweepChart(result, { style }));
  print(formatSummary(result));
  note(`Wrote ${Object.values(RESULT_FILES).join(', ')} in ${folder}`);
}

/** Runs with notes on standard error, and gives `undefined` if the signal stops it. */
async function runWithNotes(
  study: GeneralStudy,
  options: RunStudyOptions & { out: string },
): Promise<GeneralStudyResult | undefined> {
  let expectsSimd = false;
  const listener: RunListener = {
    onInputsRead(modulePaths) {
      modulePaths.forEach(protectInput);
      checkStudyOutputs(options.out);
    },
    onVoidSweep: ({ message }) => note(`warning: ${message}`),
    onCapacity({ workers, backend }, wanted) {
      if (backend !== wanted.backend) notePlainKernels();
      expectsSimd = backend === 'simd';
      if (workers < wanted.workers) noteFewerWorkers(workers, wanted.workers, backend === 'simd');
    },
  };
  try {
    const result = await runStudyWith(listener, study, options);
    // A worker can also find by itself that it has no WebAssembly.
    if (expectsSimd && result.backend === 'plain') notePlainKernels();
    return result;
  } catch (error) {
    if (!options.signal?.aborted || error instanceof InputError) throw error;
    note(`Stopped. The finished trials are kept in ${options.out}; run the same command to resume.`);
    return undefined;
  }
}

/** Runs a study as changed by the flags. */
export async function studyCommand(
  study: GeneralStudy,
  flags: StudyFlags,
  files: Pick<RunStudyOptions, 'readFile' | 'moduleFolder'> = {},
): Promise<void> {
  const { out, trials, errorDraws, seed, shard, workers = defaultWorkers(), quiet } = flags;
  const objective = objectiveOf(flags, study.objective ?? study.scenario?.objective);
  const overrides = { ...(objective && { objective }), ...hardwareOf(flags) };
  if (study.problem && flags.channelError === 'none') {
    const mend = 'remove it from the problem file, or add a scheme with "problem": { "channelError": null }';
    throw new InputError(
      'unsupported',
      '--channel-error',
      `cannot take the error out of a study's problem file; ${mend}`,
    );
  }
  const replaced = Object.fromEntries(Object.keys(overrides).map((name) => [name, undefined]));
  const changed = {
    ...study,
    scenario: study.scenario && { ...study.scenario, ...replaced },
    ...overrides,
    ...withoutUndefined({ trials, errorDraws, seed }),
    solver: { ...study.solver, ...solverOptionsOf(flags) },
  };
  const onProgress = quiet ? undefined : studyProgress();
  const result = await interruptibly(({ signal }) =>
    runWithNotes(changed, { out, shard, workers, ...files, onProgress, signal }),
  );
  if (!result) return;
  if (!shard || shard.count === 1) await reportResult(result, out, flags.style);
  else note(`Shard ${shard.index}/${shard.count} is done. Once all are, run: irs-urllc merge ${out}`);
  reportCaveats(result);
}

export function sweepCommand(file: string, flags: StudyFlags): Promise<void> {
  const study = inFile(file, () => parseStudy(readKept(file, 'json')));
  return studyCommand(study, flags, {
    readFile: (name) => readBeside(file, name, name === study.problem ? 'json' : 'arrays'),
    moduleFolder: dirname(file),
  });
}

export async function mergeCommand(folders: string[], flags: MergeStudyOptions): Promise<void> {
  const out = flags.out ?? folders[0];
  checkStudyOutputs(out, folders);
  const result = await mergeStudy(folders, flags);
  await reportResult(result, out);
  reportCaveats(result);
}
