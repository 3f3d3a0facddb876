import { InputError } from './error.js';

/** How V8 and JavaScriptCore word a failed allocation. */
const ALLOCATION_FAILED = /allocation failed|could not allocate|out of memory/i;

/** A failed allocation as an input error. Any other error is returned as it is. */
export function memoryError(cause: unknown): unknown {
  if (!(cause instanceof RangeError && ALLOCATION_FAILED.test(cause.message))) return cause;
  const mend = "make the problem smaller, or raise the limit on memory (ulimit -v, or the job's)";
  return new InputError('too-large', '', `this needs more memory than the system gives; ${mend}`, { cause });
}

export function allocating<T>(work: () => T): T {
  try {
    return work();
  } catch (cause) {
    throw memoryError(cause);
  }
}
