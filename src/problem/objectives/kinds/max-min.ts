import { total } from '../../../linalg/vectors.js';
import { keptPositive, keptPositiveInverse, keptPositiveSlope } from '../extensions.js';
import type { LiftedObjective } from '../forms.js';
import type { ObjectiveKind } from '../kind.js';
import { backoffs, faultWithoutWeights, relativeWeights, thresholdNats } from '../quantities.js';

const leastRatio = (bits: (user: number) => number, weights: readonly number[]): number =>
  weights.reduce((least, weight, k) => (weight > 0 ? Math.min(least, bits(k) / weight) : least), Infinity);

/** The least bₖ/μₖ among users with μₖ > 0. */
export const maxMin: ObjectiveKind = {
  fields: {},
  describe: () => ({
    name: 'max-min',
    sense: 'maximize',
    quantity: 'least bits over weight',
    unit: 'bits',
    valueIfMissed: 0,
  }),
  fault: faultWithoutWeights,
  value: ({ userBits }, { users }) =>
    leastRatio(
      (k) => userBits[k],
      users.map(({ weight }) => weight),
    ),

  smooth(problem) {
    const weights = relativeWeights(problem);
    const backoff = backoffs(problem);
    // One knee for all keeps the order of the levels, and so the optimum.
    const knee = Math.max(...thresholdNats(problem), 1e-100) / 2;
    return {
      weights,
      natsPerLevel: total(weights),
      level(k, { rates }, slopes) {
        slopes.rates[k] = keptPositiveSlope(rates[k] / weights[k], knee) / weights[k];
        return keptPositive(rates[k] / weights[k], knee);
      },
      requirement: (k, level) => ({
        nats: weights[k] * Math.max(0, keptPositiveInverse(level, knee)),
        backoff: backoff[k],
      }),
    };
  },

  lifted: ({ symbolsPerFrame }): LiftedObjective => ({
    readsPower: false,
    givesUpUsers: false,
    value: (at, weights) => total(weights) * leastRatio(at.bits, weights),
    lowerBound(model, variables, at, weights) {
      const size = Math.max(Math.abs(leastRatio(at.bits, weights)), symbolsPerFrame);
      const level = model.scalar();
      weights.forEach((weight, k) => {
        if (weight > 0) model.atMost(level.times(weight), variables.bits(k).times(1 / size));
      });
      return level.times(size * total(weights));
    },
  }),
};
