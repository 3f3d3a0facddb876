import { readNumber, readWatts } from '../../../input/fields.js';
import { dot, total } from '../../../linalg/vectors.js';
import { extendedLog, extendedLogBound, keptPositive, keptPositiveSlope } from '../extensions.js';
import type { LiftedObjective } from '../forms.js';
import type { ObjectiveKind } from '../kind.js';
import {
  backoffs,
  bitsForEfoldOf,
  budgetShares,
  demandsPower,
  faultWithoutWeights,
  relativeWeights,
  thresholdNats,
  weightedBits,
} from '../quantities.js';
import type { Problem } from '../../types.js';
import { unitFree } from '../../unit-free.js';
import type { EnergyEfficiency } from '../types.js';
import { LIFTED_SUM } from './sum-bits.js';

/** Below this share of the rate at which bits begin, the forms are continued so that they stay finite. */
const KNEE = 0.01;
const EFFICIENCY = {
  wanted: 'a share above 0 and at most 1, such as 0.4 for 40%',
  accepts: (x: number) => x > 0 && x <= 1,
};

/** The static power, as the share of the budgets' sum that would cost as much to send. */
const staticShare = ({ maxPowerW }: Problem, objective: EnergyEfficiency): number =>
  unitFree((objective.staticPowerW * objective.amplifierEfficiency) / total(maxPowerW));

/** Σ μₖ·bₖ / (P/η + static power) */
export const energyEfficiency: ObjectiveKind<EnergyEfficiency> = {
  fields: {
    amplifierEfficiency: (value, path) => readNumber(value, path, EFFICIENCY),
    staticPowerW: readWatts,
  },
  describe: () => ({
    name: 'energy-efficiency',
    sense: 'maximize',
    quantity: 'energy efficiency',
    unit: 'bits/frame/W',
    valueIfMissed: 0,
  }),
  fault(problem, { staticPowerW }) {
    const hasShannonRate = backoffs(problem).some(
      (backoff, k) => backoff === 0 && problem.users[k].weight > 0,
    );
    if (staticPowerW > 0 || !hasShannonRate || demandsPower(problem)) return faultWithoutWeights(problem);
    return "has no optimum, since under Shannon's rate it rises as the power falls to 0; set staticPowerW or a user's minBits above 0";
  },
  value({ userBits, stationPowerW }, problem, { amplifierEfficiency, staticPowerW }) {
    const bits = weightedBits(problem, userBits);
    return bits > 0 ? bits / (total(stationPowerW) / amplifierEfficiency + staticPowerW) : 0;
  },

  // Minus the energy of a nat. The ratio itself could gain more by dropping a user than any penalty takes.
  smooth(problem, objective) {
    const weights = relativeWeights(problem);
    const shares = budgetShares(problem);
    const fixed = Math.max(staticShare(problem, objective), 1e-100);
    const knee = Math.max(KNEE * Math.max(...thresholdNats(problem)), 1e-30) / (1 + fixed);
    return {
      weights,
      readsPowers: true,
      readsNegativeRates: false,
      isNormalised: false,
      evaluate({ rates, powers }, slopes) {
        const consumed = fixed + dot(shares, powers);
        const efficiency = dot(weights, rates) / consumed;
        const energy = 1 / keptPositive(efficiency, knee);
        const perNat = (energy * energy * keptPositiveSlope(efficiency, knee)) / consumed;
        for (let k = 0; k < weights.length; k++) slopes.rates[k] = perNat * weights[k];
        for (let q = 0; q < shares.length; q++) slopes.powers[q] = -perNat * efficiency * shares[q];
        return -energy;
      },
    };
  },

  // The logarithm of the bits is concave, and minus that of the power lies above its tangent.
  lifted(problem, objective): LiftedObjective {
    const bitsForEfold = bitsForEfoldOf(problem);
    const knee = KNEE * problem.symbolsPerFrame;
    const fixed = staticShare(problem, objective);
    return {
      readsPower: true,
      bitsForEfold,
      givesUpUsers: true,
      value: (at, weights) =>
        bitsForEfold * (extendedLog(LIFTED_SUM.value(at, weights), knee) - Math.log(at.power + fixed)),
      lowerBound(model, variables, at, weights) {
        const bits = LIFTED_SUM.lowerBound(model, variables, at, weights);
        const consumed = at.power + fixed;
        return extendedLogBound(model, bits, knee, LIFTED_SUM.value(at, weights))
          .minus(variables.power.minus(at.power).times(1 / consumed))
          .minus(Math.log(consumed))
          .times(bitsForEfold);
      },
    };
  },
};
