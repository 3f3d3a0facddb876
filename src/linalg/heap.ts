import { InputError } from '../input/error.js';
import { allocating } from '../input/memory.js';

const PAGE_BYTES = 65536;
/** The first page holds a WebAssembly module's own constants. */
const FIRST_OFFSET = PAGE_BYTES / 8;
/** Byte addresses must fit in 31 bits. */
const MAX_DOUBLES = 2 ** 28 - FIRST_OFFSET;

/** The errors of WebAssembly memories that could not grow. */
const refusedGrowths = new WeakSet<object>();

/** Whether work that threw this may yet succeed on the plain kernels. */
export function isRefusedGrowth(error: unknown): boolean {
  return refusedGrowths.has(error as object);
}

function growMemory(memory: WebAssembly.Memory, pages: number): void {
  try {
    memory.grow(pages);
  } catch (cause) {
    const mend = "use the backend 'plain', make the problem smaller, or raise the limit on memory";
    const detail = `this needs more WebAssembly memory than the system gives; ${mend}`;
    const error = new InputError('too-large', '', detail, { cause });
    refusedGrowths.add(error);
    throw error;
  }
}

/**
 * A stack of doubles that kernels address by offset, in WebAssembly memory or in a plain buffer.
 * Growing replaces `f64` and `i32`, so keep offsets, and take views only after the last allocation.
 */
export class Heap {
  f64: Float64Array;
  /** The same bytes as integers: the double at offset n covers integers 2n and 2n + 1. */
  i32: Int32Array;
  /** The next free offset. Set it back to an earlier value to free everything allocated since. */
  top = FIRST_OFFSET;

  constructor(private readonly memory?: WebAssembly.Memory) {
    this.f64 = new Float64Array(memory?.buffer ?? new ArrayBuffer(PAGE_BYTES));
    this.i32 = new Int32Array(this.f64.buffer);
  }

  /** The offset of `count` zeros, aligned for SIMD. */
  allocate(count: number): number {
    const offset = this.top;
    const end = offset + count + (count % 2);
    if (end > this.f64.length) this.grow(end);
    this.f64.fill(0, offset, end);
    this.top = end;
    return offset;
  }

  view(offset: number, count: number): Float64Array {
    return this.f64.subarray(offset, offset + count);
  }

  clear(): void {
    this.top = FIRST_OFFSET;
  }

  private grow(needed: number): void {
    if (needed > MAX_DOUBLES) {
      throw new InputError(
        'too-large',
        '',
        'this needs over 2 GiB of working memory; make the problem smaller',
      );
    }
    const doubles = Math.min(MAX_DOUBLES, Math.max(needed, 1.5 * this.f64.length));
    const pages = Math.ceil((8 * doubles) / PAGE_BYTES);
    if (this.memory) {
      growMemory(this.memory, pages - this.f64.byteLength / PAGE_BYTES);
      this.f64 = new Float64Array(this.memory.buffer);
    } else {
      const larger = allocating(() => new Float64Array((pages * PAGE_BYTES) / 8));
      larger.set(this.f64);
      this.f64 = larger;
    }
    this.i32 = new Int32Array(this.f64.buffer);
  }
}
