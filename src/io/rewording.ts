import { InputError } from '../input/error.js';

/** An error's message without its path. */
export function detailOf({ message, path }: InputError): string {
  return path === '' ? message : message.slice(`${path}: `.length);
}

/** Runs `work`, and restates any input error from it in the caller's terms: its own field names, or its file. */
export function rewording<T>(
  work: () => T,
  reword: (path: string, detail: string) => readonly [path: string, detail: string],
): T {
  try {
    return work();
  } catch (cause) {
    if (!(cause instanceof InputError)) throw cause;
    throw new InputError(cause.code, ...reword(cause.path, detailOf(cause)), { cause });
  }
}

/** Runs `work`, and names the file in any input error from it. */
export function inFile<T>(name: string, work: () => T): T {
  return rewording(work, (path, detail) => [path === '' ? name : `${name}: ${path}`, detail]);
}
