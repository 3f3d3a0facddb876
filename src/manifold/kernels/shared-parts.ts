// Threads take the parts of a call from a board in shared memory. Each begins with its own run of parts, which its cache
// holds, and then takes what is left of the others'. So nobody waits for a thread that has not started, or has no core.
import { type Call, CALL_LENGTH, type Loops, MAX_PARTS, partOfCall, type PartRunner } from './parts.js';

/** Integers in a line of cache. Each word that threads contend for has one to itself. */
const LINE = 16;
/** The number of the present call and its parts, the parts done, the threads asleep, and each part's last call. */
const [TICKET, PARTS, DONE, ASLEEP, FAILED, CLAIMS] = [0, 1, LINE, 2 * LINE, 2 * LINE + 1, 3 * LINE];
const WORDS = CLAIMS + MAX_PARTS * LINE;
/** A thread looks for a call this many times, about a millisecond, before it sleeps. */
const SPINS = 100_000;

/** What a worker thread is given. */
export interface HelperData {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly board: SharedArrayBuffer;
  readonly thread: number;
  readonly threads: number;
}

export class SharedParts implements PartRunner {
  readonly call: Call;
  private readonly words: Int32Array;
  private readonly results: Float64Array;
  private readonly doPart: (part: number) => number;

  static newBoard(): SharedArrayBuffer {
    return new SharedArrayBuffer(4 * WORDS + 8 * (MAX_PARTS + CALL_LENGTH));
  }

  constructor(
    loops: Loops,
    board: SharedArrayBuffer,
    private readonly thread: number,
    readonly threads: number,
  ) {
    this.words = new Int32Array(board, 0, WORDS);
    this.results = new Float64Array(board, 4 * WORDS, MAX_PARTS);
    this.call = new Float64Array(board, 4 * WORDS + 8 * MAX_PARTS);
    this.doPart = partOfCall(loops, this.call, thread);
  }

  /** On the calling thread. Every call has the same number of parts. */
  run(parts: number): number {
    const { words, results } = this;
    words[PARTS] = parts;
    Atomics.store(words, DONE, 0);
    const ticket = (Atomics.add(words, TICKET, 1) + 1) | 0;
    if (Atomics.load(words, ASLEEP) > 0) Atomics.notify(words, TICKET);
    this.takeParts(ticket);
    for (let spins = 0, done; (done = Atomics.load(words, DONE)) < parts; spins++)
      if (spins > SPINS) Atomics.wait(words, DONE, done, 0.1);
    if (words[FAILED]) throw new Error('a kernel failed on a worker thread');
    let sum = 0;
    for (let part = 0; part < parts; part++) sum += results[part];
    return sum;
  }

  /** On each other thread, until it is terminated. */
  serve(): never {
    const { words } = this;
    for (let served = 0; ;) {
      for (let spins = 0; spins < SPINS && Atomics.load(words, TICKET) === served;) spins++;
      if (Atomics.load(words, TICKET) === served) {
        Atomics.add(words, ASLEEP, 1);
        Atomics.wait(words, TICKET, served);
        Atomics.sub(words, ASLEEP, 1);
      }
      served = Atomics.load(words, TICKET);
      try {
        this.takeParts(served);
      } catch (error) {
        Atomics.store(words, FAILED, 1);
        Atomics.add(words, DONE, MAX_PARTS);
        throw error;
      }
    }
  }

  /** Its own run forwards and the others' backwards, so that a failed claim means that the rest of a run is in hand. */
  private takeParts(ticket: number): void {
    const { words, thread, threads } = this;
    let done = 0;
    for (let turn = 0; turn < threads; turn++) {
      const owner = (thread + turn) % threads;
      const first = Math.floor((owner * words[PARTS]) / threads);
      const count = Math.floor(((owner + 1) * words[PARTS]) / threads) - first;
      for (let i = 0; i < count; i++, done++) {
        const part = first + (turn === 0 ? i : count - 1 - i);
        const last = (ticket - 1) | 0;
        if (Atomics.compareExchange(words, CLAIMS + part * LINE, last, ticket) !== last) break;
        this.results[part] = this.doPart(part);
      }
    }
    if (done > 0) Atomics.add(words, DONE, done);
  }
}
