import type { Heap } from '../../linalg/heap.js';
import { KernelPool, type Workspace } from '../../linalg/workspace.js';
import type { SearchContext } from '../../problem/search.js';
import type { Problem } from '../../problem/types.js';
import * as portable from './loops/index.js';
import { useMemory } from './loops/lanes.js';
import { type Loops, partBitsOf, type PartRunner } from './parts.js';
import { type HelperData, SharedParts } from './shared-parts.js';
import { ONE_SUBCARRIER_BASE64, WASM_BASE64 } from './wasm.generated.js';

/** The kernels that suit one problem. */
export interface KernelSpace extends Workspace<Loops> {
  /** The subcarriers in a block. */
  readonly lanes: number;
  /** Present if worker threads share the kernels' work. */
  readonly runner?: PartRunner;
}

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

const pool = new KernelPool<Loops>(WASM_BASE64, plainKernels);

function onThreads(problem: Problem, { workers }: Pick<SearchContext, 'workers'>): KernelSpace | undefined {
  const threads = Math.min(workers?.count ?? 1, 2 ** partBitsOf(problem));
  const shared = threads > 1 ? pool.acquireShared() : undefined;
  if (!workers || !shared) return undefined;
  const { module, memory, workspace } = shared;
  const board = SharedParts.newBoard();
  const stops = Array.from({ length: threads - 1 }, (_, other) =>
    workers.start({ module, memory, board, thread: other + 1, threads } satisfies HelperData),
  );
  const release = (): void => stops.forEach((stop) => stop());
  return { ...workspace, lanes: 2, runner: new SharedParts(workspace.kernels, board, 0, threads), release };
}

export function acquireKernels(
  problem: Problem,
  context: Pick<SearchContext, 'backend' | 'workers'>,
): KernelSpace {
  const shared = context.backend === 'simd' ? onThreads(problem, context) : undefined;
  if (shared) return shared;
  const isNarrowband = problem.dimensions.subcarriers === 1;
  const workspace = pool.acquire(context.backend, isNarrowband ? ONE_SUBCARRIER_BASE64 : WASM_BASE64);
  return { ...workspace, lanes: workspace.backend === 'simd' && !isNarrowband ? 2 : 1 };
}
