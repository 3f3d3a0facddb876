import type { DrawScore } from '../problem/errors/draws.js';
import { describeObjective } from '../problem/objectives/index.js';
import type { IterationRecord, Solution } from '../problem/solution.js';
import type { Problem } from '../problem/types.js';
import type { ConstraintReport, Evaluation } from '../problem/evaluation.js';
import { formatNumber, formatTable, statusLine } from './terminal.js';

const MOST_VIOLATIONS = 10;

export function describeSizes({ dimensions, surface, channelError }: Problem): string {
  const { stations, users, antennas, subcarriers, elements } = dimensions;
  const sizes = `Q=${stations}, K=${users}, N=${antennas}, L=${subcarriers}, M=${elements}`;
  return [sizes, surface && `${surface.type} surface`, channelError && `${channelError.model} channel error`]
    .filter(Boolean)
    .join(', ');
}

/** The objective's value with its unit. */
export function describeValue(
  { objective }: Problem,
  { objectiveBits, objectiveValue = objectiveBits }: IterationRecord,
): string {
  return `${formatNumber(objectiveValue)} ${describeObjective(objective).unit}`;
}

function formatObjective({ objective }: Problem, { objectiveValue }: Evaluation): string {
  if (!objective) return '';
  const { name, unit } = describeObjective(objective);
  return formatTable([
    ['objective', 'value', 'unit'],
    [name, formatNumber(objectiveValue), unit],
  ]);
}

function describeViolation({ name, value, bound, margin, unit, upperBoundBits }: ConstraintReport): string {
  const amount = (x: number): string => `${formatNumber(x)} ${unit}`.trimEnd();
  const proof =
    upperBoundBits === undefined ? '' : `; no allocation can give more than ${amount(upperBoundBits)}`;
  return `Missed ${name} by ${amount(-margin)}: it is ${amount(value)} against ${amount(bound)}${proof}`;
}

/** Any objective that the problem names, the users' bits, the stations' powers, and whatever is missed. */
export function formatEvaluation(problem: Problem, evaluation: Evaluation): string {
  const { userBits, stationPowerW, violations } = evaluation;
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
  return [formatObjective(problem, evaluation), users, stations, missed.join('\n')]
    .filter((part) => part !== '')
    .join('\n\n');
}

export function formatDrawScore({
  draws,
  missedFraction,
  userMissedFractions,
  meanUserBits,
}: DrawScore): string {
  const users = formatTable([
    ['user', 'meanBits', 'missedFraction'],
    ...meanUserBits.map((bits, k) => [`${k}`, formatNumber(bits), formatNumber(userMissedFractions[k])]),
  ]);
  return `A floor is missed on ${Math.round(missedFraction * draws)} of ${draws} true channels.\n\n${users}`;
}

/** What is known of floors that were not met, beyond their violations. */
export function describeFailure({ status, floorShare, violations }: Solution): string | undefined {
  if (violations.some(({ upperBoundBits }) => upperBoundBits !== undefined)) return undefined;
  const proof = status === 'infeasible' && 'It is proved that no beams meet all the constraints together.';
  // Rounded down, so that floors scaled by the figure are met.
  const share =
    floorShare !== undefined &&
    `Every user gets at least ${Math.floor(1e4 * floorShare) / 100}% of its minBits.`;
  return [proof, share].filter(Boolean).join(' ');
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
export function iterationProgress(
  problem: Problem,
  logEach: boolean,
): (record: IterationRecord, index: number) => void {
  const show = statusLine(logEach ? 0 : 2000);
  return (record, index) => {
    const { r, rankResidual, slack } = record;
    const figures = Object.entries({ r, 'rank residual': rankResidual, slack }).flatMap(([name, value]) =>
      value === undefined ? [] : [`${name} ${value.toExponential(1)}`],
    );
    show([`iteration ${index + 1}: ${describeValue(problem, record)}`, ...figures].join(', '));
  };
}
