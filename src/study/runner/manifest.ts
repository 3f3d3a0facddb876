import { createHash } from 'node:crypto';
import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../input/error.js';
import { describe, fieldPath, isList, readList, readText } from '../../input/fields.js';
import { readFields } from '../../input/records.js';
import { formatDocument, parseJson, readDocument } from '../../io/json.js';
import { inFile } from '../../io/rewording.js';
import { type CheckedStudy, readStudy } from '../read-study.js';
import type { StudyInputs } from '../executor.js';
import { onDisk, replaceFile } from './disk.js';
import { readWithinLimit } from './read-file.js';

/** What a finished study's folder holds besides its journal. The command draws the chart. */
export const RESULT_FILES = { trials: 'trials.csv', summary: 'summary.csv', chart: 'chart.svg' } as const;

/** All that decides a study's results. */
export interface Manifest {
  readonly study: CheckedStudy;
  /** Of the problem file and then the channel file, where the study has its own channels. */
  readonly inputSha256: readonly string[];
}

export const journalFolder = (folder: string): string => join(folder, 'journal');
export const manifestPath = (folder: string): string => join(journalFolder(folder), 'manifest.json');
const sha256 = (content: string | Uint8Array): string => createHash('sha256').update(content).digest('hex');

/** Plain data with sorted keys, so that equal studies give equal text. */
function canonical(value: unknown, path: string): unknown {
  if (typeof value === 'function') {
    const mend = 'run this study without workers and out';
    throw new InputError('unsupported', path, `is code, which cannot go to a worker or a folder; ${mend}`);
  }
  if (isList(value)) return Array.from(value, (item, index) => canonical(item, `${path}[${index}]`));
  if (typeof value !== 'object' || value === null) return value;
  const fields = Object.entries(value).filter(([, field]) => field !== undefined);
  fields.sort(([a], [b]) => (a < b ? -1 : 1));
  return Object.fromEntries(fields.map(([key, field]) => [key, canonical(field, fieldPath(path, key))]));
}

export function plainStudy(study: CheckedStudy): CheckedStudy {
  return canonical(study, '') as CheckedStudy;
}

export function manifestOf({ study, files }: StudyInputs): Manifest {
  return { study: plainStudy(study), inputSha256: [...files.values()].map(sha256) };
}

/** The problem file counts by its content, so that it may move. */
function identityOf({ study, inputSha256 }: Manifest): CheckedStudy {
  return plainStudy({
    ...study,
    problem: study.problem && `files with SHA-256 ${sha256(inputSha256.join())}`,
  });
}

/** Marks each line of a journal as this study's. */
export function fingerprintOf(manifest: Manifest): string {
  return sha256(JSON.stringify(identityOf(manifest))).slice(0, 12);
}

export function readManifest(folder: string): Manifest | undefined {
  const path = manifestPath(folder);
  if (!existsSync(path)) return undefined;
  return inFile(path, () =>
    readFields(readDocument(parseJson(readWithinLimit(path, 'json')), 'journal'), '', {
      study: readStudy,
      inputSha256: (digests, at) => readList(digests, at, readText),
    }),
  );
}

function firstDifference(held: unknown, wanted: unknown, path: string): string | undefined {
  if (held === wanted) return undefined;
  if (typeof held !== 'object' || typeof wanted !== 'object' || held === null || wanted === null) {
    const show = (value: unknown): string => (value === undefined ? 'not given' : describe(value));
    return `${path} is ${show(held)} there, but ${show(wanted)} here`;
  }
  const [there, here] = [held, wanted] as Record<string, unknown>[];
  for (const key of new Set([...Object.keys(there), ...Object.keys(here)])) {
    const found = firstDifference(
      there[key],
      here[key],
      isList(held) ? `${path}[${key}]` : fieldPath(path, key),
    );
    if (found) return found;
  }
  return undefined;
}

/** Refuses a folder that holds another study, or files that this one would overwrite. It changes nothing. */
export function checkFolder(folder: string, manifest: Manifest): void {
  const held = readManifest(folder);
  const difference = held && firstDifference(identityOf(held), identityOf(manifest), '');
  if (difference) {
    throw new InputError(
      'file-access',
      folder,
      `holds a different study (${difference}); choose another folder`,
    );
  }
  const stranger = !held && Object.values(RESULT_FILES).find((name) => existsSync(join(folder, name)));
  if (stranger) {
    throw new InputError(
      'file-access',
      folder,
      `holds a ${stranger} that is not from this study; choose another folder`,
    );
  }
}

export function claimFolder(folder: string, manifest: Manifest): void {
  checkFolder(folder, manifest);
  if (existsSync(manifestPath(folder))) return;
  onDisk(folder, 'written', () => mkdirSync(journalFolder(folder), { recursive: true }));
  // Shards that start together all write this, with the same bytes.
  replaceFile(manifestPath(folder), formatDocument('journal', manifest));
}
