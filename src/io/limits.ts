import { InputError } from '../input/error.js';

/** The largest files that the library reads. Anything larger is refused before memory is taken. */
export const FILE_LIMITS = Object.freeze({
  /** Bytes in a JSON file, which must fit in one JavaScript string. */
  jsonBytes: 500 * 2 ** 20,
  /** Bytes in a MAT or NPZ file, and in any one array read from it once inflated. */
  arrayBytes: 2 ** 31 - 1,
});

export function checkFileSize(bytes: number, limit: number, what: string): void {
  if (bytes <= limit) return;
  const mebibytes = (count: number): string => `${Math.ceil(count / 2 ** 20)} MiB`;
  const mend =
    limit === FILE_LIMITS.jsonBytes
      ? 'keep the channels in a .mat or .npz file'
      : 'save fewer trials in each file, or use single precision';
  const detail = `${what} takes ${mebibytes(bytes)}, past the limit of ${mebibytes(limit)}; ${mend}`;
  throw new InputError('too-large', '', detail);
}
