import type { Heap } from '../../linalg/heap.js';
import { KernelPool } from '../../linalg/workspace.js';
import * as portable from './loops/index.js';
import { useMemory } from './loops/lanes.js';
import { WASM_BASE64 } from './wasm.generated.js';

export type Loops = typeof portable;

function plainKernels(heap: Heap): Loops {
  const bind =
    (kernel: (...args: never[]) => unknown) =>
    (...args: never[]): unknown => {
      // Asynchronous solves take turns, each on its own heap.
      useMemory(heap.f64, heap.i32);
      return kernel(...args);
    };
  return Object.fromEntries(Object.entries(portable).map(([name, kernel]) => [name, bind(kernel)])) as Loops;
}

export const kernelPool = new KernelPool<Loops>(WASM_BASE64, plainKernels);
