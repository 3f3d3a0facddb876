import type { FileFields, Task } from '../draws.js';
import type { Executor, StudyInputs } from '../executor.js';
import { failure, type Outcome } from '../outcome.js';
import { plainStudy } from './manifest.js';
import { startPool } from './pool.js';

/** A task with its problem's fields, where those come from a file. Only the calling thread opens and inflates that. */
export interface TrialJob extends Task {
  readonly fields: object | undefined;
}

export async function trialsOnWorkers(
  { study, modules }: StudyInputs,
  fieldsOf: FileFields,
  workers: number,
  signal?: AbortSignal,
): Promise<Executor> {
  const workerData = { study: plainStudy(study), modules };
  const pool = await startPool<TrialJob, Outcome[]>('study-worker.js', { workers, workerData, signal });
  const failed = (error: unknown): Outcome[] => study.schemes.map(() => failure(error));
  return {
    // One task waits behind each that runs, so that no worker idles while a result is written.
    concurrency: 2 * workers,
    async run(task) {
      let fields;
      try {
        fields = fieldsOf(task.trial);
      } catch (error) {
        return failed(error);
      }
      return pool.run({ ...task, fields }, failed);
    },
    close: pool.close,
  };
}
