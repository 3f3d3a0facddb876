import { join } from 'node:path';
import { csvLines } from '../csv.js';
import type { StudyInputs } from '../executor.js';
import { summaryColumns } from '../summary.js';
import { type TrialTable, WHOLE } from '../trial-table.js';
import type { Shard, StudyResult } from '../types.js';
import { replaceFile } from './disk.js';
import { journalName, type Keep, loadJournals, openJournal } from './journal.js';
import { checkFolder, claimFolder, fingerprintOf, manifestOf, RESULT_FILES } from './manifest.js';

export interface StudyFolder {
  readonly keep: Keep;
  finish(result: StudyResult): void;
}

/** Takes a folder for a study, and fills the table with the trials that earlier runs and other shards left there. */
export async function openFolder(
  folder: string,
  inputs: StudyInputs,
  table: TrialTable,
  shard: Shard = WHOLE,
): Promise<StudyFolder> {
  const manifest = manifestOf(inputs);
  const fingerprint = fingerprintOf(manifest);
  checkFolder(folder, manifest);
  await loadJournals(folder, fingerprint, table);
  claimFolder(folder, manifest);
  return {
    keep: openJournal(folder, journalName(shard), fingerprint),
    finish: (result) => writeResult(folder, result),
  };
}

export function writeResult(folder: string, result: StudyResult): void {
  replaceFile(
    join(folder, RESULT_FILES.trials),
    csvLines(
      [
        'x',
        'trial',
        'seed',
        'scheme',
        'status',
        'bits',
        'error',
        ...(result.objective ? (['objectiveValue'] as const) : []),
      ],
      result.rows(),
    ),
  );
  replaceFile(join(folder, RESULT_FILES.summary), csvLines(summaryColumns(result), result.summary));
}
