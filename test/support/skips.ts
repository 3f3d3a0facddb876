// Where there is no reference data at all, or no installer, checks leave out what needs it, and their runner names it.
import { spawnSync } from 'node:child_process';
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

/** The same for a program that a developer's machine may lack, and that CI cannot install by itself. */
export function skippedForLackOfProgram(program: string, part: string): boolean {
  if (!LOG || !spawnSync(program, ['--version']).error) return false;
  appendFileSync(LOG, `${part}, for lack of ${program}\n`);
  return true;
}
