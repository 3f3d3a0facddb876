import { nameOf } from './read-study.js';
import { studentT95 } from './student.js';
import type { TrialTable } from './trial-table.js';
import type { GeneralStudyResult, SummaryRow } from './types.js';

/** Welford's running mean and sum of squares. The order of the draws is fixed, so that it always rounds the same way. */
class RunningMean {
  count = 0;
  private average = 0;
  private squares = 0;

  add(value: number | undefined): void {
    if (value === undefined) return;
    const deviation = value - this.average;
    this.average += deviation / ++this.count;
    this.squares += deviation * (value - this.average);
  }

  get mean(): number | undefined {
    return this.count > 0 ? this.average : undefined;
  }

  get ci95(): number | undefined {
    const { count, squares } = this;
    return count > 1 ? studentT95(count - 1) * Math.sqrt(squares / (count - 1) / count) : undefined;
  }
}

function summarize(table: TrialTable, point: number, scheme: number): Omit<SummaryRow, 'x' | 'scheme'> {
  const { objective } = table;
  const [bits, values, missed, trueBits] = [0, 1, 2, 3].map(() => new RunningMean());
  let feasible = 0;
  for (let trial = 0; trial < table.study.trials; trial++) {
    if (!table.hasRun({ point, trial })) continue;
    const outcome = table.outcome({ point, trial }, scheme);
    if (outcome.status === 'failed') continue;
    if (outcome.status === 'feasible') feasible++;
    bits.add(outcome.bits);
    values.add(outcome.status === 'feasible' ? outcome.objectiveValue : objective?.valueIfMissed);
    missed.add(outcome.missedFraction);
    trueBits.add(outcome.meanTrueBits);
  }
  const trials = bits.count;
  if (trials === 0) return { trials };
  return {
    meanBits: bits.mean,
    ci95Bits: bits.ci95,
    ...(objective && { meanValue: values.mean, ci95Value: values.ci95 }),
    feasibleFraction: feasible / trials,
    ...(missed.count > 0 && { missedFraction: missed.mean, meanTrueBits: trueBits.mean }),
    trials,
  };
}

/** A summary's columns. Those that only some studies have come last, so that the others keep their places. */
export function summaryColumns({
  objective,
  summary,
}: GeneralStudyResult): ['x', 'scheme', ...Exclude<keyof SummaryRow, 'scheme'>[]] {
  const values = objective ? (['meanValue', 'ci95Value'] as const) : [];
  const scores = summary.some((row) => 'missedFraction' in row)
    ? (['missedFraction', 'meanTrueBits'] as const)
    : [];
  return ['x', 'scheme', 'meanBits', 'ci95Bits', 'feasibleFraction', 'trials', ...values, ...scores];
}

export function resultOf(table: TrialTable): GeneralStudyResult {
  const { sweep, schemes } = table.study;
  return {
    parameter: sweep?.parameter ?? '',
    ...(table.objective && { objective: table.objective }),
    summary: table.values.flatMap((x, point) =>
      schemes.map((scheme, index) => ({ x, scheme: nameOf(scheme), ...summarize(table, point, index) })),
    ),
    failures: table.failures,
    backend: table.backend,
    methods: table.methods,
    rows: () => table.rows(),
  };
}
