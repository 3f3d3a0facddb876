import { dirname, extname, resolve } from 'node:path';
import { InputError } from '../input/error.js';
import type { ArrayFormat } from '../io/arrays/stored-array.js';
import { withMat73 } from '../io/arrays/read-mat73.js';
import { openProblem, type ProblemSource } from '../io/problem-file.js';
import { inFile } from '../input/rewording.js';
import type { Problem } from '../problem/types.js';
import { type FileKind, readWithinLimit } from '../study/runner/read-file.js';
import { STANDARD_STREAM } from './flags.js';
import { withHardware } from './hardware.js';
import { withObjective } from './objective.js';
import { protectInput } from './outputs.js';
import type { ProblemFlags } from './shared-flags.js';

/** It can be read only once, and a reader may start again. */
let standardInput: Uint8Array | undefined;

/** Faults have an empty path, for the caller to say which file it is. */
export function readBytes(path: string, kind: FileKind): Uint8Array {
  return path === STANDARD_STREAM
    ? (standardInput ??= readWithinLimit(0, kind))
    : readWithinLimit(path, kind);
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

/** A problem file's problems, as the flags change them. */
export async function openProblemFile(path: string, flags: ProblemFlags): Promise<ProblemSource> {
  const readFile = (name: string): Uint8Array => readBeside(path, name, 'arrays');
  const source = await withMat73(() =>
    inFile(path, () => {
      if (!arrayFormatOf(path)) return openProblem(readKept(path, 'json'), { readFile });
      const mend = `write a problem file in JSON with "channels": { "file": ${JSON.stringify(path)} }`;
      throw new InputError('unsupported', '', `can hold channels, but not a whole problem; ${mend}`);
    }),
  );
  const problem = (trial?: number): Problem => inFile(path, () => source.problem(trial));
  return { ...source, problem: (trial) => withObjective(withHardware(problem(trial), flags), flags) };
}

/** Refuses a file with a trial axis of another length than the channels'. */
export function checkTrialCount(path: string, held: number | undefined, trials: number): void {
  if ((held ?? trials) === trials) return;
  throw new InputError(
    'shape-mismatch',
    path,
    `holds ${held} trials, but the channels hold ${trials}; give one for each`,
  );
}
