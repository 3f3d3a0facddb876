import { InputError } from '../input/error.js';
import { describe } from '../input/fields.js';

/** A file's bytes, through the caller's `readFile`. */
export function loadBytes(name: string, readFile?: (name: string) => Uint8Array): Uint8Array {
  if (!readFile) {
    const mend = 'pass the option readFile, which takes this name and returns the bytes';
    throw new InputError('file-access', '', `this file cannot be reached; ${mend}`);
  }
  let bytes: unknown;
  try {
    bytes = readFile(name);
  } catch (cause) {
    if (cause instanceof InputError) throw cause;
    const reason = cause instanceof Error ? cause.message : describe(cause);
    throw new InputError('file-access', '', `it cannot be read: ${reason}`, { cause });
  }
  if (bytes instanceof ArrayBuffer) return new Uint8Array(bytes);
  if (ArrayBuffer.isView(bytes)) return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  throw new InputError(
    'callback-failed',
    'readFile',
    `must return a Uint8Array, but gave ${describe(bytes)}`,
  );
}
