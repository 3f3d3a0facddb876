import { dot } from '../../../conic/model/functions.js';
import { total } from '../../../linalg/vectors.js';
import { extendedLog, extendedLogBound, keptPositive, keptPositiveSlope } from '../extensions.js';
import type { LiftedObjective } from '../forms.js';
import type { ObjectiveKind } from '../kind.js';
import { bitsForEfoldOf, faultWithoutWeights, relativeWeights, thresholdNats } from '../quantities.js';

/** The logarithm is exact down to this share of the rate at which bits begin, times the user's weight. */
const KNEE = 0.01;

/** Π bₖ^(μₖ/Σμ) */
export const proportionalFair: ObjectiveKind = {
  fields: {},
  describe: () => ({
    name: 'proportional-fair',
    sense: 'maximize',
    quantity: 'geometric mean of the bits',
    unit: 'bits',
    valueIfMissed: 0,
  }),
  fault: faultWithoutWeights,
  value({ userBits }, problem) {
    const weights = relativeWeights(problem);
    const sum = total(weights);
    return weights.reduce((product, weight, k) => product * userBits[k] ** (weight / sum), 1);
  },

  smooth(problem) {
    const weights = relativeWeights(problem);
    const sum = total(weights);
    const knees = thresholdNats(problem).map((nats, k) => Math.max(KNEE * weights[k] * nats, 1e-100));
    return {
      weights,
      readsPowers: false,
      readsNegativeRates: true,
      isNormalised: true,
      evaluate({ rates }, slopes) {
        let logarithm = 0;
        for (let k = 0; k < weights.length; k++) {
          const rate = keptPositive(rates[k], knees[k]);
          logarithm += weights[k] * Math.log(rate);
          slopes.rates[k] = (weights[k] * keptPositiveSlope(rates[k], knees[k])) / rate;
        }
        const mean = Math.exp(logarithm / sum);
        for (let k = 0; k < weights.length; k++) slopes.rates[k] *= mean;
        return sum * mean;
      },
    };
  },

  lifted(problem): LiftedObjective {
    const bitsForEfold = bitsForEfoldOf(problem);
    const knee = KNEE * problem.symbolsPerFrame;
    return {
      readsPower: false,
      bitsForEfold,
      givesUpUsers: false,
      value: (at, weights) =>
        bitsForEfold * total(weights.map((weight, k) => weight * extendedLog(at.bits(k), knee))),
      lowerBound: (model, variables, at, weights) =>
        dot(
          weights,
          weights.map((weight, k) =>
            weight > 0 ? extendedLogBound(model, variables.bits(k), knee, at.bits(k)) : 0,
          ),
        ).times(bitsForEfold),
    };
  },
};
