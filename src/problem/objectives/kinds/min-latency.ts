import { total } from '../../../linalg/vectors.js';
import { packetBits } from '../../../rate/model.js';
import { bitTolerance } from '../../tolerance.js';
import type { ObjectiveKind } from '../kind.js';
import { backoffs, faultWithoutFloors, floorNats, overLargest } from '../quantities.js';

/**
 * The fewest whole symbols n in which every floor is met, or Nₚ if no fewer will do. A user's level is Nₚ/n for the n,
 * whole or not, that just meets its floor.
 */
export const minLatency: ObjectiveKind = {
  fields: {},
  describe: () => ({ name: 'min-latency', sense: 'minimize', quantity: 'frame length', unit: 'symbols' }),
  fault: faultWithoutFloors,
  value({ sinr }, { users, symbolsPerFrame, rateModel }) {
    const suffice = (symbols: number): boolean =>
      users.every(
        ({ minBits, errorProbability }, k) =>
          minBits === 0 ||
          packetBits(sinr[k], symbols, errorProbability, rateModel) >= minBits - bitTolerance(minBits),
      );
    // Bits that are above 0 rise with n.
    let [tooFew, enough] = [0, symbolsPerFrame];
    while (enough - tooFew > 1) {
      const middle = tooFew + Math.floor((enough - tooFew) / 2);
      if (suffice(middle)) enough = middle;
      else tooFew = middle;
    }
    return enough;
  },

  smooth(problem) {
    const [floors, backoff] = [floorNats(problem), backoffs(problem)];
    return {
      weights: overLargest(floors),
      natsPerLevel: total(floors),
      // With y² the level, the floor is just met where floor·y² + backoff·√S·y = C.
      level(k, { rates, deviations }, slopes) {
        const loss = backoff[k] * deviations[k];
        const capacity = Math.max(rates[k] + loss, 1e-30 * floors[k]);
        const root = Math.sqrt(loss * loss + 4 * floors[k] * capacity);
        const y = (2 * capacity) / (loss + root);
        slopes.rates[k] = (2 * y) / root;
        slopes.deviations[k] = backoff[k] * (1 - y) * slopes.rates[k];
        return y * y;
      },
      requirement: (k, level) => ({ nats: floors[k] * level, backoff: backoff[k] * Math.sqrt(level) }),
    };
  },
};
