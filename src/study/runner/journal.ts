// A journal is only ever appended to, one line of JSON for each trial. A line cut short by a kill is not valid
// JSON, so it is passed over and its trial runs again.
import { appendFileSync, createReadStream, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { InputError } from '../../input/error.js';
import { isRecord } from '../../input/fields.js';
import { checkJsonSize } from '../../io/json-size.js';
import { LIMITS } from '../../problem/limits.js';
import type { Task } from '../draws.js';
import { FIGURES, type Outcome } from '../outcome.js';
import type { CheckedStudy } from '../read-study.js';
import { STATUSES, type TrialTable } from '../trial-table.js';
import type { Shard } from '../types.js';
import { accessError, onDisk } from './disk.js';
import { journalFolder, type Manifest, pointsByFingerprint, readManifest } from './manifest.js';

export type Keep = (task: Task, outcomes: readonly Outcome[]) => void;

interface Entry extends Task {
  readonly study: string;
  readonly outcomes: readonly Outcome[];
}

export const journalName = ({ index, count }: Shard): string => `shard-${index}-of-${count}.jsonl`;

export function listJournals(folder: string): string[] {
  const path = journalFolder(folder);
  if (!existsSync(path)) return [];
  return onDisk(path, 'read', () => readdirSync(path))
    .filter((name) => name.endsWith('.jsonl'))
    .sort();
}

/** Into how many shards the study was cut for this journal. */
export function shardCountOf(name: string): number | undefined {
  const count = /^shard-\d+-of-(\d+)\.jsonl$/.exec(name)?.[1];
  return count === undefined ? undefined : Number(count);
}

export function openJournal(folder: string, name: string, fingerprint: string): Keep {
  const path = join(journalFolder(folder), name);
  const append = (text: string): void => onDisk(path, 'written', () => appendFileSync(path, text));
  append('');
  // The line break comes first, so that a torn line never swallows the next one.
  return ({ point, trial }, outcomes) =>
    append(`\n${JSON.stringify({ study: fingerprint, point, trial, outcomes } satisfies Entry)}`);
}

function parseLine(line: string): unknown {
  try {
    checkJsonSize(line);
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}

const isObjective = (value: unknown): boolean =>
  isRecord(value) &&
  [value.name, value.quantity, value.unit].every((text) => typeof text === 'string') &&
  Number.isFinite(value.valueIfMissed ?? 0);

const isBitsOfUsers = (value: unknown): boolean =>
  Array.isArray(value) && value.length <= LIMITS.users && value.every(Number.isFinite);

function fits(
  { point, trial, outcomes }: Entry,
  points: readonly number[],
  { trials, schemes }: CheckedStudy,
): boolean {
  const isIndex = (index: number, count: number): boolean =>
    Number.isInteger(index) && index >= 0 && index < count;
  const isOutcome = (outcome: Outcome | null): boolean =>
    !!outcome &&
    STATUSES.includes(outcome.status) &&
    (outcome.status === 'failed' || Number.isFinite(outcome.bits)) &&
    FIGURES.every((name) => Number.isFinite(outcome[name] ?? 0)) &&
    isBitsOfUsers(outcome.userBits ?? []) &&
    [undefined, 'manifold', 'irma'].includes(outcome.method) &&
    (outcome.objective === undefined || isObjective(outcome.objective));
  return (
    isIndex(point, points.length) &&
    points[point] >= 0 &&
    isIndex(trial, trials) &&
    Array.isArray(outcomes) &&
    outcomes.length === schemes.length &&
    outcomes.every(isOutcome)
  );
}

/** Adds the trials in all of a folder's journals to the table of the study `wanted`. */
export async function loadJournals(folder: string, wanted: Manifest, table: TrialTable): Promise<void> {
  // A shard that starts alongside may have extended the folder since it was checked.
  const known = new Map(
    [wanted, readManifest(folder) ?? wanted].flatMap((one) => [...pointsByFingerprint(one, table.study)]),
  );
  for (const name of listJournals(folder)) {
    const path = join(journalFolder(folder), name);
    const input = createReadStream(path);
    try {
      for await (const line of createInterface({ input })) {
        const value = parseLine(line);
        if (!isRecord(value)) continue;
        const entry = value as unknown as Entry;
        const points = known.get(entry.study);
        if (!points) {
          throw new InputError(
            'file-access',
            path,
            'holds trials of a different study; move it out of this folder',
          );
        }
        if (fits(entry, points, table.study))
          table.add({ point: points[entry.point], trial: entry.trial }, entry.outcomes);
      }
    } catch (cause) {
      throw accessError(cause, path, 'read');
    } finally {
      input.destroy();
    }
  }
}
