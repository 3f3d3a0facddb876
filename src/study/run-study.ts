import { InputError } from '../input/error.js';
import { loadBytes } from '../io/load-bytes.js';
import { checkFirstDraws, type Draw, openDraws, type Task } from './draws.js';
import { type CheckedStudy, readStudy } from './read-study.js';
import { readRunOptions } from './run-options.js';
import { type Outcome, runTrial } from './schemes.js';
import { resultOf } from './summary.js';
import { TrialTable } from './trial-table.js';
import type { MergeStudyOptions, RunStudyOptions, Study, StudyResult } from './types.js';

/** How long trials in the calling thread may follow one another before the event loop gets a turn. */
const SLICE_MS = 50;

/** Where trials run. */
export interface Executor {
  /** How many tasks to keep in hand. */
  readonly lanes: number;
  run(task: Task): Promise<Outcome[]>;
  close?(): Promise<void>;
}

/** A study with the bytes of every file that it names. */
export interface StudyInputs {
  readonly study: CheckedStudy;
  readonly files: ReadonlyMap<string, Uint8Array>;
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

/**
 * Runs every scheme on the same channel draws at each value of the swept parameter. A trial that throws is
 * recorded as `failed`, and the study goes on. The result is the same however the work is divided or resumed.
 *
 * @throws `InputError` before any trial if the study is at fault, or if `out` holds a different one.
 */
export async function runStudy(study: Study, options: RunStudyOptions = {}): Promise<StudyResult> {
  const { workers, out, shard, readFile, onProgress, signal } = readRunOptions(options);
  const files = new Map<string, Uint8Array>();
  const inputs = { study: readStudy(study), files };
  const draw = openDraws(inputs.study, (name) => {
    const bytes = loadBytes(name, readFile);
    files.set(name, bytes);
    return bytes;
  });
  checkFirstDraws(inputs.study, draw);
  signal?.throwIfAborted();

  const table = new TrialTable(inputs.study);
  const folder =
    out === undefined ? undefined : await (await loadRunner()).openFolder(out, inputs, table, shard);
  let [done, total] = [0, 0];
  for (const task of table.tasks(shard)) [done, total] = [done + Number(table.hasSucceeded(task)), total + 1];
  onProgress?.({ done, total });

  const executor =
    workers && done < total
      ? await (await loadRunner()).startPool(inputs, Math.min(workers, total - done), signal)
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
