import { createRandom } from '../../src/problem/random.js';
import { readProblem } from '../../src/problem/read-problem.js';
import type { Problem } from '../../src/problem/types.js';
import { randomTensor } from '../support/problems.js';

const SIZES = { Q: 2, K: 2, L: 2, N: 2, M: 3 };

/** Rayleigh channels with an SNR of about 10 dB, in units far from 1: budgets of 2 W and 3 W, and noise of 1e-9 W. */
export function smallProblem(seed: number, changes: object = {}, sizes: Partial<typeof SIZES> = {}): Problem {
  const { Q, K, L, N, M } = { ...SIZES, ...sizes };
  const random = createRandom(seed);
  const direct = randomTensor([Q, K, L, N], random, 1e-5);
  const surface = M > 0 && {
    bsToIrs: randomTensor([Q, L, M, N], random, 4e-3),
    irsToUser: randomTensor([K, L, M], random, 4e-3),
  };
  return readProblem({
    channels: { direct, ...surface },
    noisePowerW: 1e-9,
    symbolsPerFrame: 100,
    maxPowerW: Array.from({ length: Q }, (_, q) => 2 + q),
    users: { weight: 1, minBits: 40, errorProbability: 1e-5 },
    ...changes,
  });
}

export function vary(problem: Problem, changes: object): Problem {
  const { channels, noisePowerW, symbolsPerFrame, maxPowerW, users, combining, rateModel } = problem;
  return readProblem({
    channels,
    noisePowerW,
    symbolsPerFrame,
    maxPowerW,
    users,
    combining,
    rateModel,
    ...changes,
  });
}
