import type { IterationRecord, Solution } from '../problem/solution.js';
import type { Problem } from '../problem/types.js';
import type { ConstraintReport, Evaluation } from '../problem/evaluation.js';
import { formatNumber, formatTable, statusLine } from './terminal.js';

const MOST_VIOLATIONS = 10;

export function describeSizes({ dimensions }: Problem): string {
  const { stations, users, antennas, subcarriers, elements } = dimensions;
  return `Q=${stations}, K=${users}, N=${antennas}, L=${subcarriers}, M=${elements}`;
}

function describeViolation({ name, value, bound, margin, unit, upperBoundBits }: ConstraintReport): string {
  const amount = (x: number): string => `${formatNumber(x)} ${unit}`.trimEnd();
  const proof =
    upperBoundBits === undefined ? '' : `; no allocation can give more than ${amount(upperBoundBits)}`;
  return `Missed ${name} by ${amount(-margin)}: it is ${amount(value)} against ${amount(bound)}${proof}`;
}

/** The users' bits, the stations' powers, and whatever is missed. */
export function formatEvaluation(
  problem: Problem,
  { userBits, stationPowerW, violations }: Pick<Evaluation, 'userBits' | 'stationPowerW' | 'violations'>,
): string {
  const users = formatTable([
    ['user', 'bits', 'minBits', 'weight'],
    ...problem.users.map(({ minBits, weight }, k) => [
      `${k}`,
      ...[userBits[k], minBits, weight].map(formatNumber),
    ]),
  ]);
  const stations = formatTable([
    ['station', 'powerW', 'maxPowerW'],
    ...problem.maxPowerW.map((budget, q) => [`${q}`, ...[stationPowerW[q], budget].map(formatNumber)]),
  ]);
  const missed = violations.slice(0, MOST_VIOLATIONS).map(describeViolation);
  if (violations.length > MOST_VIOLATIONS) missed.push(`and ${violations.length - MOST_VIOLATIONS} more`);
  return [users, stations, missed.join('\n')].filter((part) => part !== '').join('\n\n');
}

/** How sure the search is of its answer, and how to make it surer. */
export function describeAgreement({ agreeingStarts, stopReason }: Solution, effort = 1): string | undefined {
  if (agreeingStarts === undefined) return undefined;
  if (agreeingStarts > 1) return `${agreeingStarts} independent starts reached this value.`;
  const mend =
    stopReason === 'time-limit'
      ? 'give it more time or effort'
      : `try --effort ${Math.min(1e4, Math.max(1, 4 * effort))}`;
  return `Only one start reached this value, so a better one may exist: ${mend}.`;
}

/** An `onIteration` that shows progress. Algorithm 1 is slow enough for a log to get each of its iterations. */
export function iterationProgress(logEach: boolean): (record: IterationRecord, index: number) => void {
  const show = statusLine(logEach ? 0 : 2000);
  return ({ objectiveBits, r, rankResidual, slack }, index) => {
    const figures = Object.entries({ r, 'rank residual': rankResidual, slack }).flatMap(([name, value]) =>
      value === undefined ? [] : [`${name} ${value.toExponential(1)}`],
    );
    show([`iteration ${index + 1}: ${formatNumber(objectiveBits)} bits`, ...figures].join(', '));
  };
}
