import { expect, it } from 'vitest';
import { paperScenario, problemBuilder, solveIrsUrllc } from '../../src/index.js';
import { drifted } from '../support/problems.js';
import { indices } from '../support/reference-model.js';

const bitsOf = (solution) => (solution.status === 'feasible' ? solution.objectiveBits : 0);

function expectOnGrid({ phases, status }, bits) {
  const step = (2 * Math.PI) / 2 ** bits;
  expect(status).toBe('feasible');
  for (const phase of phases) expect(Math.abs(phase - step * Math.round(phase / step))).toBeLessThan(1e-12);
}

it.each([{ seed: 1 }, { seed: 2, combining: 'coherent' }, { seed: 3, directGainDb: -35 }])(
  'comes within a hundredth of exhaustive search at M = 8, b = 1: %j',
  (options) => {
    const problem = paperScenario({ elements: 8, subcarriers: 4, antennas: 2, phaseBits: 1, ...options });
    const exhaustive = indices(256).map((pattern) => {
      const fixedPhases = indices(8).map((m) => Math.PI * ((pattern >> m) & 1));
      return bitsOf(solveIrsUrllc(problem, { fixedPhases, effort: 0.3 }));
    });
    const solution = solveIrsUrllc(problem);
    expectOnGrid(solution, 1);
    expect(solution.objectiveBits).toBeGreaterThan(0.99 * Math.max(...exhaustive));
  },
);

it.each([1, 2, 3])('beats rounding the free optimum and choosing its beams again, with %i bits', (bits) => {
  const gains = [1, 2, 3, 4].map((seed) => {
    const free = paperScenario({ elements: 36, subcarriers: 6, antennas: 2, userCenterM: [28, 13], seed });
    const problem = problemBuilder(free).phaseBits(bits).build();
    const rounded = solveIrsUrllc(problem, { fixedPhases: solveIrsUrllc(free).phases });
    const solution = solveIrsUrllc(problem);
    expectOnGrid(rounded, bits);
    expectOnGrid(solution, bits);
    return solution.objectiveBits / rounded.objectiveBits;
  });
  // On some draws the rounding is the best setting.
  expect(Math.min(...gains)).toBeGreaterThan(1 - 1e-9);
  expect(Math.max(...gains)).toBeGreaterThan(1.0002);
});

it('stays on the grid when warm, and when out of time', () => {
  const problem = paperScenario({ subcarriers: 6, phaseBits: 2, minBits: 0 });
  expectOnGrid(solveIrsUrllc(problem, { timeLimitMs: 0 }), 2);
  expectOnGrid(solveIrsUrllc(drifted(problem, 0.05), { start: solveIrsUrllc(problem) }), 2);
});
