// Where there is no reference data at all, checks leave out what needs it, and their runner names it.
import { appendFileSync, lstatSync } from 'node:fs';

export const DATA_FOLDER = process.env.IRS_URLLC_DATA ?? '../shared';

/** The file in which the runner collects what was skipped. Without it nothing may be. */
const LOG = process.env.IRS_URLLC_SKIPS;

/** Whether a part of a check must be left out, which is then recorded. Data that is partly there excuses nothing. */
export function skippedForLackOfData(part: string): boolean {
  if (!LOG || process.env.IRS_URLLC_DATA !== undefined) return false;
  if (lstatSync(DATA_FOLDER, { throwIfNoEntry: false })) return false;
  appendFileSync(LOG, `${part}\n`);
  return true;
}
