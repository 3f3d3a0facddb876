// What every benchmark shares: timing, tables, and targets that set the exit status.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { DATA_FOLDER, skippedForLackOfData } from '../support/skips.js';

/**
 * A path under the folder of reference cases and public data (IRS_URLLC_DATA, or ../shared). Where there is no such
 * data at all, a check ends here and is named as skipped.
 */
export function dataPath(...parts: string[]): string {
  if (skippedForLackOfData('all that needs reference data')) process.exit();
  const path = resolve(DATA_FOLDER, ...parts);
  if (!existsSync(path)) throw new Error(`${path} is missing; set IRS_URLLC_DATA to the reference data`);
  return path;
}

export function timed<T>(work: () => T): { result: T; ms: number } {
  const began = performance.now();
  const result = work();
  return { result, ms: performance.now() - began };
}

export const mean = (values: number[]) => values.reduce((sum, x) => sum + x, 0) / values.length;
export const geometricMean = (values: number[]) => Math.exp(mean(values.map(Math.log)));
export const median = (values: number[]) => [...values].sort((a, b) => a - b)[values.length >> 1];

export const percent = (share: number, digits = 2) => `${(100 * share).toFixed(digits)}%`;

/** The items under each key, in the order in which the keys first appear. */
export function groupsOf<Item, Key>(items: Item[], keyOf: (item: Item) => Key): [Key, Item[]][] {
  return [...new Set(items.map(keyOf))].map((key) => [key, items.filter((item) => keyOf(item) === key)]);
}

/** Prints rows as a Markdown table, ready for the manual. */
export function printTable(title: string, rows: Record<string, string | number>[]): void {
  const columns = Object.keys(rows[0]);
  const cells = [columns, ...rows.map((row) => columns.map((column) => String(row[column])))];
  const widths = columns.map((_, c) => Math.max(3, ...cells.map((row) => row[c].length)));
  cells.splice(
    1,
    0,
    widths.map((width) => '-'.repeat(width)),
  );
  console.log(`\n## ${title}\n`);
  for (const row of cells) console.log(`| ${row.map((cell, c) => cell.padEnd(widths[c])).join(' | ')} |`);
}

/** Prints a figure beside its target. A miss makes the process exit with 1. */
export function target(what: string, value: number, sense: '>=' | '<=', bound: number): void {
  const met = sense === '>=' ? value >= bound : value <= bound;
  console.log(
    `${met ? 'met   ' : 'MISSED'} ${what}: ${Number(value.toPrecision(5))} (target ${sense} ${bound})`,
  );
  if (!met) process.exitCode = 1;
}
