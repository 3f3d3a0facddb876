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

/** The bytes with which a module imports a memory that has a maximum. A last byte of 3 asks for a shared one. */
const MEMORY_IMPORT = 'memory\x02\x01';

/** It is null where WebAssembly SIMD is missing or forbidden. */
function compile(text: string): WebAssembly.Module | null {
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  try {
    return new WebAssembly.Module(bytes);
  } catch {
    return null;
  }
}

/** A WebAssembly memory, and the builds of the kernels that have run on it. */
interface SimdMemory<Kernels> {
  readonly memory: WebAssembly.Memory;
  readonly heap: Heap;
  readonly instances: Map<WebAssembly.Module, Kernels>;
}

/** A workspace whose memory other threads can be given, with the module that they run on it. */
interface SharedWorkspace<Kernels> {
  readonly workspace: Workspace<Kernels>;
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
}

/** One set of kernels in both forms. It keeps one idle workspace of each, so that repeated solves allocate nothing. */
export class KernelPool<Kernels> {
  private readonly modules = new Map<string, WebAssembly.Module | null>();
  private sharedModule?: WebAssembly.Module | null;
  /** A reservation fails only after several garbage collections, so it is not tried again until one is given up. */
  private reservationFailed = false;
  private idleSimd?: SimdMemory<Kernels>;
  private idlePlain?: Workspace<Kernels>;

  constructor(
    private readonly wasmBase64: string,
    private readonly plainKernels: (heap: Heap) => Kernels,
  ) {}

  /**
   * An empty workspace; a plain one where WebAssembly SIMD is missing or forbidden, or its memory cannot be had.
   * Another `build` of the same kernels uses the same memory.
   */
  acquire(preferred: Backend = 'simd', build = this.wasmBase64): Workspace<Kernels> {
    if (preferred === 'plain') return this.plainWorkspace();
    if (!this.modules.has(build)) this.modules.set(build, compile(atob(build)));
    const module = this.modules.get(build);
    const simd = module && (this.idleSimd ?? this.reserve(false));
    if (!simd) return this.plainWorkspace();
    this.idleSimd = undefined;
    return this.simdWorkspace(simd, module, () => {
      simd.heap.clear();
      if (simd.heap.f64.byteLength <= MAX_IDLE_BYTES) this.idleSimd = simd;
      else this.reservationFailed = false;
    });
  }

  /** A new workspace on shared memory, if one can be had. It is not kept for reuse. */
  acquireShared(): SharedWorkspace<Kernels> | undefined {
    const module = (this.sharedModule ??= compile(
      atob(this.wasmBase64).replace(MEMORY_IMPORT, `${MEMORY_IMPORT.slice(0, -1)}\x03`),
    ));
    const simd = module && this.reserve(true);
    if (!simd) return undefined;
    return { workspace: this.simdWorkspace(simd, module, () => undefined), module, memory: simd.memory };
  }

  private reserve(shared: boolean): SimdMemory<Kernels> | undefined {
    if (this.reservationFailed) return undefined;
    try {
      const memory = new WebAssembly.Memory({ ...MEMORY_PAGES, shared });
      return { memory, heap: new Heap(memory), instances: new Map() };
    } catch {
      this.reservationFailed = true;
      return undefined;
    }
  }

  private simdWorkspace(
    { memory, heap, instances }: SimdMemory<Kernels>,
    module: WebAssembly.Module,
    release: () => void,
  ): Workspace<Kernels> {
    const kernels =
      instances.get(module) ?? (new WebAssembly.Instance(module, { env: { memory } }).exports as Kernels);
    instances.set(module, kernels);
    return { heap, kernels, backend: 'simd', release };
  }

  private plainWorkspace(): Workspace<Kernels> {
    const idle = this.idlePlain;
    this.idlePlain = undefined;
    if (idle) return idle;
    const heap = new Heap();
    const release = (): void => {
      heap.clear();
      if (heap.f64.byteLength <= MAX_IDLE_BYTES) this.idlePlain = workspace;
    };
    const workspace: Workspace<Kernels> = {
      heap,
      kernels: this.plainKernels(heap),
      backend: 'plain',
      release,
    };
    return workspace;
  }
}
