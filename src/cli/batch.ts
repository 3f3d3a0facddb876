// One solve for each trial, on worker threads.
import { readNumber } from '../input/fields.js';
import type { Unsolved } from '../io/encode.js';
import { checkFileSize, FILE_LIMITS } from '../io/limits.js';
import type { Solution } from '../problem/solution.js';
import { solveInterruptibly } from '../solve/interruptible.js';
import { METHODS } from '../solve/methods.js';
import { readPlan } from '../solve/options.js';
import { failure } from '../study/outcome.js';
import { WORKER_COUNT } from '../solve/workers.js';
import { fitToAddressSpace } from '../threads/address-space.js';
import { startPool } from '../study/runner/pool.js';
import { defaultWorkers, noteFewerWorkers, notePlainKernels } from './fallback.js';
import type { Interruption } from './signals.js';
import type { SolveJob } from './solve-worker.js';
import { studyProgress } from './study-progress.js';

type TrialResult = Solution | Unsolved;

interface Batch {
  readonly trials: number;
  job(trial: number): SolveJob;
  readonly workers?: number;
  readonly quiet?: boolean;
}

const failed = (error: unknown): Unsolved => ({ status: 'failed', error: failure(error).error });

/** Refuses now what would fail in every trial, or could not be written. */
function checkFirstJob({ problem, options }: SolveJob, trials: number): void {
  const { method, context, settings } = readPlan(problem, options);
  METHODS[method].start(problem, context, settings);
  const { stations, users, subcarriers, antennas } = problem.dimensions;
  const bytes = 16 * trials * stations * users * subcarriers * antennas;
  checkFileSize(bytes, FILE_LIMITS.arrayBytes, 'the array of all the beams');
}

/** Each trial's solution, which is what that trial alone would give. After an interruption the rest are `not-run`. */
export async function solveBatch(batch: Batch, { signal, pause }: Interruption): Promise<TrialResult[]> {
  const { trials, job, quiet } = batch;
  const first = job(0);
  checkFirstJob(first, trials);
  const wanted = {
    workers: Math.min(trials, readNumber(batch.workers ?? defaultWorkers(), 'options.workers', WORKER_COUNT)),
    backend: first.options.backend ?? 'simd',
  };
  const { workers, backend } = await fitToAddressSpace(wanted);
  if (backend !== wanted.backend) notePlainKernels();
  if (workers < wanted.workers) noteFewerWorkers(workers, wanted.workers, backend === 'simd');
  const pool =
    workers > 1 ? await startPool<SolveJob, TrialResult>('solve-worker.js', { workers, signal }) : undefined;
  const solve = async (trial: number): Promise<TrialResult> => {
    const { problem, options: given } = job(trial);
    const options = { ...given, backend };
    return pool
      ? pool.run({ problem, options }, failed)
      : solveInterruptibly(problem, options, signal, pause);
  };

  const results = new Array<TrialResult>(trials).fill({ status: 'not-run' });
  const onProgress = quiet ? undefined : studyProgress();
  let [next, done] = [0, 0];
  onProgress?.({ done, total: trials });
  const runTrials = async (): Promise<void> => {
    while (next < trials && !signal.aborted) {
      const trial = next++;
      const result = await solve(trial).catch(failed);
      if (signal.aborted && result.status === 'failed') return;
      results[trial] = result;
      onProgress?.({ done: ++done, total: trials });
    }
  };
  try {
    await Promise.all(Array.from({ length: pool ? 2 * workers : 1 }, runTrials));
  } finally {
    await pool?.close();
  }
  return results;
}
