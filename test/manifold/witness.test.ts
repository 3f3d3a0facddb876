import fc from 'fast-check';
import { expect, it } from 'vitest';
import * as lib from '../../src/index.js';
import { sum, totalReceived } from '../support/reference-model.js';

const scenarios = fc.record({
  seed: fc.nat(),
  stations: fc.integer({ min: 1, max: 3 }),
  users: fc.integer({ min: 1, max: 4 }),
  subcarriers: fc.integer({ min: 1, max: 5 }),
  antennas: fc.integer({ min: 1, max: 3 }),
  elements: fc.constantFrom(0, 1, 9),
  directGainDb: fc.constantFrom(-30, -10),
  symbolsPerFrame: fc.constantFrom(8, 100),
  combining: fc.constantFrom('coherent', 'noncoherent'),
  rateModel: fc.constantFrom('finite-blocklength', 'gaussian-codebook', 'shannon'),
  minBits: fc.constant(0),
});

it('finds a feasible point wherever one is known, with every bound set 2% from it', () => {
  fc.assert(
    fc.property(scenarios, fc.subarray(['total', 'cap', 'harvest', 'sinr']), (scenario, kinds) => {
      const weight = Array.from({ length: scenario.users }, (_, k) => 1 + k);
      const other = lib.paperScenario({ ...scenario, weight, maxPowerDbm: 42 });
      const witness = lib.solveIrsUrllc(other, { effort: 0.1, fixedPhases: 'random' });
      const { userBits, stationPowerW, sinr } = lib.evaluate(other, witness);
      const [near, far] = [10, 40].map((y) => lib.scenarioProbe([30, y], scenario));
      const constraints = {
        total: lib.totalPower({ maxPowerW: 1.02 * sum(stationPowerW) }),
        cap: lib.interferenceCap({ receiver: near, maxPowerW: 1.02 * totalReceived(other, witness, near) }),
        harvest: lib.harvestedPower({ receiver: far, minPowerW: 0.98 * totalReceived(other, witness, far) }),
        sinr: lib.sinrFloor({
          user: 0,
          subcarriers: [0],
          minSinr: sinr[0][0] > 0.01 ? 0.98 * sinr[0][0] : 0,
        }),
      };
      const minBits = userBits.map((bits) => 0.98 * bits);
      const problem = lib.paperScenario({
        ...scenario,
        minBits,
        constraints: kinds.map((kind) => constraints[kind]),
      });
      expect(lib.evaluate(problem, witness).feasible).toBe(true);
      const solution = lib.solveIrsUrllc(problem);
      expect(solution.status).toBe('feasible');
      expect(solution.objectiveBits).toBeGreaterThanOrEqual(0.99 * sum(userBits));
    }),
    { numRuns: 80 },
  );
});

it('nulls jointly at high SNR with only the stations that masks leave', () => {
  const constraints = [0, 1].map((k) => lib.mask({ users: [k], stations: [k] }));
  const scenario = {
    stations: 3,
    users: 3,
    antennas: 2,
    subcarriers: 4,
    directGainDb: 0,
    combining: 'coherent',
  };
  const problem = lib.paperScenario({ ...scenario, constraints });
  const { sinr } = lib.evaluate(problem, lib.solveIrsUrllc(problem));
  // Four antennas are enough for each user to null the other two on every subcarrier.
  expect(Math.min(...sinr.flat())).toBeGreaterThan(100);
});
