import { describe, expect, it, vi } from 'vitest';
import * as lib from '../../src/index.js';
import { drifted, fixture, gaussianProblem, refusal, scaled, withChannels } from '../support/problems.js';
import { BACKOFF, entry, indices, sum, userBits } from '../support/reference-model.js';

const { paperScenario, solveIrsUrllc, solveIrsUrllcAsync } = lib;
const small = paperScenario({ subcarriers: 7, antennas: 2, elements: 13 });

function expectFinite({ objectiveBits, userBits, phases, beamformers }) {
  expect(
    [objectiveBits, ...userBits, ...phases, ...beamformers.re, ...beamformers.im].every(Number.isFinite),
  ).toBe(true);
}

describe('one user in line of sight', () => {
  const options = {
    stations: 1,
    users: 1,
    subcarriers: 5,
    ricianFactor: Infinity,
    directRicianFactor: Infinity,
  };
  const problem = paperScenario({ ...options, directLinks: false });
  // All M paths add in phase, the N antennas match, and the power is split evenly.
  const path =
    entry(problem.channels.bsToIrs, 0, 0, 0, 0).abs() * entry(problem.channels.irsToUser, 0, 0, 0).abs();
  const sinr = (4 * (20 * path) ** 2 * problem.maxPowerW[0]) / 5 / problem.noisePowerW;
  const bits = 500 * Math.log2(1 + sinr) - (BACKOFF * Math.sqrt(500 * (1 - (1 + sinr) ** -2))) / Math.LN2;
  const needing = (minBits) => lib.problemBuilder(problem).users({ minBits, errorProbability: 1e-6 }).build();

  it.each(['simd', 'plain'])('reaches the closed form on the %s kernels', (backend) => {
    const solution = solveIrsUrllc(problem, { backend });
    expect(solution).toMatchObject({
      status: 'feasible',
      stopReason: 'converged',
      method: 'manifold',
      backend,
    });
    expect(solution.objectiveBits / bits).toBeCloseTo(1, 8);
  });

  it('meets a floor just under it', () =>
    expect(solveIrsUrllc(needing(bits - 0.01)).status).toBe('feasible'));

  it.each(['manifold', 'irma'])('has a floor just over it proved infeasible under %s', (method) => {
    const solution = solveIrsUrllc(needing(bits + 0.1), { method });
    expect(solution).toMatchObject({ status: 'infeasible', stopReason: 'proved-infeasible' });
    expect(solution.violations[0]).toMatchObject({ name: 'users[0].minBits', user: 0 });
    expect(solution.violations[0].upperBoundBits).toBeGreaterThan(bits);
    expect(solution.violations[0].upperBoundBits).toBeLessThan(bits + 0.1);
  });
});

it.each(['tiny', 'tiny-coherent'])('reaches the best known value of %s', (name) => {
  const problem = lib.parseProblem(fixture(`${name}.problem.json`));
  const solution = solveIrsUrllc(problem);
  expect(sum(userBits(problem, solution))).toBeCloseTo(solution.objectiveBits, 8);
  expect(solution.objectiveBits).toBeGreaterThan(
    0.999 * JSON.parse(fixture(`${name}.best.json`)).objectiveBits,
  );
  expect(solution.phases.every((phase) => phase >= 0 && phase < 2 * Math.PI)).toBe(true);
  expect(solution.history.at(-1).objectiveBits).toBe(solution.objectiveBits);
});

it('finds the allocation in which a large surface nulls the links across', () => {
  const problem = paperScenario({ elements: 200, subcarriers: 4, userPositionsM: [[25, 3], [27, -3]] }); // prettier-ignore
  const { sinr } = lib.evaluate(problem, solveIrsUrllc(problem));
  expect(Math.min(...sinr.flat())).toBeGreaterThan(50);
});

it.each(['finite-blocklength', 'gaussian-codebook', 'shannon'])(
  'spends only what a floor needs under %s',
  (rateModel) => {
    const problem = paperScenario({ subcarriers: 8, weight: [0, 1], minBits: [700, 0], rateModel });
    const [bits] = userBits(problem, solveIrsUrllc(problem));
    expect(bits).toBeGreaterThanOrEqual(700);
    expect(bits).toBeLessThan(700.1);
  },
);

it('drops a user without a floor where the dispersion outweighs its bits', () => {
  const options = { subcarriers: 8, symbolsPerFrame: 20, minBits: 0, maxPowerDbm: 35 };
  const problem = paperScenario(options);
  const byShannon = solveIrsUrllc(paperScenario({ ...options, rateModel: 'shannon' }));
  const solution = solveIrsUrllc(problem);
  expect(Math.min(...byShannon.userBits)).toBeGreaterThan(0);
  expect(Math.min(...solution.userBits)).toBe(0);
  expect(solution.objectiveBits).toBeGreaterThan(1.02 * sum(userBits(problem, byShannon)));
});

it("gives the paper's two baselines", () => {
  const proposed = solveIrsUrllc(small);
  const random = solveIrsUrllc(small, { fixedPhases: 'random' });
  expect(random.objectiveBits).toBeLessThan(proposed.objectiveBits);
  const held = solveIrsUrllc(small, { fixedPhases: proposed.phases });
  expect(held.phases).toEqual(proposed.phases);
  expect(held.objectiveBits / proposed.objectiveBits).toBeCloseTo(1, 4);
  const blocked = solveIrsUrllc(
    lib.problemBuilder(small).channels({ direct: small.channels.direct }).build(),
  );
  expect(blocked).toMatchObject({ status: 'infeasible', phases: [] });
  expect(blocked.violations.map(({ upperBoundBits }) => upperBoundBits)).toEqual([0, 0]);
});

it('says not-found, and no more, where each floor alone is within reach', () => {
  const solution = solveIrsUrllc(paperScenario({ subcarriers: 1, antennas: 1, stations: 1, minBits: 150 }));
  expect(solution.status).toBe('not-found');
  expect(solution.violations[0].margin).toBeLessThan(0);
  expect(solution.violations[0]).not.toHaveProperty('upperBoundBits');
});

describe('corner cases give finite answers', () => {
  it.each(indices(32))('with sizes of 1 in pattern %i', (pattern) => {
    const [Q, K, L, N, M] = indices(5).map((axis) => ((pattern >> axis) & 1 ? 1 : 3));
    const solution = solveIrsUrllc(gaussianProblem({ Q, K, L, N, M }, pattern).rateModel('shannon').build(), {
      effort: 0.2,
    });
    expectFinite(solution);
    expect(solution.status).toBe('feasible');
    expect(solution.objectiveBits).toBeGreaterThan(50);
  });

  it.each([
    [0, 'feasible'],
    [160, 'infeasible'],
  ])('with a user who hears nothing and needs %i bits', (minBits, status) => {
    const userOf = {
      direct: (i) => Math.floor(i / 14) % 2,
      irsToUser: (i) => Math.floor(i / 91),
      bsToIrs: () => 1,
    };
    const deaf = withChannels(small, ({ shape, re, im }, link) => ({
      shape,
      re: re.map((x, i) => x * userOf[link](i)),
      im: im.map((x, i) => x * userOf[link](i)),
    }));
    const solution = solveIrsUrllc(deaf.users({ minBits, errorProbability: 1e-6 }).build());
    expectFinite(solution);
    expect(solution.status).toBe(status);
    expect(solution.userBits[0]).toBe(0);
    expect(solution.userBits[1]).toBeGreaterThan(160);
  });

  it.each([
    [
      'no channel at all',
      withChannels(small, (tensor) => scaled(tensor, 0))
        .users({ minBits: 0, errorProbability: 0.5 })
        .build(),
    ],
    ['weights of 0', paperScenario({ subcarriers: 4, weight: 0 })],
    ['an SNR of 250 dB', paperScenario({ subcarriers: 4, maxPowerDbm: 280 })],
    [
      'an SNR of −130 dB',
      paperScenario({ subcarriers: 4, maxPowerDbm: -100, minBits: 0, rateModel: 'shannon' }),
    ],
    ['every beam masked', paperScenario({ subcarriers: 4, minBits: 0, constraints: [lib.mask({})] })],
  ])('with %s', (_, problem) => {
    const solution = solveIrsUrllc(problem);
    expectFinite(solution);
    expect(solution.status).toBe('feasible');
  });
});

it.each([1e30, 1e-30])('is unmoved by scaling channels and noise together by %s', (factor) => {
  const rescaled = withChannels(small, (tensor, link) => scaled(tensor, link === 'irsToUser' ? 1 : factor));
  const solution = solveIrsUrllc(rescaled.noisePowerW(small.noisePowerW * factor ** 2).build());
  const original = solveIrsUrllc(small);
  expect(solution.objectiveBits / original.objectiveBits).toBeCloseTo(1, 9);
  solution.phases.forEach((phase, m) => expect(Math.cos(phase - original.phases[m])).toBeCloseTo(1, 9));
});

describe('a warm start', () => {
  const last = solveIrsUrllc(small);

  it('refines the last frame in one local search, to the value of a cold solve', () => {
    const next = drifted(small, 0.01);
    const warm = solveIrsUrllc(next, { start: last });
    expect(warm.status).toBe('feasible');
    expect(warm.history).toHaveLength(1);
    expect(warm.objectiveBits).toBeGreaterThan(0.999 * solveIrsUrllc(next).objectiveBits);
  });

  it('is never made worse', () => {
    expect(solveIrsUrllc(small, { start: last }).objectiveBits).toBeGreaterThanOrEqual(last.objectiveBits);
  });

  it.each([0, 1e200])('falls back on a search from beams scaled by %s', (factor) => {
    const solution = solveIrsUrllc(small, {
      start: { ...last, beamformers: scaled(last.beamformers, factor) },
    });
    expect(solution.objectiveBits).toBeGreaterThan(0.999 * last.objectiveBits);
  });
});

describe('running', () => {
  it('gives the same answer for the same seed, blocking or not, whatever ran before', async () => {
    const first = solveIrsUrllc(small, { seed: 5 });
    solveIrsUrllc(paperScenario({ users: 3, subcarriers: 3 }));
    expect(solveIrsUrllc(small, { seed: 5 })).toEqual(first);
    expect(await solveIrsUrllcAsync(small, { seed: 5 })).toEqual(first);
    expect(solveIrsUrllc(small, { seed: 6 }).phases).not.toEqual(first.phases);
  });

  it.each(['simd', 'plain'])('keeps interleaved solves apart on the %s kernels', async (backend) => {
    const problems = [small, paperScenario({ subcarriers: 5, users: 3 })];
    const together = await Promise.all(
      problems.map((problem) =>
        solveIrsUrllcAsync(problem, { backend, effort: backend === 'simd' ? 2 : 0.05 }),
      ),
    );
    expect(together).toEqual(
      problems.map((problem) => solveIrsUrllc(problem, { backend, effort: backend === 'simd' ? 2 : 0.05 })),
    );
  });

  it('reports each iteration as it is recorded', () => {
    const seen = [];
    const { history } = solveIrsUrllc(small, { onIteration: (record, index) => (seen[index] = record) });
    expect(seen).toEqual(history);
  });

  it('returns the best point so far when time runs out', () => {
    let now = 0;
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => now++);
    const [brief, longer] = [20, 300].map((timeLimitMs) =>
      solveIrsUrllc(small, { timeLimitMs, effort: 1000 }),
    );
    clock.mockRestore();
    expect(brief).toMatchObject({ status: 'feasible', stopReason: 'time-limit' });
    expect(longer.objectiveBits).toBeGreaterThan(brief.objectiveBits);
  });

  it('lets timers run, and stops when aborted', async () => {
    const controller = new AbortController();
    const onIteration = (_, index) => index === 0 && setTimeout(() => controller.abort(new Error('enough')));
    await expect(
      solveIrsUrllcAsync(small, { effort: 1e4, signal: controller.signal, onIteration }),
    ).rejects.toThrow('enough');
    await expect(solveIrsUrllcAsync(small, { signal: AbortSignal.abort() })).rejects.toMatchObject({
      name: 'AbortError',
    });
  });

  it.each([
    [{ sed: 1 }, 'options.sed'],
    [{ seed: 0.5 }, 'options.seed'],
    [{ method: 'sdp' }, 'options.method'],
    [{ effort: 0 }, 'options.effort'],
    [{ timeLimitMs: NaN }, 'options.timeLimitMs'],
    [{ fixedPhases: [1, 2] }, 'options.fixedPhases'],
    [{ start: { phases: [] } }, 'options.start.phases'],
    [{ scaling: 'paper' }, 'options.scaling'],
  ])('refuses the options %j', (options, path) =>
    expect(refusal(() => solveIrsUrllc(small, options)).path).toBe(path),
  );
});
