import { InputError } from '../input/error.js';
import { withMat73 } from '../io/arrays/read-mat73.js';
import { loadBytes } from '../io/load-bytes.js';
import { loadCode, modulesOf } from './code.js';
import { type DrawAt, drawsOf, type FileFields, openDrawsAt, openFileFields } from './draws.js';
import type { Executor, StudyInputs } from './executor.js';
import { type CheckedStudy, readStudy } from './read-study.js';
import { readRunOptions } from './run-options.js';
import type { Capacity } from '../threads/address-space.js';
import { resultOf } from './summary.js';
import { TrialTable } from './trial-table.js';
import { checkFirstDraws, type PreparedStudy, runTrial } from './trial.js';
import type {
  GeneralStudy,
  GeneralStudyResult,
  MergeStudyOptions,
  RunStudyOptions,
  Study,
  StudyResult,
} from './types.js';
import { voidSweepError } from './void-sweep.js';

/** How long trials in the calling thread may follow one another before the event loop gets a turn. */
const SLICE_MS = 50;

/** What the command hears of a run. */
export interface RunListener {
  /** Every input has been read, these modules too, and nothing written. */
  onInputsRead?(modulePaths: string[]): void;
  /** The sweep changes nothing, but is let through because its folder is finished. */
  onVoidSweep?(fault: InputError): void;
  /** Workers are about to start. */
  onCapacity?(granted: Capacity, wanted: Capacity): void;
}

async function loadRunner(): Promise<typeof import('./runner/index.js')> {
  if (globalThis.process?.versions?.node) return import('./runner/index.js');
  throw new InputError(
    'unsupported',
    '',
    'worker threads, folders and modules need Node; leave out workers and out, and give functions themselves',
  );
}

function inThisThread(prepared: PreparedStudy): Executor {
  let pauseAt = 0;
  return {
    concurrency: 1,
    async run(task) {
      if (performance.now() >= pauseAt) {
        await new Promise((resume) => setTimeout(resume));
        pauseAt = performance.now() + SLICE_MS;
      }
      return runTrial(prepared, task);
    },
  };
}

async function onWorkers(
  inputs: StudyInputs,
  prepared: PreparedStudy & { fieldsOf: FileFields },
  { workers, signal }: { workers: number; signal?: AbortSignal },
  listener: RunListener,
): Promise<Executor> {
  const { study } = inputs;
  const runner = await loadRunner();
  const wanted = { workers, backend: study.solver.backend ?? 'simd' };
  const granted = await runner.fitToAddressSpace(wanted);
  listener.onCapacity?.(granted, wanted);
  const { backend } = granted;
  if (granted.workers > 0)
    return runner.trialsOnWorkers(
      { ...inputs, study: { ...study, solver: { ...study.solver, backend } } },
      prepared.fieldsOf,
      granted.workers,
      signal,
    );
  const draw: PreparedStudy['draw'] = (task, changes) => {
    const { problem, solver } = prepared.draw(task, changes);
    return { problem, solver: { ...solver, backend } };
  };
  return inThisThread({ ...prepared, draw });
}

/**
 * Runs every scheme on the same channel draws at each value of the swept parameter. A trial that throws is
 * recorded as `failed`, and the study goes on. On the same kernels, the result is the same however the work is
 * divided or resumed.
 *
 * @throws `InputError` before any trial if the study is at fault, if another option leaves the swept one without
 * effect, or if `out` holds a different study. One with fewer trials or values is extended.
 */
export function runStudy(study: Study, options?: RunStudyOptions): Promise<StudyResult>;
/** The same for a study that sweeps any values or none, or has schemes of your own. */
export function runStudy(study: GeneralStudy, options?: RunStudyOptions): Promise<GeneralStudyResult>;
export function runStudy(study: GeneralStudy, options: RunStudyOptions = {}): Promise<GeneralStudyResult> {
  return runStudyWith({}, study, options);
}

export async function runStudyWith(
  listener: RunListener,
  given: GeneralStudy,
  options: RunStudyOptions,
): Promise<GeneralStudyResult> {
  const { workers, out, shard, readFile, moduleFolder, onProgress, signal } = readRunOptions(options);
  const files = new Map<string, Uint8Array>();
  const study = readStudy(given);
  const modules =
    modulesOf(study).length > 0 ? (await loadRunner()).locateModules(study, moduleFolder) : new Map();
  const inputs: StudyInputs = { study, files, modules };
  const code = await loadCode(inputs);
  const readInput = (name: string): Uint8Array => {
    const bytes = loadBytes(name, readFile);
    files.set(name, bytes);
    return bytes;
  };
  const fieldsOf = await withMat73(() => openFileFields(study, readInput));
  const drawsFor = (one: CheckedStudy): DrawAt => openDrawsAt(one, fieldsOf, code.channels);
  const drawAt = drawsFor(study);
  const prepared = { study, draw: drawsOf(study, drawAt), code, fieldsOf };
  checkFirstDraws(prepared);
  // A finished folder opens whatever its sweep, so one that holds a study is judged once its trials are counted.
  const voidSweep = voidSweepError(study, drawAt, drawsFor);
  if (voidSweep && !(out && (await loadRunner()).readManifest(out))) throw voidSweep;
  listener.onInputsRead?.([...modules.values()].map(({ path }) => path));
  signal?.throwIfAborted();

  const table = new TrialTable(study);
  const manifest = out && (await (await loadRunner()).loadFolder(out, inputs, table));
  let [done, total] = [0, 0];
  for (const task of table.tasks(shard)) [done, total] = [done + Number(table.hasSucceeded(task)), total + 1];
  if (voidSweep && done < total) throw voidSweep;
  const folder = manifest ? (await loadRunner()).openFolder(out, manifest, shard) : undefined;
  if (voidSweep) listener.onVoidSweep?.(voidSweep);
  onProgress?.({ done, total });

  const executor =
    workers && done < total
      ? await onWorkers(inputs, prepared, { workers: Math.min(workers, total - done), signal }, listener)
      : inThisThread(prepared);
  // The loops share one iterator, and a loop that throws closes it for all.
  const tasks = table.tasks(shard);
  const runTrials = async (): Promise<void> => {
    for (const task of tasks) {
      if (table.hasSucceeded(task)) continue;
      signal?.throwIfAborted();
      const outcomes = await executor.run(task);
      folder?.keep(task, outcomes);
      table.add(task, outcomes);
      onProgress?.({ done: ++done, total });
    }
  };
  try {
    await Promise.all(Array.from({ length: executor.concurrency }, runTrials));
  } finally {
    await executor.close?.();
  }

  const result = resultOf(table);
  if (!shard || shard.count === 1) folder?.finish(result);
  return result;
}

/**
 * Joins the shards kept in one or more folders, counting no trial twice, and writes the CSV files. It needs Node.
 *
 * @typeParam Result - `GeneralStudyResult`, if the study was a `GeneralStudy`.
 * @throws `InputError` that names the missing shards, or the field in which the folders' studies differ.
 */
export async function mergeStudy<Result extends GeneralStudyResult = StudyResult>(
  folders: string | readonly string[],
  options: MergeStudyOptions = {},
): Promise<Result> {
  return (await loadRunner()).mergeFolders(folders, options) as Promise<Result>;
}
