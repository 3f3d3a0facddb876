import fc from 'fast-check';
import { expect, it } from 'vitest';
import { mask, problemBuilder, solveIrsUrllc } from '../../src/index.js';
import { unreachableFloors } from '../../src/solve/unreachable-floors.js';
import { gaussianProblem } from '../support/problems.js';

const size = fc.integer({ min: 1, max: 4 });
const loneUsers = fc
  .record({
    sizes: fc.record({ Q: size, K: fc.constant(1), L: size, N: size, M: fc.nat(4) }),
    seed: fc.nat(),
    noiseDb: fc.integer({ min: -40, max: 30 }),
    symbols: fc.constantFrom(2, 20, 1000),
    combining: fc.constantFrom('coherent', 'noncoherent'),
    rateModel: fc.constantFrom('finite-blocklength', 'gaussian-codebook', 'shannon'),
  })
  .map(({ sizes, seed, noiseDb, symbols, combining, rateModel }) =>
    gaussianProblem(sizes, seed)
      .noisePowerW(10 ** (noiseDb / 10))
      .symbolsPerFrame(symbols)
      .combining(combining)
      .rateModel(rateModel)
      .build(),
  );
const boundOf = (problem, phases) =>
  unreachableFloors(
    problemBuilder(problem).users({ minBits: 1e9, errorProbability: 1e-6 }).build(),
    phases && { phases },
  ).get(0);

it('is never below what a search reaches', () => {
  fc.assert(
    fc.property(loneUsers, (problem) => {
      expect(boundOf(problem)).toBeGreaterThanOrEqual(solveIrsUrllc(problem, { effort: 0.3 }).objectiveBits);
    }),
    { numRuns: 150 },
  );
});

it('is close to it where the phases are fixed and there is no interference', () => {
  fc.assert(
    fc.property(loneUsers, (problem) => {
      fc.pre(problem.symbolsPerFrame > 100);
      const { objectiveBits, phases } = solveIrsUrllc(problem, { fixedPhases: 'random', effort: 0.3 });
      expect(boundOf(problem, phases)).toBeGreaterThanOrEqual(objectiveBits);
      expect(boundOf(problem, phases)).toBeLessThan(1.03 * objectiveBits + 5);
    }),
  );
});

it('knows of masks', () => {
  const problem = gaussianProblem({ Q: 2, K: 2, L: 2, N: 2, M: 2 }).users({
    minBits: 1,
    errorProbability: 1e-6,
  });
  expect([...unreachableFloors(problem.constrain(mask({ users: [1] })).build())]).toEqual([[1, 0]]);
});
