// A worker thread that takes parts of the kernels' work. It loads nothing else, so that it starts quickly.
import { workerData } from 'node:worker_threads';
import type { Loops } from '../manifold/kernels/parts.js';
import { type HelperData, SharedParts } from '../manifold/kernels/shared-parts.js';

const { module, memory, board, thread, threads } = workerData as HelperData;
const { exports } = new WebAssembly.Instance(module, { env: { memory } });
new SharedParts(exports as unknown as Loops, board, thread, threads).serve();
