// Each objective against an optimum that is found another way.
import { describe, expect, it } from 'vitest';
import { defineObjective, problemBuilder, solveIrsUrllc } from '../../src/index.js';
import { createRandom } from '../../src/problem/random.js';
import { logQFunction } from '../../src/rate/gaussian-tail.js';
import { normalApproximation, qFunction, sinrForBits } from '../../src/rate/index.js';
import { sinrForNats } from '../../src/rate/model.js';
import { downlink, highestLevel, leastPowerW, sinrsOnFloors } from '../support/duality.js';
import { seeking } from '../support/objectives.js';
import { sum } from '../support/reference-model.js';
import { gaussianProblem, randomTensor } from '../support/problems.js';

const expectWithin = (share, value, wanted) => expect(Math.abs(value / wanted - 1)).toBeLessThan(share);

const DOWNLINKS = [
  { users: 1, antennas: 2 },
  { users: 3, antennas: 4 },
  { users: 4, antennas: 4, spreadDb: 60 },
  { users: 5, antennas: 6, minBits: 600, spreadDb: 40 },
  { users: 4, antennas: 3, minBits: 8 },
];

describe.each([0.999, 0.3, 1e-3, 1e-6])('one cell whose floors take %d of the budget', (share) => {
  describe.each(DOWNLINKS)('%j', (traits) => {
    const drawn = downlink(DOWNLINKS.indexOf(traits), traits);
    const leastW = leastPowerW(drawn, sinrsOnFloors(drawn));
    const budget = leastW / share;
    const problem = problemBuilder(drawn).maxPowerW(budget).build();
    const valueOf = (type, options = {}) => {
      const solution = solveIrsUrllc(seeking(type, problem), options);
      expect(solution.status).toBe('feasible');
      return solution.objectiveValue;
    };
    const sinrFor = ({ errorProbability }, bits, symbolsPerFrame = 100) =>
      sinrForBits({ bits, symbolsPerFrame, errorProbability });

    it.each(['manifold', 'irma'])('min-power by %s is that of uplink-downlink duality', (method) => {
      expectWithin(1e-3, valueOf('min-power', { method }), leastW);
    });

    // More users than antennas meet the interference limit, where the reference's iteration crawls.
    if (traits.users > traits.antennas && share < 0.1) return;
    it('the three levels are those of a bisection on it', () => {
      const level = highestLevel(problem, 2e4, (user, bits) => sinrFor(user, bits * user.weight));
      expectWithin(1e-3, valueOf('max-min'), level);

      const margin = highestLevel(problem, 500, ({ minBits }, z) =>
        sinrForNats((minBits * Math.LN2) / 100, z / 10, 'finite-blocklength'),
      );
      expectWithin(1e-3, valueOf('min-error'), logQFunction(margin) / Math.LN10);

      const fits = (symbols) =>
        leastPowerW(
          problem,
          problem.users.map((user) => sinrFor(user, user.minBits, symbols)),
          budget,
        ) <= budget;
      const symbols = valueOf('min-latency');
      expect([fits(symbols), symbols > 1 && fits(symbols - 1)]).toEqual([true, false]);
    });
  });
});

it('ln Q is exact on both sides of 0, and far past where Q underflows', () => {
  for (const x of [-6, -0.5, 0.5, 3, 30]) expectWithin(1e-6, logQFunction(x), Math.log(qFunction(x)));
  // The asymptotic series: Q(x) = φ(x)/x·(1 − 1/x² + …)
  expectWithin(1e-12, logQFunction(1000), -5e5 - Math.log(1000 * Math.sqrt(2 * Math.PI)) - 1e-6);
  expectWithin(1e-9, logQFunction(-20), -qFunction(20));
});

describe.each(['shannon', 'finite-blocklength'])("one user's energy efficiency under %s", (rateModel) => {
  it.each([
    [1e3, 1],
    [1e8, 30],
    [20, 1e4],
  ])(
    'is the best of the water-filling levels, with a budget of %d W and %d W static',
    (budget, staticPowerW) => {
      const problem = gaussianProblem({ Q: 1, K: 1, L: 8, N: 3, M: 0 }, 5)
        .rateModel(rateModel)
        .symbolsPerFrame(rateModel === 'shannon' ? 100 : 2000)
        .maxPowerW(budget)
        .objective({ type: 'energy-efficiency', amplifierEfficiency: 0.5, staticPowerW })
        .build();
      const { re, im } = problem.channels.direct;
      const gains = Array.from({ length: 8 }, (_, l) =>
        sum([0, 1, 2].map((n) => re[3 * l + n] ** 2 + im[3 * l + n] ** 2)),
      );
      let best = 0;
      for (let level = 0.01; ; level *= 1.0005) {
        const powers = gains.map((gain) => Math.max(0, level - 1 / gain));
        if (sum(powers) > budget) break;
        const sinr = powers.map((power, l) => power * gains[l]);
        const bits = normalApproximation({
          sinr,
          symbolsPerFrame: problem.symbolsPerFrame,
          errorProbability: 1e-6,
          rateModel,
        });
        best = Math.max(best, bits / (sum(powers) / 0.5 + staticPowerW));
      }
      const { objectiveValue } = solveIrsUrllc(problem);
      // Water-filling is optimal under Shannon's rate, and the dispersion moves the optimum a little off it.
      expect(objectiveValue / best).toBeGreaterThan(1 - 1e-5);
      expect(objectiveValue / best).toBeLessThan(rateModel === 'shannon' ? 1.001 : 1.005);
    },
  );
});

it("one user's least power falls 6 dB for each doubling of a large surface in Rayleigh fading", () => {
  const meanDb = (M) => {
    const decibels = Array.from({ length: 12 }, (_, seed) => {
      const random = createRandom(seed, M);
      const [bsToIrs, irsToUser] = [randomTensor([1, 1, M, 1], random), randomTensor([1, 1, M], random)];
      const problem = problemBuilder()
        .channels({ bsToIrs, irsToUser })
        .noisePowerW(1)
        .symbolsPerFrame(100)
        .maxPowerW(1)
        .users({ minBits: 160, errorProbability: 1e-6 })
        .objective('min-power')
        .build();
      const size = ({ re, im }, m) => Math.hypot(re[m], im[m]);
      const amplitude = sum(Array.from({ length: M }, (_, m) => size(bsToIrs, m) * size(irsToUser, m)));
      const { objectiveValue } = solveIrsUrllc(problem);
      expectWithin(1e-4, objectiveValue, sinrsOnFloors(problem)[0] / amplitude ** 2);
      return 10 * Math.log10(objectiveValue);
    });
    return sum(decibels) / decibels.length;
  };
  const levels = [256, 512, 1024].map(meanDb);
  for (const step of [levels[0] - levels[1], levels[1] - levels[2]])
    expect(Math.abs(step - 6.02)).toBeLessThan(0.4);
});

it('proportional fairness splits one budget between two separate links as a search over the split does', () => {
  const weights = [1, 3];
  const problem = problemBuilder()
    .channels({ direct: [[[[10, 0]], [[0, 0.5]]]] })
    .noisePowerW(1)
    .symbolsPerFrame(100)
    .maxPowerW(20)
    .users(weights.map((weight) => ({ weight, minBits: 0, errorProbability: 1e-6 })))
    .objective('proportional-fair')
    .build();
  const bits = (sinr) =>
    Math.max(0, normalApproximation({ sinr, symbolsPerFrame: 100, errorProbability: 1e-6 }));
  const splits = Array.from({ length: 4000 }, (_, i) => i / 200);
  const best = Math.max(
    ...splits.map((power) => bits(100 * power) ** 0.25 * bits(0.25 * (20 - power)) ** 0.75),
  );
  for (const method of ['manifold', 'irma'])
    expectWithin(1e-4, solveIrsUrllc(problem, { method }).objectiveValue, best);
});

describe('an objective of your own, on a problem with one optimum', () => {
  const problem = gaussianProblem({ Q: 2, K: 3, L: 1, N: 2, M: 0 }, 3)
    .combining('coherent')
    .maxPowerW(1e4)
    .users({ minBits: 50, errorProbability: 1e-6 })
    .build();
  const solve = (sense, smooth) =>
    solveIrsUrllc(
      problemBuilder(problem)
        .objective(defineObjective({ name: 'mine', sense, smooth }))
        .build(),
    );

  it.each([
    [1, 0],
    [1e-12, 0],
    [1e9, 1e15],
  ])('finds the fair point from a sum of logarithms times %d plus %d', (factor, offset) => {
    const { userBits, objectiveValue } = solve('maximize', ({ userBits: bits }) => ({
      value: offset + factor * sum(bits.map(Math.log)),
      bitsGradient: bits.map((own) => factor / own),
    }));
    const logarithm = sum(userBits.map(Math.log));
    expect(objectiveValue).toBe(offset + factor * logarithm);
    expectWithin(
      1e-4,
      Math.exp(logarithm / 3),
      solveIrsUrllc(seeking('proportional-fair', problem)).objectiveValue,
    );
  });

  it('finds the least power', () => {
    const { objectiveValue } = solve('minimize', ({ stationPowerW }) => ({
      value: sum(stationPowerW),
      powerGradient: [1, 1],
    }));
    expectWithin(1e-4, objectiveValue, solveIrsUrllc(seeking('min-power', problem)).objectiveValue);
  });
});
