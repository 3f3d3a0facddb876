import { describe, expect, it } from 'vitest';
import { evaluate, problemBuilder, scoreOnDraws, sinrFloor, solveIrsUrllc } from '../../src/index.js';
import { createRandom } from '../../src/problem/random.js';
import { runStudy } from '../../src/study/index.js';
import { errorOfShare, onHardware } from '../support/hardware.js';
import { gaussianProblem, refusal } from '../support/problems.js';
import { indices, sinr, sum } from '../support/reference-model.js';

const MIN_BITS = 250;
const floored = (seed) =>
  gaussianProblem({ Q: 2, K: 2, L: 2, N: 2, M: 4 }, seed)
    .maxPowerW(100)
    .users({ minBits: MIN_BITS, errorProbability: 1e-6 });

/** The least bits that projected gradient descent on the errors, by finite differences, leaves user k. */
function bitsUnderWorstErrors(problem, allocation, k) {
  const { users: K, subcarriers: L } = problem.dimensions;
  const channels = structuredClone(problem.channels);
  const exact = problemBuilder(problem).channelError(undefined);
  const bits = () => evaluate(exact.channels(channels).build(), allocation).userBits[k];
  const balls = ['direct', 'irsToUser'].flatMap((link) => {
    const length = channels[link].shape.at(-1);
    const vectors = indices(channels[link].re.length / length).filter((v) => Math.floor(v / L) % K === k);
    return vectors.map((v) => ({
      radius: problem.channelError[`${link}Radius`][k],
      entries: ['re', 'im'].flatMap((part) =>
        indices(length).map((i) => ({
          values: channels[link][part],
          at: v * length + i,
          centre: problem.channels[link][part][v * length + i],
        })),
      ),
    }));
  });
  const norm = (values) => Math.hypot(...values) || 1;
  for (let step = 1; step <= 12; step++) {
    for (const { radius, entries } of balls) {
      const here = bits();
      const slopes = entries.map(({ values, at }) => {
        values[at] += 1e-6 * radius;
        const slope = bits() - here;
        values[at] -= 1e-6 * radius;
        return slope;
      });
      const moved = entries.map(
        ({ values, at, centre }, i) => values[at] - centre - (2 * radius * slopes[i]) / norm(slopes) / step,
      );
      entries.forEach(
        ({ values, at, centre }, i) => (values[at] = centre + moved[i] * Math.min(1, radius / norm(moved))),
      );
    }
  }
  return bits();
}

describe.each([
  ['noncoherent', 'ideal'],
  ['coherent', 'ideal'],
  ['noncoherent', 'star'],
  ['coherent', 'phase-dependent'],
])('a bounded design with no power to spare, under %s combining on a %s surface', (combining, surface) => {
  const exact = onHardware(floored(3).combining(combining).objective('min-power').build(), {
    surface,
  }).build();
  const problem = problemBuilder(exact)
    .channelError(errorOfShare(exact, 'bounded', 0.01))
    .build();
  const [robust, trusting] = [problem, exact].map((one) => solveIrsUrllc(one));

  it('keeps its floors under 10,000 random errors, where a trusting design does not', () => {
    expect(scoreOnDraws(problem, robust, { draws: 10_000 }).missedFraction).toBe(0);
    expect(scoreOnDraws(problem, trusting, { draws: 200 }).missedFraction).toBeGreaterThan(0.3);
  });

  it.each([0, 1])('keeps the floor of user %d under errors chosen to hurt, with little to spare', (k) => {
    const [worst, nominal] = [bitsUnderWorstErrors(problem, robust, k), evaluate(exact, robust).userBits[k]];
    expect(worst).toBeGreaterThanOrEqual(MIN_BITS - 1e-6);
    expect(worst - MIN_BITS).toBeLessThan((nominal - MIN_BITS) / 2);
  });
});

it.each(['gaussian', 'bounded'])('a %s design can count on at least as much as a trusting one', (model) => {
  const gains = indices(8).map((seed) => {
    const random = createRandom(seed, 5);
    const [Q, K, L, N] = [2, 3, 3, 3].map((most) => 1 + random.index(most));
    const exact = gaussianProblem({ Q, K, L, N, M: 8 }, seed)
      .maxPowerW(10 ** (4 * random.uniform()))
      .build();
    const problem = problemBuilder(exact)
      .channelError(errorOfShare(exact, model, 0.01))
      .build();
    return solveIrsUrllc(problem).objectiveBits / evaluate(problem, solveIrsUrllc(exact)).objectiveBits;
  });
  expect(Math.min(...gains)).toBeGreaterThan(1 - 1e-6);
  expect(sum(gains) / gains.length).toBeGreaterThan(1.005);
});

describe('Algorithm 1', () => {
  const exact = floored(2).build();
  const builder = problemBuilder(exact).channelError(errorOfShare(exact, 'gaussian', 0.05));

  it('designs for a Gaussian error', () => {
    const problem = builder.build();
    const { status, objectiveBits } = solveIrsUrllc(problem, { method: 'irma' });
    expect(status).toBe('feasible');
    expect(objectiveBits).toBeGreaterThan(evaluate(problem, solveIrsUrllc(exact)).objectiveBits);
    expect(objectiveBits).toBeGreaterThan(0.95 * solveIrsUrllc(problem).objectiveBits);
  });

  it.each(['irma', 'manifold'])('and %s meet a floor on the SINR that can be counted on', (method) => {
    const problem = builder
      .objective('min-power')
      .constrain(sinrFloor({ user: 0, minSinr: 12 }))
      .build();
    const solution = solveIrsUrllc(problem, { method });
    expect(solution.status).toBe('feasible');
    for (const l of [0, 1]) expect(sinr(problem, solution, 0, l) / 12).toBeCloseTo(1, 1);
  });

  it('refuses a bounded error by name', () => {
    const problem = builder.channelError({ model: 'bounded', directRadius: 0.1 }).build();
    expect(refusal(() => solveIrsUrllc(problem, { method: 'irma' }))).toMatchObject({
      code: 'unsupported',
      path: 'channelError',
    });
  });
});

it('a study designs on the estimate, and scores every scheme on true channels', async () => {
  const { summary } = await runStudy({
    scenario: { subcarriers: 2, objective: 'min-power', channelError: { model: 'bounded', share: 0.01 } },
    schemes: [{ name: 'trusting', problem: { channelError: null } }, 'proposed'],
    trials: 3,
    errorDraws: 100,
  });
  expect(summary[0].missedFraction).toBeGreaterThan(0.3);
  expect(summary[1].missedFraction).toBe(0);
  expect(summary[1].meanValue).toBeGreaterThan(summary[0].meanValue);
});
