import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { runToEnd } from '../../src/linalg/run-to-end.js';
import * as lib from '../../src/index.js';
import { mainLoop } from '../../src/manifold/global/main-loop.js';
import { Population } from '../../src/manifold/global/population.js';
import { drawProblem, drawTraits, withFloorsUnder, withOtherWeights } from '../support/drawn-problems.js';
import { indices, sum } from '../support/reference-model.js';
import { searcherFor } from '../support/searcher.js';

const RAYLEIGH = {
  ...{ ricianFactor: 0, directDb: -Infinity, spreadDb: 0, taps: 1, symbols: 100 },
  ...{ combining: 'noncoherent', rateModel: 'finite-blocklength', masks: 'none' },
};
const sinrs = (problem, options = {}) =>
  lib.evaluate(problem, lib.solveIrsUrllc(problem, options)).sinr.flat();

describe('streams that only the surface can separate', () => {
  it.each([30, 90])('serves five single-antenna pairs at once at %i dB', (snrDb) => {
    const problem = drawProblem(1, { ...RAYLEIGH, Q: 5, K: 5, N: 1, L: 1, M: 80, masks: 'cells', snrDb });
    expect(Math.min(...sinrs(problem))).toBeGreaterThan(10 ** (snrDb / 10 - 0.5));
  });

  it('gives the same on the plain kernels', () => {
    const problem = drawProblem(2, { ...RAYLEIGH, Q: 3, K: 3, N: 1, L: 1, M: 27, masks: 'cells', snrDb: 40 });
    const [simd, plain] = ['simd', 'plain'].map((backend) =>
      lib.solveIrsUrllc(problem, { backend, effort: 0.3 }),
    );
    expect(Math.min(...plain.userBits)).toBeGreaterThan(1000);
    expect(plain.objectiveBits / simd.objectiveBits).toBeCloseTo(1, 1);
  });
});

it('gains log₂10 bits a symbol on each stream for every 10 dB, up to an SINR above 100 dB', () => {
  const bits = [40, 70, 100].map(
    (snrDb) =>
      lib.solveIrsUrllc(drawProblem(3, { ...RAYLEIGH, Q: 1, K: 4, N: 4, L: 1, M: 64, snrDb })).objectiveBits,
  );
  for (const step of [bits[1] - bits[0], bits[2] - bits[1]])
    expect(step / (4 * 100 * 3 * Math.log2(10))).toBeCloseTo(1, 1);
});

it('finds the best on-off pattern of an interference channel', () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const traits = {
        ...RAYLEIGH,
        Q: 9,
        K: 9,
        N: 1,
        L: 1,
        M: 0,
        directDb: 0,
        snrDb: 20,
        masks: 'cells',
        rateModel: 'shannon',
      };
      const problem = drawProblem(seed, traits);
      const { re, im } = problem.channels.direct;
      const snr = (q, k) => problem.maxPowerW[q] * (re[9 * q + k] ** 2 + im[9 * q + k] ** 2);
      const rates = indices(2 ** 9).map((pattern) => {
        const on = indices(9).filter((k) => (pattern >> k) & 1);
        return sum(
          on.map((k) => Math.log2(1 + snr(k, k) / (1 + sum(on.map((q) => (q === k ? 0 : snr(q, k))))))),
        );
      });
      expect(lib.solveIrsUrllc(problem).objectiveBits / 100).toBeGreaterThan(Math.max(...rates) - 1e-4);
    }),
    { numRuns: 15 },
  );
});

it('meets floors planted 3% under a point with other weights, across the space of problems', () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const plain = drawProblem(seed, drawTraits(seed, 3000));
      const planted = lib.solveIrsUrllc(withOtherWeights(plain, seed), { effort: 0.3 });
      const problem = withFloorsUnder(plain, planted);
      expect(lib.evaluate(problem, planted).feasible).toBe(true);
      expect(lib.solveIrsUrllc(problem, { seed: 2 }).status).toBe('feasible');
    }),
    { numRuns: 40 },
  );
});

it('meets floors that are far too low to need a stream of their own', () => {
  const traits = { ...RAYLEIGH, Q: 2, K: 8, N: 2, L: 1, M: 20, snrDb: 15, rateModel: 'shannon' };
  const plain = drawProblem(4, traits);
  const free = lib.solveIrsUrllc(plain);
  const userBits = free.userBits.map((bits, k) => (bits > 1 ? bits : 10 ** (-12 - 3 * k)));
  expect(Math.min(...userBits)).toBeLessThan(1e-11);
  const solution = lib.solveIrsUrllc(withFloorsUnder(plain, { userBits }));
  expect(solution.status).toBe('feasible');
  expect(solution.objectiveBits).toBeGreaterThan(0.99 * free.objectiveBits);
});

describe('how many starts agree', () => {
  const easy = lib.paperScenario({ users: 1, stations: 1, subcarriers: 4 });

  it('grows with the effort where there is one optimum, and is kept in a file', () => {
    const [usual, more] = [1, 10].map((effort) => lib.solveIrsUrllc(easy, { effort }));
    expect(usual.agreeingStarts).toBeGreaterThanOrEqual(3);
    expect(more.agreeingStarts).toBeGreaterThanOrEqual(24);
    expect(lib.parseSolution(lib.serializeSolution(more)).agreeingStarts).toBe(more.agreeingStarts);
  });

  it('is 1 where there was one start', () =>
    expect(lib.solveIrsUrllc(easy, { effort: 0.01 }).agreeingStarts).toBe(1));

  it('is absent where no starts were compared, or none is feasible', () => {
    const start = lib.solveIrsUrllc(easy);
    const tooHigh = lib.paperScenario({ subcarriers: 4, minBits: 1e6 });
    for (const solution of [lib.solveIrsUrllc(easy, { start }), lib.solveIrsUrllc(tooHigh)]) {
      expect(solution).not.toHaveProperty('agreeingStarts');
    }
  });
});

it.each([1, 2])(
  'gives up within three units of effort where every start misses the floors alike: seed %i',
  (seed) => {
    const free = lib.solveIrsUrllc(lib.paperScenario({ seed, minBits: 0 }), { fixedPhases: 'random' });
    const problem = lib.paperScenario({ seed, minBits: 0.515 * free.objectiveBits });
    const { searcher, model } = searcherFor(problem, { fixedPhases: free.phases });
    const population = new Population(model.network.points);
    runToEnd(mainLoop(searcher, { effort: 1 }, population));
    expect(searcher.incumbent.isFeasible).toBe(false);
    expect(searcher.work).toBeLessThan(3 * 3200);
    // A start whose multipliers have not caught up must not lead on its flattering score.
    const violations = population.candidates.map(({ violation }) => violation);
    expect(violations[0]).toBeLessThan(1.05 * Math.min(...violations));
    expect(population.countWithin(0.2)).toBeGreaterThan(2);
  },
);
