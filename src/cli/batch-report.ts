import { total } from '../linalg/vectors.js';
import { describeObjective } from '../problem/objectives/index.js';
import type { Problem } from '../problem/types.js';
import { EXIT, formatCell, formatNumber, formatTable, note } from './terminal.js';

/** A table has a line for each trial up to this many, and past that only for those that are not feasible. */
const MOST_LINES = 20;

interface TrialLine {
  readonly status: string;
  readonly objectiveValue?: number;
  readonly userBits?: readonly number[];
  readonly error?: string;
}

/** How the trials ended. It also sets the exit status. */
export function reportTrials({ objective }: Problem, trials: readonly TrialLine[]): string {
  const values = trials.flatMap(({ status, objectiveValue }) =>
    status === 'feasible' ? (objectiveValue ?? []) : [],
  );
  const feasible = trials.filter(({ status }) => status === 'feasible').length;
  const mean =
    values.length > 0
      ? `, with a mean of ${formatNumber(total(values) / values.length)} ${describeObjective(objective).unit}`
      : '';
  const shown = [...trials.entries()].filter(
    ([, { status }]) => trials.length <= MOST_LINES || status !== 'feasible',
  );
  const rows = shown
    .slice(0, MOST_LINES)
    .map(([trial, { status, objectiveValue, userBits }]) => [
      `${trial}`,
      status,
      formatCell(objectiveValue),
      formatCell(userBits && Math.min(...userBits)),
    ]);
  const table = rows.length > 0 && formatTable([['trial', 'status', 'value', 'leastUserBits'], ...rows], 2);
  const more = shown.length > MOST_LINES && `and ${shown.length - MOST_LINES} more that are not feasible`;
  const fault = trials.findIndex(({ status }) => status === 'failed');
  if (fault >= 0) note(`error: trial ${fault}: ${trials[fault].error}`);
  if (feasible < trials.length) process.exitCode = fault >= 0 ? EXIT.badInput : EXIT.notFeasible;
  return [`${feasible} of ${trials.length} trials are feasible${mean}`, table, more]
    .filter(Boolean)
    .join('\n\n');
}
