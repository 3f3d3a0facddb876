import { dirname, extname, resolve } from 'node:path';
import { InputError } from '../input/error.js';
import type { ArrayFormat } from '../io/arrays/stored-array.js';
import { parseProblem } from '../io/problem-file.js';
import { inFile } from '../io/rewording.js';
import type { Problem } from '../problem/types.js';
import { type FileKind, readWithinLimit } from '../study/runner/read-file.js';
import { STANDARD_STREAM } from './flags.js';
import { protectInput } from './outputs.js';

/** Faults have an empty path, for the caller to say which file it is. */
export function readBytes(path: string, kind: FileKind): Uint8Array {
  return readWithinLimit(path === STANDARD_STREAM ? 0 : path, kind);
}

/** {@link readBytes}, and no output of this run may then replace the file. */
export function readKept(path: string, kind: FileKind): Uint8Array {
  const bytes = readBytes(path, kind);
  protectInput(path);
  return bytes;
}

/** Reads a name that a file gives relative to itself. One written on Windows may have backslashes. */
export function readBeside(file: string, name: string, kind: FileKind): Uint8Array {
  return readKept(resolve(dirname(file), name.replaceAll('\\', '/')), kind);
}

export function arrayFormatOf(path: string): ArrayFormat | undefined {
  return (['mat', 'npz'] as const).find((format) => extname(path).toLowerCase() === `.${format}`);
}

export function readProblemFile(path: string, trial: number | undefined): Problem {
  const readFile = (name: string): Uint8Array => readBeside(path, name, 'arrays');
  return inFile(path, () => {
    if (!arrayFormatOf(path)) return parseProblem(readKept(path, 'json'), { readFile, trial });
    const mend = `write a problem file in JSON with "channels": { "file": ${JSON.stringify(path)} }`;
    throw new InputError('unsupported', '', `can hold channels, but not a whole problem; ${mend}`);
  });
}
