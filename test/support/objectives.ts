import { problemBuilder } from '../../src/index.js';
import { sum } from './reference-model.js';

export const TYPES = [
  'sum-bits',
  'max-min',
  'proportional-fair',
  'min-power',
  'energy-efficiency',
  'min-error',
  'min-latency',
];

/** The problem under an objective. Energy efficiency gets a static power of a tenth of the budgets. */
export function seeking(type, problem) {
  const costs = type === 'energy-efficiency' && {
    amplifierEfficiency: 0.4,
    staticPowerW: sum(problem.maxPowerW) / 10,
  };
  return problemBuilder(problem)
    .objective({ type, ...costs })
    .build();
}

/** How a value compares with another of the same objective, as a ratio that is above 1 where it is the better. */
export const shareOf = (type, value, other) =>
  type === 'min-power' || type === 'min-latency' ? other / value : value / other;

/** The problem under every objective that has a meaning for it. Those that need floors get 64 bits where there are none. */
export function underEveryObjective(problem) {
  const floored = problem.users.some(({ minBits }) => minBits > 0)
    ? problem
    : problemBuilder(problem)
        .users(problem.users.map((user) => ({ ...user, minBits: 64 })))
        .build();
  return TYPES.filter((type) => type !== 'min-error' || problem.rateModel !== 'shannon').map((type) => ({
    type,
    problem: seeking(type, type.startsWith('min-') ? floored : problem),
  }));
}
