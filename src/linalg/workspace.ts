import { memoryError } from '../input/memory.js';
import { Heap, isRefusedGrowth } from './heap.js';

/** Where the hot loops run: on WebAssembly SIMD, or on their plain JavaScript twins. */
export type Backend = 'simd' | 'plain';

/** Kernels and the heap that they work on, private to one solve until it is released. */
export interface Workspace<Kernels> {
  readonly heap: Heap;
  readonly kernels: Kernels;
  readonly backend: Backend;
  release(): void;
}

/** WebAssembly memory never shrinks, so a heap larger than this is dropped instead of kept for reuse. */
const MAX_IDLE_BYTES = 128 * 2 ** 20;

/** The size of a WebAssembly memory. V8 reserves up to 10 GiB of address space for it, however small it stays. */
export const MEMORY_PAGES = { initial: 1, maximum: 32768 };

/** Runs `steps`, and once more from the start on the plain kernels if WebAssembly's memory could not grow. */
export function* withPlainFallback<Result>(
  preferred: Backend,
  steps: (backend: Backend) => Generator<void, Result, void>,
): Generator<void, Result, void> {
  try {
    return yield* steps(preferred);
  } catch (cause) {
    if (preferred === 'plain' || !isRefusedGrowth(cause)) throw memoryError(cause);
    return yield* withPlainFallback('plain', steps);
  }
}

/** One set of kernels in both forms. It keeps one idle workspace of each, so that repeated solves allocate nothing. */
export class KernelPool<Kernels> {
  private compiled: WebAssembly.Module | null | undefined;
  /** A reservation fails only after several garbage collections, so it is not tried again until one is given up. */
  private reservationFailed = false;
  private readonly idle = new Map<Backend, Workspace<Kernels>>();

  constructor(
    private readonly wasmBase64: string,
    private readonly plainKernels: (heap: Heap) => Kernels,
  ) {}

  /** An empty workspace; a plain one where WebAssembly SIMD is missing or forbidden, or its memory cannot be had. */
  acquire(preferred: Backend = 'simd'): Workspace<Kernels> {
    const simd = preferred === 'simd' ? (this.idle.get('simd') ?? this.createSimd()) : undefined;
    const workspace = simd ?? this.idle.get('plain') ?? this.createPlain();
    this.idle.delete(workspace.backend);
    return workspace;
  }

  private module(): WebAssembly.Module | null {
    if (this.compiled !== undefined) return this.compiled;
    const text = atob(this.wasmBase64);
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
    try {
      this.compiled = new WebAssembly.Module(bytes);
    } catch {
      this.compiled = null;
    }
    return this.compiled;
  }

  private createSimd(): Workspace<Kernels> | undefined {
    const module = this.module();
    if (!module || this.reservationFailed) return undefined;
    try {
      const memory = new WebAssembly.Memory(MEMORY_PAGES);
      const { exports } = new WebAssembly.Instance(module, { env: { memory } });
      return this.workspaceOf(new Heap(memory), exports as Kernels, 'simd');
    } catch (error) {
      if (error instanceof WebAssembly.LinkError) throw error;
      this.reservationFailed = true;
      return undefined;
    }
  }

  private createPlain(): Workspace<Kernels> {
    const heap = new Heap();
    return this.workspaceOf(heap, this.plainKernels(heap), 'plain');
  }

  private workspaceOf(heap: Heap, kernels: Kernels, backend: Backend): Workspace<Kernels> {
    const release = (): void => {
      heap.clear();
      if (heap.f64.byteLength <= MAX_IDLE_BYTES) this.idle.set(backend, workspace);
      else if (backend === 'simd') this.reservationFailed = false;
    };
    const workspace = { heap, kernels, backend, release };
    return workspace;
  }
}
