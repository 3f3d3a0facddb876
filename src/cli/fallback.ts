// Where the machine makes the command run more slowly than it was asked to, and what it then says.
import { availableParallelism } from 'node:os';
import type { Backend } from '../linalg/workspace.js';
import { addressSpaceLimit, fitToAddressSpace } from '../threads/address-space.js';
import { note } from './terminal.js';

const RESERVE_LESS = 'set NODE_OPTIONS=--disable-wasm-trap-handler (Node 20.15, 22.2 or later)';

const describeLimit = (): string => `the limit on address space (ulimit -v ${addressSpaceLimit() / 1024})`;

/** Slurm does not always hide the cores that a job was not given. */
export function defaultWorkers(): number {
  return Math.min(availableParallelism(), Number(process.env.SLURM_CPUS_PER_TASK) || Infinity);
}

/** A solve needs the room of one worker: a reservation that only just succeeds would leave none for the heap. */
export async function backendThatFits(backend: Backend = 'simd'): Promise<Backend> {
  return backend === 'simd' ? (await fitToAddressSpace({ workers: 1, backend })).backend : backend;
}

export function notePlainKernels(): void {
  const why =
    addressSpaceLimit() < Infinity
      ? `${describeLimit()} leaves no room for WebAssembly's memory; raise it, or ${RESERVE_LESS}`
      : 'WebAssembly SIMD or its memory is not available; run Node without flags that restrict it, such as --jitless';
  note(`note: using the plain JavaScript kernels, which are slower, because ${why}`);
}

export function noteFewerWorkers(workers: number, wanted: number, onSimd: boolean): void {
  const mend = onSimd ? `raise it, pass --option backend=plain, or ${RESERVE_LESS}` : 'raise it';
  note(`note: ${describeLimit()} has room for ${workers} of the ${wanted} workers; for more, ${mend}`);
}
