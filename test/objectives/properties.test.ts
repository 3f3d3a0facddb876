import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  evaluate,
  harvestedPower,
  interferenceCap,
  mask,
  paperScenario,
  perAntennaPower,
  problemBuilder,
  scenarioProbe,
  sinrFloor,
  solveIrsUrllc,
} from '../../src/index.js';
import { seeking, shareOf, TYPES } from '../support/objectives.js';
import { customPowerCap, drifted, gaussianProblem, scaled, withChannels } from '../support/problems.js';

const problems = fc
  .record({
    Q: fc.integer({ min: 1, max: 2 }),
    K: fc.integer({ min: 1, max: 3 }),
    L: fc.integer({ min: 1, max: 3 }),
    M: fc.constantFrom(0, 6),
    seed: fc.nat(1e6),
    combining: fc.constantFrom('noncoherent', 'coherent'),
    minBits: fc.constantFrom(10, 150),
    maxPowerW: fc.constantFrom(100, 1e6),
  })
  .map(({ seed, combining, minBits, maxPowerW, ...sizes }) =>
    gaussianProblem({ ...sizes, N: 3 }, seed)
      .combining(combining)
      .maxPowerW(maxPowerW)
      .users({ minBits, errorProbability: 1e-5 })
      .build(),
  );
const forProblems = (numRuns, test) => fc.assert(fc.property(problems, test), { numRuns });

it('the least power for the floors, given back as the budgets, is feasible', () =>
  forProblems(20, (problem) => {
    const least = solveIrsUrllc(seeking('min-power', problem));
    expect(least.status).toBe('feasible');
    const { stationPowerW } = evaluate(problem, least);
    const tight = problemBuilder(problem)
      .maxPowerW(stationPowerW.map((power) => Math.max(power, 1e-9 * least.objectiveValue)))
      .build();
    expect(evaluate(tight, least).feasible).toBe(true);
    expect(solveIrsUrllc(tight).status).toBe('feasible');
  }));

it("min-latency's frame is feasible, and one symbol fewer is not at that allocation", () =>
  forProblems(20, (problem) => {
    const fastest = solveIrsUrllc(seeking('min-latency', problem));
    const inFrame = (symbols) => problemBuilder(problem).symbolsPerFrame(symbols).build();
    const symbols = fastest.objectiveValue;
    expect(evaluate(inFrame(symbols), fastest).feasible).toBe(true);
    expect(solveIrsUrllc(inFrame(symbols)).status).toBe('feasible');
    if (symbols > 1) expect(evaluate(inFrame(symbols - 1), fastest).feasible).toBe(false);
  }));

it.each(TYPES)('%s does not depend on the units of power, of the channels or of the weights', (type) =>
  fc.assert(
    fc.property(problems, fc.constantFrom(1e-13, 1e3, 7e9), (problem, unit) => {
      const gain = 1e-5 * unit;
      const other = withChannels(problem, (tensor, link) => scaled(tensor, link === 'irsToUser' ? 1 : gain))
        .noisePowerW(problem.noisePowerW * unit * gain ** 2)
        .maxPowerW(problem.maxPowerW.map((budget) => budget * unit))
        .users(problem.users.map((user) => ({ ...user, weight: 8 })))
        .build();
      const factor =
        { 'sum-bits': 8, 'max-min': 1 / 8, 'min-power': unit, 'energy-efficiency': 8 / unit }[type] ?? 1;
      const [before, after] = [problem, other].map((one) => solveIrsUrllc(seeking(type, one)).objectiveValue);
      expect(after / factor / before).toBeCloseTo(1, 4);
    }),
    { numRuns: 6 },
  ),
);

it("each objective's answer is the best of them all by its own measure", () =>
  forProblems(6, (problem) => {
    const answers = TYPES.map((type) => solveIrsUrllc(seeking(type, problem)));
    TYPES.forEach((type, i) => {
      for (const other of answers) {
        const { objectiveValue } = evaluate(seeking(type, problem), other);
        expect(shareOf(type, answers[i].objectiveValue, objectiveValue)).toBeGreaterThan(0.99);
      }
    });
  }));

describe.each(TYPES.slice(1))('%s', (type) => {
  const scenario = { subcarriers: 3, antennas: 2, elements: 8, maxPowerDbm: 52, minBits: 60 };
  const base = paperScenario(scenario);
  const probe = scenarioProbe([30, 15], scenario);
  const sumAnswer = solveIrsUrllc(base);

  it.each([
    ['a grid', problemBuilder(base).phaseBits(1), {}],
    ['fixed phases', problemBuilder(base), { fixedPhases: sumAnswer.phases }],
    [
      'coherent combining and plain kernels',
      problemBuilder(base).combining('coherent'),
      { backend: 'plain' },
    ],
    ['a constraint in code', problemBuilder(base).constrain(customPowerCap(60)), {}],
    [
      'built-in constraints',
      problemBuilder(base).constrain(
        perAntennaPower({ maxPowerW: 40 }),
        mask({ users: [0], subcarriers: [0] }),
        sinrFloor({ user: 1, minSinr: 0.5, subcarriers: [2] }),
        interferenceCap({ receiver: probe, maxPowerW: base.noisePowerW, subcarriers: [1] }),
      ),
      {},
    ],
  ])('combines with %s, and does no worse than the sum would', (_, builder, options) => {
    const problem = seeking(type, builder.build());
    const solution = solveIrsUrllc(problem, options);
    expect(evaluate(problem, solution)).toMatchObject({
      feasible: true,
      objectiveValue: solution.objectiveValue,
    });
    expect(solution.history.at(-1).objectiveValue).toBe(solution.objectiveValue);
    const other = evaluate(problem, solveIrsUrllc(builder.build(), options));
    expect(shareOf(type, solution.objectiveValue, other.objectiveValue)).toBeGreaterThan(0.999);
  });

  it('follows drifting channels from a warm start', () => {
    const problem = seeking(type, base);
    const next = drifted(problem, 0.03);
    const warm = solveIrsUrllc(next, { start: solveIrsUrllc(problem) });
    expect(warm).toMatchObject({ status: 'feasible', history: { length: 1 } });
    expect(shareOf(type, warm.objectiveValue, solveIrsUrllc(next).objectiveValue)).toBeGreaterThan(0.99);
  });

  it("improves on the sum's answer as a start", () => {
    const problem = seeking(type, base);
    const { objectiveValue } = solveIrsUrllc(problem, { start: sumAnswer });
    expect(shareOf(type, objectiveValue, evaluate(problem, sumAnswer).objectiveValue)).toBeGreaterThan(1.01);
  });

  it("finds the best of all the settings of one user's small grid", () => {
    const problem = seeking(
      type,
      gaussianProblem({ Q: 1, K: 1, L: 3, N: 2, M: 6 }, 9)
        .users({ minBits: 300, errorProbability: 1e-6 })
        .maxPowerW(8)
        .phaseBits(1)
        .build(),
    );
    const { objectiveValue } = solveIrsUrllc(problem);
    for (let setting = 0; setting < 64; setting++) {
      const fixedPhases = Array.from({ length: 6 }, (_, m) => Math.PI * ((setting >> m) & 1));
      const fixed = solveIrsUrllc(problem, { fixedPhases });
      if (fixed.status === 'feasible')
        expect(shareOf(type, objectiveValue, fixed.objectiveValue)).toBeGreaterThan(0.9999);
    }
  });
});

it.each(['manifold', 'irma'])('%s sends a harvester the least power, with no floor on bits', (method) => {
  const problem = gaussianProblem({ Q: 1, K: 1, L: 1, N: 3, M: 0 })
    .maxPowerW(1e4)
    .constrain(harvestedPower({ receiver: { direct: [[[3, 0, 4]]] }, minPowerW: 0.5 }))
    .objective('min-power')
    .build();
  expect(solveIrsUrllc(problem, { method }).objectiveValue / (0.5 / 25)).toBeCloseTo(1, 3);
});

it.each(['max-min', 'proportional-fair', 'min-power', 'energy-efficiency'])(
  'Algorithm 1 reaches rank one under %s, at a point that a descent hardly improves',
  (type) => {
    const scenario = {
      seed: 1,
      subcarriers: 3,
      antennas: 2,
      elements: 6,
      maxPowerDbm: 50,
      combining: 'coherent',
    };
    const problem = seeking(type, paperScenario(scenario));
    const solution = solveIrsUrllc(problem, { method: 'irma' });
    const { status, objectiveValue, history } = solution;
    expect(status).toBe('feasible');
    expect(history.at(-1).rankResidual).toBeLessThan(1e-5);
    expect(
      shareOf(type, objectiveValue, solveIrsUrllc(problem, { start: solution }).objectiveValue),
    ).toBeGreaterThan(0.99);
  },
);
