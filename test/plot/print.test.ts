import { describe, expect, it } from 'vitest';
import { surfacePowerMap } from '../../src/channel/index.js';
import { paperScenario, solveIrsUrllc } from '../../src/index.js';
import {
  cdfChart,
  convergenceChart,
  outageChart,
  solutionChart,
  surfaceMapChart,
  sweepChart,
} from '../../src/plot/index.js';
import { totalReceived } from '../support/reference-model.js';
import { curves, marks, texts } from './svg.js';

const scenario = {
  subcarriers: 2,
  elements: 64,
  ricianFactor: Infinity,
  directLinks: false,
  userPositionsM: [[25, 20]],
};
const problem = paperScenario(scenario);
const solution = solveIrsUrllc(problem);
const study = {
  parameter: 'maxPowerDbm',
  methods: { proposed: 'irma' },
  summary: curves(['proposed', 'no-irs']).map((row) => ({
    ...row,
    feasibleFraction: 1 - 10 ** (-2 * row.x),
  })),
  rows: () => [3, 1, 2, 4].map((bits) => ({ x: 1, scheme: 'proposed', bits })),
};

describe.each([
  ['sweep', (options) => sweepChart(study, options)],
  ['outage', (options) => outageChart(study, options)],
  ['CDF', (options) => cdfChart(study, options)],
  ['convergence', (options) => convergenceChart(solution.history, options)],
  ['solution', (options) => solutionChart(problem, solution, options)],
  ['map', (options) => surfaceMapChart(scenario, solution, options)],
])('the %s chart', (_, draw) => {
  it.each([undefined, 7])(
    "has 8 pt text and the user's labels in print, at a width of %s",
    async (widthIn) => {
      const svg = await draw({ style: 'print', widthIn, xLabel: 'Across', yLabel: 'Up' });
      const [, inches, pixels] = / width="([\d.]+)in".*?viewBox="0 0 ([\d.]+)/.exec(svg)!.map(Number);
      expect(inches).toBe(widthIn ?? 3.5);
      for (const [, size] of svg.matchAll(/font-size="([\d.]+)px"/g))
        expect((72 * inches * Number(size)) / pixels).toBeCloseTo(8, 1);
      expect(texts(svg)).toEqual(expect.arrayContaining(['Across', 'Up']));
      expect(svg).not.toMatch(/NaN|Infinity|undefined/);
    },
  );
});

it('writes powers of ten on a logarithmic axis, and says which method ran', async () => {
  const words = texts(await outageChart(study, { labels: { 'no-irs': 'Mine' } }));
  expect(words).toEqual(expect.arrayContaining(['10⁻⁶', 'Proposed (Algorithm 1)', 'Mine']));
});

it("keeps to the user's range, and refuses one that the axis cannot have", async () => {
  expect(texts(await sweepChart(study, { yRange: [0, 5000] }))).toContain('5000');
  await expect(sweepChart(study, { yRange: [0, 1], yScale: 'log' })).rejects.toMatchObject({
    path: 'options.yRange',
  });
  await expect(sweepChart(study, { labels: { other: 'x' } })).rejects.toMatchObject({
    path: 'options.labels.other',
  });
});

it('steps a CDF up by equal shares, in the order of the samples', async () => {
  const [line] = marks(await cdfChart(study), 'line');
  const points = [...line.matchAll(/[ML]([\d.]+),([\d.]+)/g)].map((match) => match.slice(1).map(Number));
  const heights = [...new Set(points.map(([, y]) => y))];
  expect(heights.map((y) => 1 - y / heights[0])).toEqual([0, 0.25, 0.5, 0.75, 1]);
  expect(points.map(([x]) => x)).toEqual(points.map(([x]) => x).sort((a, b) => a - b));
});

it('maps the power that the user receives at its own place, and less beside it', () => {
  const at = (x, y) =>
    surfacePowerMap(scenario, solution, { xRangeM: [x - 1, x + 1], yRangeM: [y - 1, y + 1], cells: 1 })
      .powerW[0][0];
  expect(at(25, 20) / totalReceived(problem, solution, 0)).toBeCloseTo(1, 9);
  expect(at(25, -20)).toBeLessThan(at(25, 20) / 10);
});
