// The threads among which one solve shares its kernels' work. This is loaded only when they are asked for.
import { Worker } from 'node:worker_threads';
import type { Workers } from '../problem/search.js';
import { fitToAddressSpace, WORKER_OPTIONS } from './address-space.js';

function start(workerData: unknown): () => void {
  const worker = new Worker(new URL('kernel-worker.js', import.meta.url), {
    workerData,
    ...WORKER_OPTIONS,
  });
  worker.on('error', ({ message }) =>
    process.emitWarning(`irs-urllc lost a worker thread, and the others take its share: ${message}`),
  );
  return () => void worker.terminate();
}

/** As many of `count` threads as the address space holds, and at least the calling one. */
export async function workersThatFit(count: number): Promise<Workers> {
  const { workers, backend } = await fitToAddressSpace({ workers: count, backend: 'simd' });
  return { count: backend === 'simd' ? workers : 1, start };
}
