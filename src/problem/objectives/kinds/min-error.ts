import { logQFunction } from '../../../rate/gaussian-tail.js';
import { channelSums } from '../../../rate/model.js';
import { keptPositive, keptPositiveInverse, keptPositiveSlope } from '../extensions.js';
import type { ObjectiveKind } from '../kind.js';
import { backoffs, faultWithoutFloors, floorNats, overLargest } from '../quantities.js';

/** In standard deviations. */
const KNEE = 2;

/** log₁₀ Q(z) for the least margin z = √Nₚ·(C − floor)/√S among users with a floor. The levels are those margins. */
export const minError: ObjectiveKind = {
  fields: {},
  describe: () => ({
    name: 'min-error',
    sense: 'minimize',
    quantity: 'largest error probability',
    unit: 'log10 ε',
  }),
  fault: (problem) =>
    problem.rateModel === 'shannon'
      ? 'has no meaning under the rateModel "shannon", which has no error probability; use "finite-blocklength"'
      : faultWithoutFloors(problem),
  value({ sinr }, problem) {
    const least = floorNats(problem).reduce((margin, floor, k) => {
      if (problem.users[k].minBits === 0) return margin;
      const { nats, dispersion } = channelSums(sinr[k], problem.rateModel);
      return Math.min(margin, dispersion > 0 ? (nats - floor) / Math.sqrt(dispersion) : -Infinity);
    }, Infinity);
    // Adding 0 turns −0 into 0.
    return logQFunction(least * Math.sqrt(problem.symbolsPerFrame)) / Math.LN10 + 0;
  },

  smooth(problem) {
    const [floors, backoff] = [floorNats(problem), backoffs(problem)];
    const root = Math.sqrt(problem.symbolsPerFrame);
    const count = floors.filter((floor) => floor > 0).length;
    return {
      weights: overLargest(floors).map((share) => (share > 0 ? (1 + share) / 2 : 0)),
      // With the subcarriers shared evenly, each user's dispersion is about L/K.
      natsPerLevel: Math.sqrt(count * Math.max(count, problem.dimensions.subcarriers)) / root,
      level(k, { rates, deviations }, slopes) {
        const room = (rates[k] - floors[k]) / deviations[k];
        const margin = root * (room + backoff[k]);
        slopes.rates[k] = (root * keptPositiveSlope(margin, KNEE)) / deviations[k];
        slopes.deviations[k] = -room * slopes.rates[k];
        return keptPositive(margin, KNEE);
      },
      requirement: (k, level) => ({
        nats: floors[k],
        backoff: Math.max(0, keptPositiveInverse(level, KNEE)) / root,
      }),
    };
  },
};
