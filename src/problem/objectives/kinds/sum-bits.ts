import { dot } from '../../../conic/model/functions.js';
import type { LiftedObjective } from '../forms.js';
import type { ObjectiveKind } from '../kind.js';
import { relativeWeights, weightedBits } from '../quantities.js';

export const LIFTED_SUM: LiftedObjective = {
  readsPower: false,
  givesUpUsers: true,
  value: (at, weights) => weights.reduce((sum, weight, k) => sum + weight * at.bits(k), 0),
  lowerBound: (_model, variables, _at, weights) =>
    dot(
      weights,
      weights.map((weight, k) => (weight > 0 ? variables.bits(k) : 0)),
    ),
};

/** Σ μₖ·bₖ */
export const sumBits: ObjectiveKind = {
  fields: {},
  describe: () => ({
    name: 'sum-bits',
    sense: 'maximize',
    quantity: 'sum throughput',
    unit: 'bits',
    valueIfMissed: 0,
  }),
  value: ({ userBits }, problem) => weightedBits(problem, userBits),

  smooth(problem) {
    const weights = relativeWeights(problem);
    return {
      weights,
      readsPowers: false,
      readsNegativeRates: false,
      isNormalised: true,
      evaluate({ rates }, slopes) {
        let sum = 0;
        for (let k = 0; k < weights.length; k++) {
          sum += weights[k] * rates[k];
          slopes.rates[k] = weights[k];
        }
        return sum;
      },
    };
  },

  lifted: () => LIFTED_SUM,
};
