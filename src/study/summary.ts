import { studentT95 } from './student.js';
import type { TrialTable } from './trial-table.js';
import type { StudyResult, SummaryRow } from './types.js';

/** Welford's running mean and sum of squares, always in the order of the draws, so that it rounds the same way. */
function summarize(table: TrialTable, point: number, scheme: number): Omit<SummaryRow, 'x' | 'scheme'> {
  let [trials, feasible, mean, squares] = [0, 0, 0, 0];
  for (let trial = 0; trial < table.study.trials; trial++) {
    if (!table.hasRun({ point, trial })) continue;
    const { status, bits } = table.outcome({ point, trial }, scheme);
    if (bits === undefined) continue;
    if (status === 'feasible') feasible++;
    const deviation = bits - mean;
    mean += deviation / ++trials;
    squares += deviation * (bits - mean);
  }
  if (trials === 0) return { trials };
  const ci95Bits =
    trials > 1 ? studentT95(trials - 1) * Math.sqrt(squares / (trials - 1) / trials) : undefined;
  return { meanBits: mean, ci95Bits, feasibleFraction: feasible / trials, trials };
}

export function resultOf(table: TrialTable): StudyResult {
  const { sweep, schemes } = table.study;
  return {
    parameter: sweep.parameter,
    summary: sweep.values.flatMap((x, point) =>
      schemes.map((scheme, index) => ({ x, scheme, ...summarize(table, point, index) })),
    ),
    failures: table.failures,
    backend: table.backend,
    rows: () => table.rows(),
  };
}
