import {
  accessSync,
  constants,
  readFileSync,
  realpathSync,
  type Stats,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, extname, resolve } from 'node:path';
import { InputError } from '../input/error.js';
import type { ArrayFormat } from '../io/arrays/stored-array.js';
import { checkFileSize, FILE_LIMITS } from '../io/limits.js';
import { parseProblem } from '../io/problem-file.js';
import { inFile } from '../io/rewording.js';
import type { Problem } from '../problem/types.js';
import { onDisk, replaceFile } from '../study/runner/disk.js';

export const STANDARD_STREAM = '-';

const statOf = (path: string): Stats | undefined => statSync(path, { throwIfNoEntry: false });

/** Files that an output must not replace, by their real paths. */
const inputs = new Set<string>();

/** Faults have an empty path, for the caller to say which file it is. */
export function readBytes(path: string): Uint8Array {
  return onDisk('', 'read', () => {
    if (path === STANDARD_STREAM) return readFileSync(0);
    checkFileSize(statSync(path).size, FILE_LIMITS.arrayBytes, 'the file');
    return readFileSync(path);
  });
}

/** {@link readBytes}, and no output of this run may then replace the file. */
export function readKept(path: string): Uint8Array {
  const bytes = readBytes(path);
  if (path !== STANDARD_STREAM && statOf(path)?.isFile()) inputs.add(realpathSync(path));
  return bytes;
}

/** Reads a name that a file gives relative to itself. One written on Windows may have backslashes. */
export function readerBeside(file: string): (name: string) => Uint8Array {
  return (name) => readKept(resolve(dirname(file), name.replaceAll('\\', '/')));
}

export function arrayFormatOf(path: string): ArrayFormat | undefined {
  return (['mat', 'npz'] as const).find((format) => extname(path).toLowerCase() === `.${format}`);
}

export function readProblemFile(path: string, trial: number | undefined): Problem {
  return inFile(path, () => {
    if (!arrayFormatOf(path)) return parseProblem(readKept(path), { readFile: readerBeside(path), trial });
    const mend = `write a problem file in JSON with "channels": { "file": ${JSON.stringify(path)} }`;
    throw new InputError('unsupported', '', `can hold channels, but not a whole problem; ${mend}`);
  });
}

/** Refuses, before any work is done, outputs that could not be written or that would replace an input or each other. */
export function checkOutputs(...paths: (string | undefined)[]): void {
  const taken = new Set(inputs);
  for (const path of paths) {
    if (path === undefined || path === STANDARD_STREAM) continue;
    onDisk(path, 'written', () => {
      const existing = statOf(path);
      if (existing?.isDirectory() || /[/\\]$/.test(path)) {
        throw new InputError('file-access', path, "is a folder; give a file's name");
      }
      if (existing) accessSync(path, constants.W_OK);
      if (existing && !existing.isFile()) return;
      const real = existing ? realpathSync(path) : resolve(path);
      if (!statOf(dirname(real))) {
        throw new InputError(
          'file-access',
          path,
          'cannot be written: its folder does not exist; create it first',
        );
      }
      accessSync(dirname(real), constants.W_OK);
      if (taken.has(real)) {
        throw new InputError(
          'file-access',
          path,
          'is already read or written by this command; choose another name',
        );
      }
      taken.add(real);
    });
  }
}

export function checkChartName(path: string | undefined): void {
  if (path === undefined || extname(path).toLowerCase() === '.svg') return;
  throw new InputError('invalid-value', '--plot', 'charts are drawn as SVG; give a name that ends in .svg');
}

/** A file is replaced whole or not at all, through any link to it and keeping its permissions. */
export function writeOutput(path: string, content: string | Uint8Array): void {
  if (path === STANDARD_STREAM) return void process.stdout.write(content);
  onDisk(path, 'written', () => {
    const existing = statOf(path);
    if (!existing) replaceFile(path, content);
    else if (existing.isFile()) replaceFile(realpathSync(path), content, existing.mode);
    else writeFileSync(path, content);
  });
}
