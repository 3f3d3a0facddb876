import { join } from 'node:path';
import { csvLines } from '../csv.js';
import type { StudyInputs } from '../executor.js';
import { FIGURES } from '../outcome.js';
import { summaryColumns } from '../summary.js';
import { type TrialTable, WHOLE } from '../trial-table.js';
import type { GeneralStudyResult, Shard } from '../types.js';
import { replaceFile } from './disk.js';
import { journalName, type Keep, loadJournals, openJournal } from './journal.js';
import {
  checkFolder,
  claimFolder,
  fingerprintOf,
  type Manifest,
  manifestOf,
  RESULT_FILES,
} from './manifest.js';

interface StudyFolder {
  readonly keep: Keep;
  finish(result: GeneralStudyResult): void;
}

/** Fills the table with the trials that earlier runs and other shards left in a folder, which is left as it is. */
export async function loadFolder(folder: string, inputs: StudyInputs, table: TrialTable): Promise<Manifest> {
  const manifest = manifestOf(inputs);
  checkFolder(folder, manifest);
  await loadJournals(folder, manifest, table);
  return manifest;
}

/** Takes a folder for a study, or extends the one that it holds. */
export function openFolder(folder: string, manifest: Manifest, shard: Shard = WHOLE): StudyFolder {
  claimFolder(folder, manifest);
  return {
    keep: openJournal(folder, journalName(shard), fingerprintOf(manifest)),
    finish: (result) => writeResult(folder, result),
  };
}

/** The table of trials. It has a column for each figure that some trial has, and then one for each user's bits. */
function trialLines(result: GeneralStudyResult): Generator<string> {
  const found = new Set<string>();
  let users = 0;
  for (const row of result.rows()) {
    for (const name of FIGURES) if (name in row) found.add(name);
    users = Math.max(users, row.userBits?.length ?? 0);
  }
  const userColumns = Array.from({ length: users }, (_, k) => `userBits${k}`);
  function* flatRows(): Generator<object> {
    for (const row of result.rows())
      yield { ...row, ...Object.fromEntries(userColumns.map((column, k) => [column, row.userBits?.[k]])) };
  }
  const figures = FIGURES.filter((name) => found.has(name));
  return csvLines(
    ['x', 'trial', 'seed', 'scheme', 'status', 'bits', 'error', ...figures, ...userColumns],
    flatRows(),
  );
}

export function writeResult(folder: string, result: GeneralStudyResult): void {
  replaceFile(join(folder, RESULT_FILES.trials), trialLines(result));
  replaceFile(join(folder, RESULT_FILES.summary), csvLines(summaryColumns(result), result.summary));
}
