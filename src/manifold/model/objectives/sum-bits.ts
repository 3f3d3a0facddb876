import type { Problem } from '../../../problem/types.js';
import type { Objective } from '../objective.js';

/** Σ μₖ·rateₖ */
export function sumBits({ users }: Problem): Objective {
  const heaviest = Math.max(...users.map((user) => user.weight));
  const weights = Float64Array.from(users, (user) => user.weight / (heaviest || 1));
  return {
    readsPowers: false,
    evaluate({ rates }, slopes) {
      let sum = 0;
      for (let k = 0; k < weights.length; k++) {
        sum += weights[k] * rates[k];
        slopes.rates[k] = weights[k];
      }
      return sum;
    },
  };
}
