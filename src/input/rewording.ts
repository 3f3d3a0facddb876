import { InputError } from './error.js';

/** An error's message without its path. */
export function detailOf({ message, path }: InputError): string {
  return path === '' ? message : message.slice(`${path}: `.length);
}

type Reword = (path: string, detail: string) => readonly [path: string, detail: string];

/** An input error in the caller's terms: its own field names, or its file. Any other error is returned as it is. */
export function reworded(cause: unknown, reword: Reword): unknown {
  return cause instanceof InputError
    ? new InputError(cause.code, ...reword(cause.path, detailOf(cause)), { cause })
    : cause;
}

/** Runs `work`, and has any error from it {@link reworded}. */
export function rewording<T>(work: () => T, reword: Reword): T {
  try {
    return work();
  } catch (cause) {
    throw reworded(cause, reword);
  }
}

/** Runs `work`, and names the file in any input error from it. */
export function inFile<T>(name: string, work: () => T): T {
  return rewording(work, (path, detail) => [path === '' ? name : `${name}: ${path}`, detail]);
}
