import { InputError } from '../input/error.js';
import { loadBytes } from '../io/load-bytes.js';
import { checkFirstDraws, type Draw, drawsOf, openDrawsAt } from './draws.js';
import type { Executor, StudyInputs } from './executor.js';
import { type CheckedStudy, readStudy } from './read-study.js';
import { readRunOptions } from './run-options.js';
import type { Capacity } from './runner/address-space.js';
import { runTrial } from './schemes.js';
import { resultOf } from './summary.js';
import { TrialTable } from './trial-table.js';
import type { MergeStudyOptions, RunStudyOptions, Study, StudyResult } from './types.js';
import { voidSweepError } from './void-sweep.js';

/** How long trials in the calling thread may follow one another before the event loop gets a turn. */
const SLICE_MS = 50;

/** What the command hears of a run. */
export interface RunListener {
  /** Every input has been read, and nothing written. */
  onInputsRead?(): void;
  /** The sweep changes nothing, but is let through because its folder is finished. */
  onVoidSweep?(fault: InputError): void;
  /** Workers are about to start. */
  onCapacity?(granted: Capacity, wanted: Capacity): void;
}

async function loadRunner(): Promise<typeof import('./runner/index.js')> {
  if (globalThis.process?.versions?.node) return import('./runner/index.js');
  throw new InputError('unsupported', '', 'worker threads and folders need Node; leave out workers and out');
}

function inThisThread(study: CheckedStudy, draw: Draw): Executor {
  let pauseAt = 0;
  return {
    lanes: 1,
    async run(task) {
      if (performance.now() >= pauseAt) {
        await new Promise((resume) => setTimeout(resume));
        pauseAt = performance.now() + SLICE_MS;
      }
      return runTrial(study, draw, task);
    },
  };
}

async function onWorkers(
  { study, files }: StudyInputs,
  draw: Draw,
  { workers, signal }: { workers: number; signal?: AbortSignal },
  listener: RunListener,
): Promise<Executor> {
  const runner = await loadRunner();
  const wanted = { workers, backend: study.solver.backend ?? 'simd' };
  const granted = await runner.fitToAddressSpace(wanted);
  listener.onCapacity?.(granted, wanted);
  const fitted = { ...study, solver: { ...study.solver, backend: granted.backend } };
  if (granted.workers === 0) return inThisThread(fitted, draw);
  return runner.startPool({ study: fitted, files }, granted.workers, signal);
}

/**
 * Runs every scheme on the same channel draws at each value of the swept parameter. A trial that throws is
 * recorded as `failed`, and the study goes on. On the same kernels, the result is the same however the work is
 * divided or resumed.
 *
 * @throws `InputError` before any trial if the study is at fault, if another option leaves the swept one without
 * effect, or if `out` holds a different study.
 */
export function runStudy(study: Study, options: RunStudyOptions = {}): Promise<StudyResult> {
  return runStudyWith({}, study, options);
}

export async function runStudyWith(
  listener: RunListener,
  study: Study,
  options: RunStudyOptions,
): Promise<StudyResult> {
  const { workers, out, shard, readFile, onProgress, signal } = readRunOptions(options);
  const files = new Map<string, Uint8Array>();
  const inputs = { study: readStudy(study), files };
  const drawAt = openDrawsAt(inputs.study, (name) => {
    const bytes = loadBytes(name, readFile);
    files.set(name, bytes);
    return bytes;
  });
  const draw = drawsOf(inputs.study, drawAt);
  checkFirstDraws(inputs.study, draw);
  // A finished folder opens whatever its sweep, so one that holds a study is judged once its trials are counted.
  const voidSweep = voidSweepError(inputs.study, drawAt);
  if (voidSweep && !(out && (await loadRunner()).readManifest(out))) throw voidSweep;
  listener.onInputsRead?.();
  signal?.throwIfAborted();

  const table = new TrialTable(inputs.study);
  const folder =
    out === undefined ? undefined : await (await loadRunner()).openFolder(out, inputs, table, shard);
  let [done, total] = [0, 0];
  for (const task of table.tasks(shard)) [done, total] = [done + Number(table.hasSucceeded(task)), total + 1];
  if (voidSweep && done < total) throw voidSweep;
  if (voidSweep) listener.onVoidSweep?.(voidSweep);
  onProgress?.({ done, total });

  const executor =
    workers && done < total
      ? await onWorkers(inputs, draw, { workers: Math.min(workers, total - done), signal }, listener)
      : inThisThread(inputs.study, draw);
  // The lanes share one iterator, and a lane that throws closes it for all.
  const tasks = table.tasks(shard);
  const runLane = async (): Promise<void> => {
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
    await Promise.all(Array.from({ length: executor.lanes }, runLane));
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
 * @throws `InputError` that names the missing shards, or the field in which the folders' studies differ.
 */
export async function mergeStudy(
  folders: string | readonly string[],
  options: MergeStudyOptions = {},
): Promise<StudyResult> {
  return (await loadRunner()).mergeFolders(folders, options);
}
