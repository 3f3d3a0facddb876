import { Heap } from './heap.js';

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

/** One set of kernels in both forms. It keeps one idle workspace of each, so that repeated solves allocate nothing. */
export class KernelPool<Kernels> {
  private compiled: WebAssembly.Module | null | undefined;
  private readonly idle = new Map<Backend, Workspace<Kernels>>();

  constructor(
    private readonly wasmBase64: string,
    private readonly plainKernels: (heap: Heap) => Kernels,
  ) {}

  /** An empty workspace; a plain one where the platform lacks or forbids WebAssembly SIMD. */
  acquire(preferred: Backend = 'simd'): Workspace<Kernels> {
    const module = preferred === 'simd' ? this.module() : null;
    const backend = module ? 'simd' : 'plain';
    const workspace = this.idle.get(backend) ?? this.create(module, backend);
    this.idle.delete(backend);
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

  private create(module: WebAssembly.Module | null, backend: Backend): Workspace<Kernels> {
    const memory = module ? new WebAssembly.Memory({ initial: 1, maximum: 32768 }) : undefined;
    const heap = new Heap(memory);
    const kernels =
      module && memory
        ? (new WebAssembly.Instance(module, { env: { memory } }).exports as Kernels)
        : this.plainKernels(heap);
    const release = (): void => {
      heap.clear();
      if (heap.f64.byteLength <= MAX_IDLE_BYTES) this.idle.set(backend, workspace);
    };
    const workspace = { heap, kernels, backend, release };
    return workspace;
  }
}
