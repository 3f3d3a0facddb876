import { InputError } from '../input/error.js';

/** The largest files that the library reads. Anything larger is refused before memory is taken. */
export const FILE_LIMITS = Object.freeze({
  /** Bytes in a JSON file, which must fit in one JavaScript string. */
  jsonBytes: 500 * 2 ** 20,
  /** Entries in one JSON array: as many as the largest channels have. */
  jsonArrayEntries: 2 ** 26,
  /** Arrays and objects in a JSON file. */
  jsonContainers: 2 ** 23,
  /** Fields in one JSON object, and different field names in a file. */
  jsonFields: 2 ** 20,
  /** Levels of JSON arrays and objects inside one another. */
  jsonDepth: 10 ** 5,
  /** Estimated bytes of memory for parsed JSON: 8 for each number in an array of numbers, and 24 or more for any other value. */
  jsonParsedBytes: 2 ** 31,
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
