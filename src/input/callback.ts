import { InputError } from './error.js';
import { describe } from './fields.js';

/** Runs a user's callback, and reports whatever goes wrong in it under its `path`. */
export function underPath<T>(path: string, call: () => T): T {
  try {
    return call();
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : describe(cause);
    throw new InputError('callback-failed', path, reason, { cause });
  }
}
