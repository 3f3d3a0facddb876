// Exact optima for one station and one subcarrier, by uplink-downlink duality.
import { problemBuilder } from '../../src/index.js';
import { createRandom } from '../../src/problem/random.js';
import { sinrForBits } from '../../src/rate/index.js';

/** One station and one subcarrier in Rayleigh fading. The users' mean gains span `spreadDb`. */
export function downlink(seed, { users = 3, antennas = 4, spreadDb = 20, minBits = 160 } = {}) {
  const random = createRandom(seed);
  const shape = [1, users, 1, antennas];
  const amplitudes = Array.from({ length: users }, () => 1e-4 * 10 ** ((-spreadDb * random.uniform()) / 20));
  const part = () =>
    Float64Array.from(
      { length: users * antennas },
      (_, i) => amplitudes[Math.floor(i / antennas)] * random.normal(),
    );
  return problemBuilder()
    .channels({ direct: { shape, re: part(), im: part() } })
    .noisePowerW(1e-12)
    .symbolsPerFrame(100)
    .maxPowerW(1)
    .users(
      amplitudes.map(() => ({
        weight: 0.5 + random.uniform(),
        minBits: minBits * (0.5 + random.uniform()),
        errorProbability: 10 ** -(3 + 4 * random.uniform()),
      })),
    )
    .build();
}

/** gᴴ·A⁻¹·g for a symmetric positive definite A, by elimination. */
function inverseForm(matrix, vector) {
  const [A, g] = [matrix.map((row) => [...row]), [...vector]];
  let sum = 0;
  for (let i = 0; i < g.length; i++) {
    sum += (g[i] * g[i]) / A[i][i];
    for (let r = i + 1; r < g.length; r++) {
      const ratio = A[r][i] / A[i][i];
      g[r] -= ratio * g[i];
      for (let c = i; c < g.length; c++) A[r][c] -= ratio * A[i][c];
    }
  }
  return sum;
}

/** The least power in W for these SINRs, which is that of the dual uplink, or Infinity once it is past `mostW`. */
export function leastPowerW(problem, sinrs, mostW = 1e9) {
  const { re, im } = problem.channels.direct;
  const N = problem.dimensions.antennas;
  // A complex channel g is the two real ones (re, im) and (−im, re).
  const channels = sinrs.map((_, k) => {
    const [x, y] = [re, im].map((part) =>
      [...part.slice(k * N, (k + 1) * N)].map((g) => g / Math.sqrt(problem.noisePowerW)),
    );
    return [
      [...x, ...y],
      [...y.map((g) => -g), ...x],
    ];
  });
  const powers = sinrs.map(() => 0);
  // The powers rise from 0 to the least fixed point.
  for (let before = -1, sum = 0; sum - before > 1e-8 * sum;) {
    for (const [k, [own]] of channels.entries()) {
      const entry = (r, c) =>
        channels.reduce(
          (x, [a, b], j) => x + (j === k ? 0 : powers[j] * (a[r] * a[c] + b[r] * b[c])),
          Number(r === c),
        );
      powers[k] =
        sinrs[k] /
        inverseForm(
          own.map((_, r) => own.map((_, c) => entry(r, c))),
          own,
        );
      if (!(powers[k] <= mostW)) return Infinity;
    }
    [before, sum] = [sum, powers.reduce((a, b) => a + b)];
  }
  return powers.reduce((a, b) => a + b);
}

export const sinrsOnFloors = ({ users, symbolsPerFrame, rateModel }) =>
  users.map(({ minBits, errorProbability }) =>
    minBits > 0 ? sinrForBits({ bits: minBits, symbolsPerFrame, errorProbability, rateModel }) : 0,
  );

/** The boundary between values that pass and values that do not, to a billionth of the range. */
export function bisect(passing, failing, passes) {
  for (let step = 0; step < 30; step++) {
    const middle = (passing + failing) / 2;
    if (passes(middle)) passing = middle;
    else failing = middle;
  }
  return passing;
}

/** The highest x at which the budget gives every user both its floor and the SINR `needed(user, x, k)`. */
export function highestLevel(problem, most, needed) {
  const floors = sinrsOnFloors(problem);
  const [budget] = problem.maxPowerW;
  const reachable = (x) =>
    leastPowerW(
      problem,
      problem.users.map((user, k) => Math.max(floors[k], needed(user, x, k))),
      budget,
    ) <= budget;
  return bisect(0, most, reachable);
}
