import { dot, total } from '../../../linalg/vectors.js';
import type { LiftedObjective } from '../forms.js';
import type { ObjectiveKind } from '../kind.js';
import { bitsForEfoldOf, budgetShares, demandsPower } from '../quantities.js';

/** P, the power that all the stations send. */
export const minPower: ObjectiveKind = {
  fields: {},
  describe: () => ({ name: 'min-power', sense: 'minimize', quantity: 'power sent', unit: 'W' }),
  fault: (problem) =>
    demandsPower(problem)
      ? undefined
      : "is met by sending nothing, since nothing is demanded; set a user's minBits above 0, or add a constraint such as sinrFloor or harvestedPower",
  value: ({ stationPowerW }) => total(stationPowerW),

  smooth(problem) {
    const shares = budgetShares(problem);
    return {
      weights: new Float64Array(problem.dimensions.users),
      readsPowers: true,
      readsNegativeRates: false,
      isNormalised: false,
      evaluate({ powers }, slopes) {
        for (let q = 0; q < shares.length; q++) slopes.powers[q] = -shares[q];
        return -dot(shares, powers);
      },
    };
  },

  // −ln P keeps the penalties in proportion, however far the power falls. It is convex, so its tangent lies below it.
  lifted(problem): LiftedObjective {
    const bitsForEfold = bitsForEfoldOf(problem);
    return {
      readsPower: true,
      bitsForEfold,
      givesUpUsers: false,
      value: ({ power }) => -bitsForEfold * Math.log(power),
      lowerBound: (_model, variables, { power }) =>
        variables.power
          .times(1 / power)
          .plus(Math.log(power) - 1)
          .times(-bitsForEfold),
    };
  },
};
