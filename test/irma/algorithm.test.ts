import fc from 'fast-check';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import {
  evaluate,
  paperScenario,
  type Problem,
  solveIrsUrllc,
  solveIrsUrllcAsync,
  type SolveOptions,
} from '../../src/index.js';
import { ascend } from '../../src/irma/ascent.js';
import { irmaIteration } from '../../src/irma/index.js';
import { Iterate } from '../../src/irma/iterate.js';
import { Network } from '../../src/irma/network.js';
import { readIrmaSettings } from '../../src/irma/options.js';
import { Model } from '../../src/conic/model/model.js';
import { runToEnd } from '../../src/linalg/run-to-end.js';
import { randomAllocation } from '../support/problems.js';
import { entry, indices, sum as total } from '../support/reference-model.js';
import { smallProblem, vary } from './problems.js';

const solve = (problem: Problem, options: SolveOptions = {}) =>
  solveIrsUrllc(problem, { method: 'irma', ...options });
const forProblems = (numRuns: number, check: (problem: Problem, seed: number) => void) =>
  fc.assert(
    fc.property(fc.noShrink(fc.nat()), (seed) => {
      const rateModel = ['finite-blocklength', 'gaussian-codebook', 'shannon'][seed % 3];
      check(smallProblem(seed, { combining: seed % 2 ? 'coherent' : 'noncoherent', rateModel }), seed);
    }),
    { numRuns },
  );

function expectLocalOptimum(problem: Problem, options: SolveOptions = {}) {
  const solution = solve(problem, options);
  expect(solution).toMatchObject({ status: 'feasible', stopReason: 'converged', method: 'irma' });
  const polished = solveIrsUrllc(problem, { start: solution, fixedPhases: options.fixedPhases });
  expect(polished.objectiveBits).toBeLessThanOrEqual(1.005 * solution.objectiveBits);
  return solution;
}

describe('on random small problems', () => {
  it('V converges to rank one, nearly always at a local optimum', () => {
    const gains: number[] = [];
    forProblems(12, (problem, seed) => {
      const solution = solve(problem, { seed });
      const { history } = solution;
      gains.push(solveIrsUrllc(problem, { start: solution }).objectiveBits / solution.objectiveBits - 1);
      expect(solution).toMatchObject({ status: 'feasible', stopReason: 'converged' });
      expect(history.at(-1)!.rankResidual).toBeLessThan(1e-5);
      expect(history.at(-1)!.beamRankResidual).toBeLessThan(1e-2);
      expect(history.at(-1)!.slack).toBe(0);
    });
    // About one run in forty stops on a plateau, where a beam that is off has only begun to grow.
    expect(gains.filter((gain) => gain > 0.005).length).toBeLessThanOrEqual(1);
  });

  it.each([{}, { extrapolate: false }, { scaling: 'paper' }] as const)(
    'the penalised objective never falls at fixed penalties with %j',
    (options) => {
      forProblems(3, (problem, seed) => {
        const steps: { value: number; slack: number; penalty: number }[] = [];
        const start = Iterate.of(new Network(problem, 'simd'), randomAllocation(problem, seed));
        const observe = ({ value, slack }, { rankPenalty }) =>
          steps.push({ value, slack, penalty: rankPenalty }) > 0;
        runToEnd(
          ascend(start, {
            settings: readIrmaSettings(options),
            deadline: Infinity,
            maxIterations: 16,
            observe,
          }),
        );
        // The subproblem in which β vanishes is solved coarsely, so the comparison starts after it.
        const pairs = steps
          .slice(2)
          .flatMap((step, i) =>
            steps[i].slack === 0 && steps[i + 1].penalty === step.penalty ? [[steps[i + 1], step]] : [],
          );
        expect(pairs.length).toBeGreaterThan(4);
        for (const [before, after] of pairs) expect(after.value).toBeGreaterThan(before.value * (1 - 1e-4));
      });
    },
  );

  it('single iterations chain, never fall, and return matrices within the constraints', () => {
    const problem = smallProblem(2);
    let last = irmaIteration(problem, solveIrsUrllc(problem, { fixedPhases: 'random' }))!;
    for (let i = 0; i < 5; i++) {
      const next = irmaIteration(problem, last)!;
      expect(next.penalisedBits).toBeGreaterThan(last.penalisedBits * (1 - 1e-7));
      last = next;
    }
    for (let m = 0; m <= 3; m++) expect(entry(last.phaseMatrix, m, m).re).toBeCloseTo(1, 9);
    const traces = last.beamMatrices.map((W) => W.re[0] + W.re[3]);
    expect([total(traces.slice(0, 4)), total(traces.slice(4))]).toEqual([
      expect.closeTo(2, 3),
      expect.closeTo(3, 3),
    ]);
    expect(evaluate(problem, last).feasible).toBe(true);
  });
});

it('one user on one subcarrier, with one antenna, gets the closed form', () => {
  const problem = smallProblem(5, { rateModel: 'shannon' }, { Q: 1, K: 1, L: 1, N: 1, M: 5 });
  const { direct, bsToIrs, irsToUser } = problem.channels;
  const amplitude =
    entry(direct!, 0).abs() +
    total(
      indices(5).map((m) =>
        entry(bsToIrs!, 0, 0, m, 0)
          .mul(entry(irsToUser!, 0, 0, m))
          .abs(),
      ),
    );
  expect(solve(problem).objectiveBits / (100 * Math.log2(1 + (2 * amplitude ** 2) / 1e-9))).toBeCloseTo(1, 4);
});

it('balancing gains more than the printed splits in the same iterations', () => {
  const problem = paperScenario({ antennas: 2, subcarriers: 2, elements: 6, maxPowerDbm: 50, minBits: 0 });
  const [balanced, paper] = (['balanced', 'paper'] as const).map((scaling) =>
    solve(problem, { scaling, maxIterations: 8, extrapolate: false, startDraws: 1 }),
  );
  expect(paper.stopReason).toBe('iteration-limit');
  expect(balanced.objectiveBits).toBeGreaterThan(1.05 * paper.objectiveBits);
});

describe('variants', () => {
  const base = smallProblem(3);

  it('holds fixed phases', () => {
    expect(expectLocalOptimum(base, { fixedPhases: [1, 2, 3] }).phases).toEqual([1, 2, 3]);
  });

  it('meets a floor that binds', () => {
    const start = solveIrsUrllc(base);
    const minBits = Math.round(1.1 * start.userBits[1]);
    const solution = expectLocalOptimum(
      vary(base, { users: [base.users[0], { ...base.users[1], minBits }] }),
      { start },
    );
    expect(solution.userBits[1] / minBits).toBeCloseTo(1, 3);
  });

  it('goes on from a start, and repeats itself for a seed', () => {
    const start = solve(base, { maxIterations: 4, seed: 7 });
    expect(solve(base, { maxIterations: 4, seed: 7 })).toEqual(start);
    expect(solve(base, { start, maxIterations: 1 }).history[0].objectiveBits).toBeGreaterThan(
      0.95 * start.objectiveBits,
    );
    expectLocalOptimum(base, {
      start: { ...start, beamformers: { shape: [2, 2, 2, 2], re: indices(16).map(() => 0) } },
    });
  });

  it('runs on the plain kernels', () => {
    const solution = solve(base, { backend: 'plain', maxIterations: 3 });
    expect(solution.backend).toBe('plain');
    expect(solution.objectiveBits / solve(base, { maxIterations: 3 }).objectiveBits).toBeCloseTo(1, 4);
  });

  it('stops at a time limit, and on an abort', async () => {
    expect(solve(base, { timeLimitMs: 0 })).toMatchObject({ stopReason: 'time-limit', history: [] });
    const controller = new AbortController();
    const onIteration = () => controller.abort(new Error('enough'));
    await expect(
      solveIrsUrllcAsync(base, { method: 'irma', signal: controller.signal, onIteration }),
    ).rejects.toThrow('enough');
  });
});

describe('degenerate problems give finite answers', () => {
  const base = smallProblem(4);
  const { direct, bsToIrs, irsToUser } = base.channels;
  const times = (tensor, factor: (index: number) => number) => ({
    shape: tensor.shape,
    re: tensor.re.map((x, p) => x * factor(p)),
    im: tensor.im.map((x, p) => x * factor(p)),
  });
  const user = (weight: number, minBits: number) => ({ weight, minBits, errorProbability: 1e-5 });
  const deaf = {
    direct: times(direct, (p) => +(p % 8 < 4)),
    bsToIrs,
    irsToUser: times(irsToUser, (p) => +(p < 6)),
  };

  it.each<[string, Problem]>([
    ['a user with no channel', vary(base, { channels: deaf, users: [user(1, 40), user(1, 0)] })],
    [
      'no channels at all',
      vary(base, {
        channels: { direct: times(direct, () => 0), bsToIrs, irsToUser: times(irsToUser, () => 0) },
        users: user(1, 0),
      }),
    ],
    ['a weight of 0', vary(base, { users: [user(1, 40), user(0, 40)] })],
    ['a weight and a floor of 0', vary(base, { users: [user(1, 40), user(0, 0)] })],
    ['no weights', vary(base, { users: user(0, 40) })],
    ['no floors', vary(base, { users: user(1, 0) })],
    ['no floors, and too little power for any bits', vary(base, { users: user(1, 0), maxPowerW: 1e-6 })],
    ['a tiny floor', vary(base, { users: [user(1, 40), user(0, 1e-3)] })],
    ['sizes of 1', smallProblem(4, { users: user(1, 1) }, { Q: 1, K: 1, L: 1, N: 1, M: 1 })],
    ['no surface', vary(base, { channels: { direct }, users: user(1, 1) })],
    ['no direct link', vary(base, { channels: { bsToIrs, irsToUser } })],
  ])('%s', (_, problem) => {
    const { beamformers, history } = expectLocalOptimum(problem);
    expect(
      [...beamformers.re, ...beamformers.im, ...history.flatMap(Object.values)].every(Number.isFinite),
    ).toBe(true);
  });

  it.each([1e-30, 1e30])('channels and noise scaled by %d change nothing', (factor) => {
    const channels = {
      direct: times(direct, () => factor),
      bsToIrs,
      irsToUser: times(irsToUser, () => factor),
    };
    const scaled = solve(vary(base, { channels, noisePowerW: 1e-9 * factor ** 2 }));
    expect(scaled.objectiveBits / solve(base).objectiveBits).toBeCloseTo(1, 4);
  });

  it('a subproblem that cannot be solved leaves a verified point, and says so', () => {
    const { steps } = Model.prototype;
    const cutShort = vi.spyOn(Model.prototype, 'steps').mockImplementation(function (settings) {
      return steps.call(this, { ...settings, maxIterations: 1 });
    });
    onTestFinished(() => cutShort.mockRestore());
    const solution = solve(base, { restarts: 0 });
    expect(solution).toMatchObject({ stopReason: 'stalled', history: [] });
    expect(solution.objectiveBits).toBeGreaterThan(0);
    expect(solution.objectiveBits).toBe(evaluate(base, solution).objectiveBits);
  });

  it('subproblems are solved as well at the largest SNR as 200 dB below it', () => {
    const [lower, largest] = [1e-40, 1e-60].map((noisePowerW) =>
      solve(vary(base, { noisePowerW }), { scaling: 'paper', restarts: 0, startDraws: 1 }),
    );
    expect(largest.stopReason).toBe('converged');
    expect(largest.objectiveBits / lower.objectiveBits).toBeCloseTo(1, 4);
  });
});

describe('refuses at once', () => {
  it('a problem that is too large, naming the default method', () => {
    const large = paperScenario({ elements: 100 });
    expect(() => solve(large)).toThrow(
      expect.objectContaining({ code: 'too-large', message: expect.stringContaining('"manifold"') }),
    );
    expect(solve(paperScenario({ elements: 40 }), { timeLimitMs: 0 }).stopReason).toBe('time-limit');
    expect(solve(large, { fixedPhases: 'random', timeLimitMs: 0 }).stopReason).toBe('time-limit');
  });

  it.each([
    [{ scaling: 'papr' }, 'options.scaling'],
    [{ maxIterations: -1 }, 'options.maxIterations'],
    [{ rankPenalty: { growth: 0.5 } }, 'options.rankPenalty.growth'],
    [{ slackPenalty: { initial: 1e9 } }, 'options.slackPenalty.max'],
  ])('the setting %j', (options, path) => {
    expect(() => solve(smallProblem(1), options as SolveOptions)).toThrow(expect.objectContaining({ path }));
  });
});
