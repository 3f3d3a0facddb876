// Clusters often limit a process's address space (ulimit -v). V8 ends the whole process if it cannot get more for
// a thread or a heap, so what fits is worked out beforehand.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import { type Backend, MEMORY_PAGES } from '../linalg/workspace.js';

const MIB = 2 ** 20;
/** A worker's stack, code and allocator take about 140 MiB. The rest is for its heap and arrays. */
const WORKER_BYTES = 384 * MIB;
/** What the calling thread and Node's helper threads may still take. */
const SPARE_BYTES = 512 * MIB;

const WORKER_LIMITS = {
  // Large arrays lie outside the heap. Under its default limits V8 lets garbage swell each worker by some 50 MB.
  maxYoungGenerationSizeMb: 6,
  maxOldGenerationSizeMb: 1024,
  // By default each worker reserves up to 512 MiB for compiled code, and fills a few.
  codeRangeSizeMb: 64,
};

/** How every worker is started. The caller's own flags, such as --input-type or --eval, would stop it from starting. */
export const WORKER_OPTIONS = { execArgv: [], resourceLimits: WORKER_LIMITS };

/** How a study's trials run. */
export interface Capacity {
  /** 0 if they run in the calling thread. */
  readonly workers: number;
  readonly backend: Backend;
}

function numberIn(file: string, pattern: RegExp): number {
  try {
    return Number(pattern.exec(readFileSync(file, 'utf8'))?.[1]);
  } catch {
    return NaN;
  }
}

/** In bytes. It is infinite where there is no limit, or no /proc to tell of one. */
export function addressSpaceLimit(): number {
  return numberIn('/proc/self/limits', /^Max address space +(\d+)/m) || Infinity;
}

const addressSpaceUsed = (): number => 1024 * numberIn('/proc/self/status', /^VmSize:\s*(\d+)/m);

const RESERVE_WHEN_ASKED = `
  const { parentPort } = require('node:worker_threads');
  parentPort.on('message', (pages) => {
    globalThis.memory = pages && new WebAssembly.Memory(pages);
    parentPort.postMessage(0);
  });`;

/**
 * What one WebAssembly memory reserves, from 2 to 10 GiB by Node's version and flags, or infinity if that fails. It
 * is measured in a thread, since only a thread's end is sure to give it back.
 */
async function reservationBytes(): Promise<number> {
  const worker = new Worker(RESERVE_WHEN_ASKED, { ...WORKER_OPTIONS, eval: true });
  const usedAfter = async (pages?: typeof MEMORY_PAGES): Promise<number> => {
    worker.postMessage(pages);
    await once(worker, 'message');
    return addressSpaceUsed();
  };
  try {
    const before = await usedAfter();
    return (await usedAfter(MEMORY_PAGES)) - before;
  } catch {
    return Infinity;
  } finally {
    await worker.terminate();
  }
}

/**
 * As much of `wanted` as the address space holds. The two backends round differently, so all workers get the same
 * one, whatever their number: SIMD if even one worker can have it.
 */
export async function fitToAddressSpace(wanted: Capacity): Promise<Capacity> {
  const limit = addressSpaceLimit();
  if (limit === Infinity) return wanted;
  const free = limit - addressSpaceUsed() - SPARE_BYTES;
  const fitting = (extraBytes: number): number =>
    Math.max(0, Math.min(wanted.workers, Math.floor(free / (WORKER_BYTES + extraBytes))));
  const onSimd = wanted.backend === 'simd' && fitting(0) > 0 ? fitting(await reservationBytes()) : 0;
  return onSimd > 0 ? { workers: onSimd, backend: 'simd' } : { workers: fitting(0), backend: 'plain' };
}
