import { WORKER_OPTIONS } from '../../threads/address-space.js';

/** Worker threads that run one function. */
interface Pool<Job, Result> {
  /** `ifLost` gives the result of a job whose worker died, most likely out of memory. The pool starts another. */
  run(job: Job, ifLost: (error: unknown) => Result): Promise<Result>;
  close(): Promise<void>;
}

/** `file` is a worker that the build puts beside this file. Once `signal` is aborted, every job rejects with its reason. */
export async function startPool<Job, Result>(
  file: 'study-worker.js' | 'solve-worker.js',
  { workers, workerData, signal }: { workers: number; workerData?: unknown; signal?: AbortSignal },
): Promise<Pool<Job, Result>> {
  // tinypool is ESM only, and the CommonJS build can reach it only this way.
  const { Tinypool } = await import('tinypool');
  const pool = new Tinypool({
    filename: new URL(file, import.meta.url).href,
    minThreads: workers,
    maxThreads: workers,
    ...WORKER_OPTIONS,
    workerData,
  });
  // A worker that cannot start is no job's fault, so it ends the run as an abort does.
  const ended = new AbortController();
  let closing: Promise<void> | undefined;
  const close = (reason?: unknown): Promise<void> => {
    ended.abort(reason);
    return (closing ??= pool.destroy());
  };
  signal?.addEventListener('abort', () => close(signal.reason), { signal: ended.signal });
  pool.on('error', close);
  return {
    async run(job, ifLost) {
      ended.signal.throwIfAborted();
      try {
        return (await pool.run(job)) as Result;
      } catch (error) {
        ended.signal.throwIfAborted();
        return ifLost(error);
      }
    },
    close,
  };
}
