import { createHash } from 'node:crypto';
import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../input/error.js';
import {
  describe,
  fieldPath,
  isList,
  readList,
  readNumber,
  readText,
  wholeNumber,
} from '../../input/fields.js';
import { optional, readFields } from '../../input/records.js';
import { formatDocument, parseJson, readDocument } from '../../io/json.js';
import { inFile } from '../../input/rewording.js';
import { type Change, labelOf, readOptionValue, withChange } from '../changes.js';
import { modulesOf } from '../code.js';
import { type CheckedStudy, readStudy, valuesOf } from '../read-study.js';
import type { OptionValue } from '../types.js';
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
  /** Of each module, in the order in which the study names them. */
  readonly moduleSha256?: readonly string[];
  /** The smaller studies that the folder held before it was extended. Their trials are still in its journals. */
  readonly earlier?: readonly Extent[];
}

/** How much of a study is run. */
interface Extent {
  readonly trials: number;
  readonly values?: readonly OptionValue[];
}

export const journalFolder = (folder: string): string => join(folder, 'journal');
export const manifestPath = (folder: string): string => join(journalFolder(folder), 'manifest.json');
export const sha256 = (content: string | Uint8Array): string =>
  createHash('sha256').update(content).digest('hex');

/** Plain data with sorted keys, so that equal studies give equal text. */
function canonical(value: unknown, path: string): unknown {
  if (typeof value === 'function') {
    const mend =
      'name a module that exports the scheme or the generator, or run this study without workers and out';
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

export function manifestOf({ study, files, modules }: StudyInputs): Manifest {
  const moduleSha256 = modulesOf(study).flatMap(([, { module }]) => modules.get(module)?.sha256 ?? []);
  return {
    study: plainStudy(study),
    inputSha256: [...files.values()].map(sha256),
    ...(moduleSha256.length > 0 && { moduleSha256 }),
  };
}

const extentOf = ({ study }: Manifest): Extent => ({ trials: study.trials, values: study.sweep?.values });

/** The study at some extent. The problem file and the modules count by their content, so that they may move. */
function identityOf(
  { study, inputSha256, moduleSha256 = [] }: Manifest,
  { trials, values }: Extent,
): CheckedStudy {
  const byContent = modulesOf(study).map(([path], i): Change => [
    `${path}.module`,
    `SHA-256 ${moduleSha256[i]}`,
  ]);
  return plainStudy({
    ...(byContent.reduce<object>(withChange, study) as CheckedStudy),
    problem: study.problem && `files with SHA-256 ${sha256(inputSha256.join())}`,
    sweep: study.sweep && { ...study.sweep, values: values ?? [] },
    trials,
  });
}

/** Marks each line of a journal as this study's, at this extent. */
export function fingerprintOf(manifest: Manifest, extent = extentOf(manifest)): string {
  return sha256(JSON.stringify(identityOf(manifest, extent))).slice(0, 12);
}

/** For each fingerprint that a folder's journals may hold: the index that each of its values has in the study `wanted`. */
export function pointsByFingerprint(held: Manifest, wanted: CheckedStudy): Map<string, number[]> {
  const keys = valuesOf(wanted).map((value) => JSON.stringify(value));
  return new Map(
    [extentOf(held), ...(held.earlier ?? [])].map((extent) => [
      fingerprintOf(held, extent),
      (extent.values ?? [undefined]).map((value) => keys.indexOf(JSON.stringify(value))),
    ]),
  );
}

function readExtent(value: unknown, path: string): Extent {
  return readFields(value, path, {
    trials: (trials, at) => readNumber(trials, at, wholeNumber(1)),
    values: optional((values, at) => readList(values, at, readOptionValue)),
  });
}

export function readManifest(folder: string): Manifest | undefined {
  const path = manifestPath(folder);
  if (!existsSync(path)) return undefined;
  return inFile(path, () =>
    readFields(readDocument(parseJson(readWithinLimit(path, 'json')), 'journal'), '', {
      study: readStudy,
      inputSha256: (digests, at) => readList(digests, at, readText),
      moduleSha256: optional((digests, at) => readList(digests, at, readText)),
      earlier: optional((extents, at) => readList(extents, at, readExtent)),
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

/** What a study lacks of one that a folder holds, if anything. */
function shortfall({ study: held }: Manifest, { study: wanted }: Manifest): string | undefined {
  if (held.trials > wanted.trials)
    return `trials is ${held.trials} there, but ${wanted.trials} here, and may only rise`;
  const keys = new Set(valuesOf(wanted).map((value) => JSON.stringify(value)));
  const lost = valuesOf(held).findIndex((value) => !keys.has(JSON.stringify(value)));
  if (lost < 0) return undefined;
  return `sweep.values[${lost}] is ${labelOf(valuesOf(held)[lost])} there, but is not here, and values may only be added`;
}

/** Refuses a folder that holds another study or more of this one, or files that this one would overwrite. It changes nothing. */
export function checkFolder(folder: string, manifest: Manifest): void {
  const held = readManifest(folder);
  const extent = extentOf(manifest);
  const difference =
    held &&
    (firstDifference(identityOf(held, extent), identityOf(manifest, extent), '') ??
      shortfall(held, manifest));
  if (difference) {
    throw new InputError(
      'file-access',
      folder,
      `holds a different study (${difference}); choose another folder`,
    );
  }
  const otherFile = !held && Object.values(RESULT_FILES).find((name) => existsSync(join(folder, name)));
  if (otherFile) {
    throw new InputError(
      'file-access',
      folder,
      `holds a ${otherFile} that is not from this study; choose another folder`,
    );
  }
}

/** Makes the folder this study's, or extends the smaller one that it holds. */
export function claimFolder(folder: string, manifest: Manifest): void {
  checkFolder(folder, manifest);
  const held = readManifest(folder);
  if (held && fingerprintOf(held) === fingerprintOf(manifest)) return;
  const earlier = held ? [...(held.earlier ?? []), extentOf(held)] : manifest.earlier;
  onDisk(folder, 'written', () => mkdirSync(journalFolder(folder), { recursive: true }));
  // Shards that start together all write this, with the same bytes.
  replaceFile(manifestPath(folder), formatDocument('journal', { ...manifest, earlier }));
}
