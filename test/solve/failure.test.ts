// What a solve says when the floors are out of reach together, though each could be met alone.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { runToEnd } from '../../src/linalg/run-to-end.js';
import {
  evaluate,
  mask,
  paperScenario,
  perAntennaPower,
  problemBuilder,
  solveIrsUrllc,
} from '../../src/index.js';
import { sinrForBits } from '../../src/rate/index.js';
import { decideFloors } from '../../src/solve/convex-floors.js';
import { downlink, highestLevel, leastPowerW, sinrsOnFloors } from '../support/duality.js';
import { customPowerCap, gaussianProblem } from '../support/problems.js';

const withFloorsTimes = (problem, factor) =>
  problemBuilder(problem)
    .users(problem.users.map((user) => ({ ...user, minBits: factor * user.minBits })))
    .build();

describe.each(['manifold', 'irma'])('with one subcarrier and no surface, %s', (method) => {
  it.each([0, 1, 2])(
    'tells budgets just under the least power from those just over it, on draw %d',
    (seed) => {
      const drawn = downlink(seed, { users: 4, antennas: 4, spreadDb: 6 * seed });
      const leastW = leastPowerW(drawn, sinrsOnFloors(drawn));
      const solve = (factor) =>
        solveIrsUrllc(
          problemBuilder(drawn)
            .maxPowerW(factor * leastW)
            .build(),
          { method },
        );
      expect(solve(0.9999)).toMatchObject({ status: 'infeasible', stopReason: 'proved-infeasible' });
      expect(solve(1.0001).status).toBe('feasible');
    },
  );

  it('proves that no power helps where the users are too many for the antennas', () => {
    const problem = problemBuilder(downlink(4, { users: 5, antennas: 2 }))
      .maxPowerW(1e4)
      .build();
    expect(solveIrsUrllc(problem, { method }).status).toBe('infeasible');
  });
});

it('gives the highest common share of the floors', () => {
  const drawn = downlink(1, { users: 4, antennas: 4, spreadDb: 3 });
  const problem = problemBuilder(drawn)
    .maxPowerW(0.6 * leastPowerW(drawn, sinrsOnFloors(drawn)))
    .build();
  const highest = highestLevel(withFloorsTimes(problem, 0), 1, ({ errorProbability }, share, k) =>
    sinrForBits({ bits: share * problem.users[k].minBits, symbolsPerFrame: 100, errorProbability }),
  );
  expect(solveIrsUrllc(problem).floorShare / highest).toBeCloseTo(1, 3);
});

it('decides floors on either side of the most that fixed phases allow, whatever the combining and the constraints', () =>
  fc.assert(
    fc.property(
      fc.nat(1e6),
      fc.constantFrom('noncoherent', 'coherent'),
      fc.constantFrom(3, 1e3),
      fc.subarray([mask({ users: [0], stations: [1] }), perAntennaPower({ maxPowerW: 1 })]),
      (seed, combining, budget, constraints) => {
        const builder = gaussianProblem({ Q: 2, K: 3, L: 1, N: 2, M: 4 }, seed)
          .combining(combining)
          .maxPowerW(budget)
          .constrain(...constraints);
        const fixedPhases = [0, 1, 2, 3];
        const most = solveIrsUrllc(builder.objective('max-min').build(), { fixedPhases }).objectiveValue;
        const [under, over] = [0.995, 1.005].map((factor) =>
          builder.users({ minBits: factor * most, errorProbability: 1e-6 }).build(),
        );
        const decide = (problem) =>
          runToEnd(
            decideFloors(problem, {
              fixedSurface: { phases: fixedPhases },
              backend: 'simd',
              deadline: Infinity,
            }),
          );
        expect(evaluate(under, decide(under).allocation).feasible).toBe(true);
        expect(decide(over)).toEqual({ proved: true });
      },
    ),
    { numRuns: 25 },
  ));

describe('where the problem is not convex', () => {
  const problem = paperScenario({
    users: 4,
    subcarriers: 2,
    antennas: 1,
    elements: 8,
    maxPowerDbm: 70,
    minBits: 700,
  });

  it.each([
    ['plain', problem],
    ['with a constraint in code', problemBuilder(problem).constrain(customPowerCap(5000)).build()],
  ])('a not-found, %s, gives a share of the floors that its point meets', (_, tooHigh) => {
    const solution = solveIrsUrllc(tooHigh);
    expect(solution.status).toBe('not-found');
    expect(solution.floorShare).toBeGreaterThan(0.2);
    expect(evaluate(withFloorsTimes(tooHigh, solution.floorShare), solution).feasible).toBe(true);
    expect(evaluate(withFloorsTimes(tooHigh, 1.001 * solution.floorShare), solution).feasible).toBe(false);
    expect(solution.history.at(-1).objectiveBits).toBe(solution.objectiveBits);
  });

  it('a feasible solution has no share', () =>
    expect(solveIrsUrllc(withFloorsTimes(problem, 0.1))).not.toHaveProperty('floorShare'));
});
