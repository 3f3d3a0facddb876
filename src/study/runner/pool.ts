import { allocating } from '../../input/memory.js';
import type { Executor, StudyInputs } from '../executor.js';
import { failure, type Outcome } from '../schemes.js';
import { WORKER_LIMITS } from './address-space.js';
import { plainStudy } from './manifest.js';

/** A copy that every worker can read without a copy of its own. */
function shared(bytes: Uint8Array): Uint8Array {
  const copy = new Uint8Array(allocating(() => new SharedArrayBuffer(bytes.length)));
  copy.set(bytes);
  return copy;
}

export async function startPool(
  { study, files }: StudyInputs,
  workers: number,
  signal?: AbortSignal,
): Promise<Executor> {
  const workerData: StudyInputs = {
    study: plainStudy(study),
    files: new Map([...files].map(([name, bytes]) => [name, shared(bytes)])),
  };
  // tinypool is ESM only, and the CommonJS build can reach it only this way.
  const { Tinypool } = await import('tinypool');
  const pool = new Tinypool({
    // The build puts worker.ts beside this file under this name.
    filename: new URL('./study-worker.js', import.meta.url).href,
    minThreads: workers,
    maxThreads: workers,
    // The caller's own flags, such as --input-type or --eval, would stop a worker from starting.
    execArgv: [],
    resourceLimits: WORKER_LIMITS,
    workerData,
  });
  // A worker that cannot start is no trial's fault, so it ends the run as an abort does.
  const ended = new AbortController();
  let closing: Promise<void> | undefined;
  const close = (reason?: unknown): Promise<void> => {
    ended.abort(reason);
    return (closing ??= pool.destroy());
  };
  signal?.addEventListener('abort', () => close(signal.reason), { signal: ended.signal });
  pool.on('error', close);
  return {
    // One task waits behind each that runs, so that no worker idles while a result is written.
    lanes: 2 * workers,
    async run(task) {
      ended.signal.throwIfAborted();
      try {
        return (await pool.run(task)) as Outcome[];
      } catch (error) {
        ended.signal.throwIfAborted();
        // The worker died, most likely out of memory. The pool starts another.
        return study.schemes.map(() => failure(error));
      }
    },
    close,
  };
}
