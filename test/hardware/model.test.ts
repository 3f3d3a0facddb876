import { describe, expect, it } from 'vitest';
import {
  drawTrueProblem,
  evaluate,
  paperScenario,
  parseProblem,
  parseSolution,
  problemBuilder,
  scoreOnDraws,
  serializeProblem,
  serializeSolution,
  solveIrsUrllc,
} from '../../src/index.js';
import { encodeSolution, parseAllocation } from '../../src/io/index.js';
import {
  alternatingSides,
  errorOfShare,
  measuredStates,
  onHardware,
  PAIRINGS,
  polar,
} from '../support/hardware.js';
import { gaussianProblem, randomAllocation, refusal } from '../support/problems.js';
import { indices, sum, userBits } from '../support/reference-model.js';

const builder = gaussianProblem({ Q: 2, K: 3, L: 3, N: 2, M: 5 }).maxPowerW(300);
const base = builder.build();

describe.each(PAIRINGS)('on a $surface surface with $error channels', (pairing) => {
  it.each(['noncoherent', 'coherent'])(
    "evaluate gives the equations' bits under %s combining",
    (combining) => {
      const problem = onHardware(builder.combining(combining).rateModel('shannon').build(), pairing).build();
      const allocation = randomAllocation(problem);
      const expected = userBits(problem, allocation);
      evaluate(problem, allocation).userBits.forEach((bits, k) =>
        expect(bits / expected[k]).toBeCloseTo(1, 10),
      );
    },
  );

  it('a problem and its solution come back whole from every kind of file', () => {
    const problem = onHardware(base, pairing).build();
    expect(parseProblem(serializeProblem(problem))).toEqual(problem);
    const solution = solveIrsUrllc(problem, { effort: 0.1 });
    expect(parseSolution(serializeSolution(solution))).toEqual(solution);
    for (const format of ['mat', 'npz']) {
      const read = parseAllocation(encodeSolution(solution, format), problem);
      expect(solution).toMatchObject(read);
      expect(evaluate(problem, read).userBits).toEqual(solution.userBits);
    }
  });
});

it.each([
  [{ surface: { type: 'states', coefficients: [polar(1, 0), polar(1.2, 1)] } }, 'surface.coefficients[1]'],
  [{ surface: measuredStates(4, 2) }, 'surface.coefficients'],
  [{ surface: alternatingSides(2) }, 'surface.sides'],
  [{ surface: { type: 'star', sides: ['reflect', 'left', 'reflect'] } }, 'surface.sides[1]'],
  [{ surface: { type: 'phase-dependent', minAmplitude: 1.1 } }, 'surface.minAmplitude'],
  [{ surface: { type: 'ideal', steepness: 1 } }, 'surface.steepness'],
  [{ surface: measuredStates(), phaseBits: 2 }, 'phaseBits'],
  [{ channelError: { model: 'gaussian', directVariance: [0, -1, 0] } }, 'channelError.directVariance[1]'],
  [{ channelError: { model: 'gaussian', directRadius: 1 } }, 'channelError.directRadius'],
  [{ channelError: { model: 'bounded', irsToUserRadius: [1, 1] } }, 'channelError.irsToUserRadius'],
])('refuses %j by its path', (fields, path) => {
  const changed = Object.entries(fields).reduce((next, [name, value]) => next[name](value), builder);
  expect(refusal(() => changed.build()).path).toBe(path);
});

it.each([
  ['states', { elementStates: [0, 1, 2, 3, 5] }, 'allocation.elementStates[4]'],
  ['states', { elementStates: [0, 1.5, 2, 3, 0] }, 'allocation.elementStates[1]'],
  ['states', { elementStates: undefined }, 'allocation.elementStates'],
  ['star', { reflectedShares: [0, 0, 1.1, 0, 0] }, 'allocation.reflectedShares[2]'],
  ['star', { transmitPhases: undefined }, 'allocation.transmitPhases'],
  ['ideal', { reflectedShares: [1, 1, 1, 1, 1] }, 'allocation.reflectedShares'],
  ['phase-dependent', { elementStates: [0, 0, 0, 0, 0] }, 'allocation.elementStates'],
])('on a %s surface evaluate refuses %j', (surface, change, path) => {
  const problem = onHardware(base, { surface }).build();
  expect(refusal(() => evaluate(problem, { ...randomAllocation(problem), ...change })).path).toBe(path);
});

describe('true channels', () => {
  /** ‖true − estimate‖² of each vector of a link, over many draws. */
  const errorPowers = (problem, link) =>
    indices(200).flatMap((draw) => {
      const [drawn, known] = [drawTrueProblem(problem, { draw }), problem].map(
        ({ channels }) => channels[link],
      );
      const length = known.shape.at(-1);
      const square = (at) => (drawn.re[at] - known.re[at]) ** 2 + (drawn.im[at] - known.im[at]) ** 2;
      return indices(known.re.length / length).map((v) =>
        sum(indices(length).map((i) => square(v * length + i))),
      );
    });

  it('have the Gaussian variance in each entry', () => {
    const problem = builder
      .channelError({ model: 'gaussian', directVariance: 0.3, irsToUserVariance: 0.01 })
      .build();
    for (const [link, power] of [
      ['direct', 2 * 0.3],
      ['irsToUser', 5 * 0.01],
    ] as const) {
      const powers = errorPowers(problem, link);
      expect(sum(powers) / powers.length / power).toBeCloseTo(1, 1);
    }
    expect(drawTrueProblem(problem).channels.bsToIrs).toEqual(problem.channels.bsToIrs);
  });

  it('fill each ball and stay inside it', () => {
    const powers = errorPowers(
      builder.channelError({ model: 'bounded', directRadius: 0.5 }).build(),
      'direct',
    );
    expect(Math.max(...powers)).toBeLessThanOrEqual(0.25);
    // Half of a ball in four dimensions lies within 2^(−1/4) of its radius.
    expect(powers.filter((power) => power < 0.25 * Math.SQRT1_2).length / powers.length).toBeCloseTo(0.5, 1);
  });

  it('are the ones that scoreOnDraws counts', () => {
    const exact = builder.users({ minBits: 300, errorProbability: 1e-6 }).objective('min-power').build();
    const problem = problemBuilder(exact)
      .channelError(errorOfShare(exact, 'gaussian', 0.01))
      .build();
    const solution = solveIrsUrllc(problem);
    const missed = indices(50).filter(
      (draw) => !evaluate(drawTrueProblem(problem, { seed: 4, draw }), solution).feasible,
    );
    expect(missed.length).toBeGreaterThan(0);
    expect(scoreOnDraws(problem, solution, { seed: 4, draws: 50 }).missedFraction).toBe(missed.length / 50);
    expect(refusal(() => drawTrueProblem(exact)).path).toBe('channelError');
  });
});

describe('a scenario', () => {
  const twoSides = {
    subcarriers: 2,
    userPositionsM: [
      [25, 5],
      [70, -5],
    ],
  };
  const powers = ({ re, im }) => Array.from(re, (part: number, i) => part ** 2 + im[i] ** 2);

  it('gives STAR its sides from the geometry', () => {
    const sides = (more) => paperScenario({ ...twoSides, surface: 'star', ...more }).surface.sides;
    expect(sides({})).toEqual(['reflect', 'transmit']);
    expect(sides({ surfaces: [{ positionM: [50, 0], facing: [0, -1] }] })).toEqual(['transmit', 'reflect']);
  });

  it('cuts the link to a user behind one-sided elements, and changes no other', () => {
    const [usual, cut] = [false, true].map((oneSided) =>
      powers(paperScenario({ ...twoSides, oneSided }).channels.irsToUser),
    );
    expect(cut).toEqual(usual.map((power, i) => (i < usual.length / 2 ? power : 0)));
    expect(Math.min(...usual)).toBeGreaterThan(0);
  });

  it("sizes the error as a share of each link's mean gain, and draws the same channels", () => {
    const options = { users: 1, subcarriers: 512 };
    const { channels, channelError } = paperScenario({
      ...options,
      channelError: { model: 'gaussian', share: 0.1 },
    });
    expect(channels).toEqual(paperScenario(options).channels);
    for (const link of ['direct', 'irsToUser']) {
      const all = powers(channels[link]);
      expect(channelError[`${link}Variance`][0] / (sum(all) / all.length)).toBeCloseTo(0.1, 2);
    }
  });
});
