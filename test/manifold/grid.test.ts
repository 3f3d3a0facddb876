import { expect, it } from 'vitest';
import { runToEnd } from '../../src/linalg/run-to-end.js';
import { paperScenario, perAntennaPower, problemBuilder, solveIrsUrllc } from '../../src/index.js';
import { tryEverySetting } from '../../src/manifold/global/grid/exhaustive.js';
import { drifted, gaussianProblem } from '../support/problems.js';
import { indices, sum } from '../support/reference-model.js';
import { searcherFor } from '../support/searcher.js';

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

/** Every setting's ‖a‖², [L][Q], for one user. */
function* gainsOfEverySetting({ channels, dimensions, phaseBits }) {
  const { stations: Q, subcarriers: L, antennas: N, elements: M } = dimensions;
  const { direct: g, bsToIrs: F, irsToUser: h } = channels;
  const levels = 2 ** phaseBits;
  for (let setting = 0; setting < levels ** M; setting++) {
    const phases = indices(M).map(
      (m) => ((2 * Math.PI) / levels) * (Math.floor(setting / levels ** m) % levels),
    );
    const [cos, sin] = [phases.map(Math.cos), phases.map(Math.sin)];
    const gain = (l, q, n) => {
      let [re, im] = [g.re[(q * L + l) * N + n], -g.im[(q * L + l) * N + n]];
      for (let m = 0; m < M; m++) {
        const [at, feed] = [l * M + m, ((q * L + l) * M + m) * N + n];
        const [x, y] = [h.re[at] * cos[m] + h.im[at] * sin[m], h.re[at] * sin[m] - h.im[at] * cos[m]];
        re += x * F.re[feed] - y * F.im[feed];
        im += x * F.im[feed] + y * F.re[feed];
      }
      return re * re + im * im;
    };
    yield indices(L).map((l) => indices(Q).map((q) => sum(indices(N).map((n) => gain(l, q, n)))));
  }
}

function waterFilledBits(gains, power) {
  const sorted = gains.map(([gain]) => gain).sort((a, b) => b - a);
  for (let used = sorted; ; used = used.slice(0, -1)) {
    const level = (power + sum(used.map((gain) => 1 / gain))) / used.length;
    if (level * used.at(-1) >= 1) return sum(used.map((gain) => Math.log2(level * gain)));
  }
}

it.each([
  [{ Q: 1, L: 1, N: 4, M: 16 }, 1, 'noncoherent', ([[gain]]) => Math.log2(1 + 2 * gain)],
  [{ Q: 3, L: 1, N: 2, M: 7 }, 2, 'noncoherent', ([gains]) => Math.log2(1 + 2 * sum(gains))],
  [
    { Q: 3, L: 1, N: 2, M: 13 },
    1,
    'coherent',
    ([gains]) => Math.log2(1 + 2 * sum(gains.map(Math.sqrt)) ** 2),
  ],
  [{ Q: 1, L: 6, N: 2, M: 4 }, 3, 'noncoherent', (gains) => waterFilledBits(gains, 2)],
  [{ Q: 1, L: 9, N: 1, M: 13 }, 1, 'noncoherent', (gains) => waterFilledBits(gains, 2)],
])('finds the exhaustive optimum for one user: %j, %i bits, %s', (sizes, bits, combining, bitsASymbol) => {
  const builder = gaussianProblem({ ...sizes, K: 1 })
    .rateModel('shannon')
    .maxPowerW(2);
  const problem = builder.combining(combining).phaseBits(bits).build();
  let most = 0;
  for (const gains of gainsOfEverySetting(problem)) most = Math.max(most, 100 * bitsASymbol(gains));
  const solution = solveIrsUrllc(problem);
  expect(solution.objectiveBits / most).toBeCloseTo(1, 7);
  expect(solution).not.toHaveProperty('agreeingStarts');
});

it('tries every setting for one user from a poor first guess, with a cap that its bound knows nothing of too', () => {
  for (const constraints of [[], [perAntennaPower({ maxPowerW: [0.01, 5] })]]) {
    const problem = gaussianProblem({ Q: 2, K: 1, L: 3, N: 2, M: 6 })
      .phaseBits(1)
      .constrain(...constraints)
      .build();
    const { searcher, settings, model } = searcherFor(problem);
    const guess = runToEnd(
      searcher.descend({ point: searcher.starts.servingAll([0, 0, 0, 0, 0, 0]) }, settings),
    );
    const best = runToEnd(tryEverySetting(searcher, settings, guess));
    const values = indices(64).map((pattern) =>
      bitsOf(
        solveIrsUrllc(problem, {
          fixedPhases: indices(6).map((m) => Math.PI * ((pattern >> m) & 1)),
          effort: 0.3,
        }),
      ),
    );
    const pattern = sum(
      model.toAllocation(best.point).phases.map((phase, m) => Math.round(phase / Math.PI) << m),
    );
    expect(values[0]).toBeLessThan(0.99 * Math.max(...values));
    expect(values[pattern]).toBe(Math.max(...values));
  }
});
