import { accessSync, constants, existsSync, writeFileSync } from 'node:fs';
import { dirname, extname } from 'node:path';
import { InputError } from '../input/error.js';
import { onDisk, replaceFile } from '../study/runner/disk.js';
import { identityOf, identityOfStream, statOf, targetOf, wouldCoincide } from './file-identity.js';
import { STANDARD_STREAM } from './flags.js';
import { note } from './terminal.js';

/** The names of the files that this run reads or writes, by identity. */
const taken = new Map<string, string>();
/** Outputs that do not exist yet. */
const planned: string[] = [];

function identityOfFile(path: string, stream: 0 | 1): string | undefined {
  if (path === STANDARD_STREAM) return identityOfStream(stream);
  return existsSync(path) && statOf(path)?.isFile() ? identityOf(path) : undefined;
}

function refuseClash(path: string, other: string | undefined): void {
  if (other === undefined) return;
  const alias = other === path ? '' : ` as ${other === STANDARD_STREAM ? 'a standard stream' : other}`;
  throw new InputError(
    'file-access',
    path === STANDARD_STREAM ? 'standard output' : path,
    `is already read or written by this command${alias}; choose another name`,
  );
}

function take(path: string, stream: 0 | 1): void {
  const identity = identityOfFile(path, stream);
  if (identity) taken.set(identity, path);
}

/** No output that is checked after this may replace the file. */
export function protectInput(path: string): void {
  take(path, 0);
}

/** Refuses a file that is an input or an earlier output, under any name. */
export function refuseTaken(path: string): void {
  refuseClash(path, taken.get(identityOfFile(path, 1) ?? ''));
}

/** {@link refuseTaken}, and later outputs are kept off the file. */
export function claimFile(path: string): void {
  refuseTaken(path);
  take(path, 1);
}

function checkOutput(path: string): void {
  if (path === STANDARD_STREAM) return claimFile(path);
  const existing = statOf(path);
  if (existing?.isDirectory() || /[/\\]$/.test(path)) {
    throw new InputError('file-access', path, "is a folder; give a file's name");
  }
  if (existing) accessSync(path, constants.W_OK);
  if (existing && !existing.isFile()) return;
  const target = targetOf(path);
  if (!statOf(dirname(target))) {
    throw new InputError(
      'file-access',
      path,
      'cannot be written: its folder does not exist; create it first',
    );
  }
  accessSync(dirname(target), constants.W_OK);
  if (existing) return claimFile(path);
  refuseClash(
    path,
    planned.find((other) => wouldCoincide(targetOf(other), target)),
  );
  planned.push(path);
}

/** Refuses, before any work is done, outputs that could not be written or that would replace an input or each other. */
export function checkOutputs(...paths: (string | undefined)[]): void {
  for (const path of paths) if (path !== undefined) onDisk(path, 'written', () => checkOutput(path));
}

/** Warns if a file that will hold JSON is named as something else. An ending such as `.5` names no format. */
export function checkJsonName(path: string, mend: string): void {
  const ending = extname(path);
  if (!/[a-z]/i.test(ending) || ending.toLowerCase() === '.json') return;
  note(`warning: ${path} is written as JSON, although it ends in ${ending}; ${mend}`);
}

/** A file is replaced whole or not at all, through any link to it and keeping its permissions. */
export function writeOutput(path: string, content: string | Uint8Array): void {
  if (path === STANDARD_STREAM) return void process.stdout.write(content);
  onDisk(path, 'written', () => {
    if (statOf(path)?.isFile() === false) writeFileSync(path, content);
    else replaceFile(targetOf(path), content);
  });
}
