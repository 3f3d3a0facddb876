import { InputError } from '../../input/error.js';
import { readBoolean, readList, readText } from '../../input/fields.js';
import { optional, readFields, withDefault } from '../../input/records.js';
import { valuesOf } from '../read-study.js';
import { resultOf } from '../summary.js';
import { TrialTable } from '../trial-table.js';
import type { GeneralStudyResult } from '../types.js';
import { writeResult } from './folder.js';
import { listJournals, loadJournals, openJournal, shardCountOf } from './journal.js';
import { checkFolder, claimFolder, fingerprintOf, type Manifest, readManifest } from './manifest.js';

export async function mergeFolders(given: unknown, options: unknown): Promise<GeneralStudyResult> {
  const folders = readList(given, 'folders', readText);
  const { out = folders.length === 1 ? folders[0] : undefined, partial } = readFields(options, 'options', {
    out: optional(readText),
    partial: withDefault(false, readBoolean),
  });
  if (folders.length === 0) throw new InputError('invalid-value', 'folders', 'is empty; give at least one');
  if (!out)
    throw new InputError('missing-field', 'options.out', 'is missing; give the folder for the joined study');

  // Some of the folders may have been extended, and others not.
  const size = ({ study }: Manifest): number => study.trials * valuesOf(study).length;
  const manifest = folders.map(requireManifest).reduce((a, b) => (size(b) > size(a) ? b : a));
  const everywhere = [...new Set([...folders, out])];
  for (const folder of everywhere) checkFolder(folder, manifest);
  const fingerprint = fingerprintOf(manifest);
  const [table, alreadyOut] = [new TrialTable(manifest.study), new TrialTable(manifest.study)];
  for (const folder of everywhere) await loadJournals(folder, manifest, table);
  if (!partial) checkComplete(table, folders);

  claimFolder(out, manifest);
  if (everywhere.length > 1) {
    await loadJournals(out, manifest, alreadyOut);
    const keep = openJournal(out, 'merged.jsonl', fingerprint);
    for (const task of table.tasks()) {
      if (!table.hasRun(task) || alreadyOut.hasSucceeded(task)) continue;
      keep(
        task,
        manifest.study.schemes.map((_, scheme) => table.outcome(task, scheme)),
      );
    }
  }
  const result = resultOf(table);
  writeResult(out, result);
  return result;
}

/** The result of the whole study in a folder, which is left as it is. */
export async function readFolder(folder: string): Promise<GeneralStudyResult> {
  const manifest = requireManifest(folder);
  const table = new TrialTable(manifest.study);
  await loadJournals(folder, manifest, table);
  checkComplete(table, [folder]);
  return resultOf(table);
}

function requireManifest(folder: string): Manifest {
  const manifest = readManifest(folder);
  if (manifest) return manifest;
  throw new InputError('file-access', folder, 'holds no study; give the folder that the shards wrote to');
}

function checkComplete(table: TrialTable, folders: readonly string[]): void {
  // If the study was cut up in several ways, the gaps are named by the finest.
  const count = folders
    .flatMap(listJournals)
    .reduce((most, name) => Math.max(most, shardCountOf(name) ?? 1), 1);
  const shards = new Set<number>();
  let [missing, total] = [0, 0];
  for (const task of table.tasks()) {
    total++;
    if (table.hasRun(task)) continue;
    missing++;
    shards.add(table.shardOf(task, count));
  }
  if (missing === 0) return;
  const names = [...shards].sort((a, b) => a - b).map((index) => `${index}/${count}`);
  const which = names.length === 1 ? `shard ${names[0]} is` : `shards ${names.join(', ')} are`;
  const detail = `${which} missing or unfinished (${missing} of ${total} trials)`;
  throw new InputError(
    'file-access',
    folders.join(', '),
    `${detail}; run what is missing, or ask for a partial merge`,
  );
}
