// A small solve is over before most of V8's optimised code is ready. Compiling it only takes the processor from the solve,
// and the process waits for it before it ends.
import { setFlagsFromString } from 'node:v8';

/** The bytecode that a function runs before it is optimised. Only the V8 of Node 20 has this flag. */
const BUDGET = { v8: '11.3.', usual: 67_584, raised: 1_000_000 };
const SMALL_SOLVE_MS = 250;

/** Runs `work`, at first with only its hottest functions optimised. No thread may start meanwhile, or it starts slowly. */
export async function optimisingLate<Result>(work: () => Promise<Result>): Promise<Result> {
  if (!process.versions.v8.startsWith(BUDGET.v8)) return work();
  // Cached bytecode is accepted only under the flags that it was made with, so they are put back.
  const restore = (): void => setFlagsFromString(`--interrupt-budget=${BUDGET.usual}`);
  const timer = setTimeout(restore, SMALL_SOLVE_MS);
  setFlagsFromString(`--interrupt-budget=${BUDGET.raised}`);
  try {
    return await work();
  } finally {
    clearTimeout(timer);
    restore();
  }
}
