import { expect, it } from 'vitest';
import { paperScenario } from '../../src/channel/scenario.js';
import { convergenceChart, solutionChart, sweepChart } from '../../src/plot/index.js';
import { solveIrsUrllc } from '../../src/solve/solve.js';
import { curves, distinct, marks, texts } from './svg.js';

it('draws a band for each scheme, and tells them apart by dash and marker', async () => {
  const svg = await sweepChart({
    parameter: 'maxPowerDbm',
    summary: curves(['proposed', 'shannon', 'random-phases', 'no-irs']),
  });
  expect(marks(svg, 'area')).toHaveLength(4);
  expect(distinct(marks(svg, 'line'), 'stroke-dasharray')).toBe(4);
  expect(distinct(marks(svg, 'symbol'), 'd')).toBe(4);
  expect(texts(svg)).toEqual(
    expect.arrayContaining([
      'Maximum power of each station (dBm)',
      'Mean sum throughput (bits per frame)',
      'No IRS',
    ]),
  );
});

it('takes the unit from the name, and spreads decades evenly', async () => {
  expect(texts(await sweepChart({ parameter: 'userRadiusM', summary: curves(['a']) }))).toContain(
    'User radius (m)',
  );
  const svg = await sweepChart({ parameter: 'errorProbability', summary: curves(['a'], [1e-9, 1e-6, 1e-3]) });
  const [a, b, c] = marks(svg, 'symbol').map((path) => Number(/translate\(([^,]+)/.exec(path)![1]));
  expect(b - a).toBeCloseTo(c - b);
});

it("keeps users' text as text", async () => {
  const words = `<b x="1">&' \\ \u0007`;
  const svg = await sweepChart(
    { parameter: words, summary: curves([words, 'constructor']) },
    { title: words },
  );
  expect(texts(svg)).toContain('constructor');
  expect(svg).not.toContain('<b');
  expect(svg).not.toContain('\u0007');
  expect(texts(svg).filter((text) => text.startsWith('&lt;b x="1"&gt;&amp;'))).toHaveLength(3);
});

it('draws a single point, and a curve with no results', async () => {
  const summary = [
    { x: 5, scheme: 'proposed', meanBits: 0 },
    { x: 5, scheme: 'shannon' },
  ];
  const svg = await sweepChart({ parameter: 'elements', summary });
  expect(marks(svg, 'symbol')).toHaveLength(1);
  expect(svg).not.toContain('NaN');
});

it('draws r and β only where the method has them, and they are not 0 throughout', async () => {
  const history = [1, 1e-4, 0].map((r, i) => ({ objectiveBits: 100 * i, r, slack: r }));
  const svg = await convergenceChart(history);
  expect(marks(svg, 'line')).toHaveLength(3);
  expect(marks(svg, 'symbol')).toHaveLength(9);
  expect(texts(svg)).toContain('≤ 10⁻¹²');
  expect(marks(await convergenceChart(history.map((one) => ({ ...one, slack: 0 }))), 'line')).toHaveLength(2);
  expect(marks(await convergenceChart([{ objectiveBits: 1 }]), 'line')).toHaveLength(1);
  await expect(convergenceChart([])).rejects.toMatchObject({ path: 'history' });
});

it.each([6, 0])('draws a solution with %d elements', async (elements) => {
  const problem = paperScenario({ elements, subcarriers: 3, users: 3, minBits: 0 });
  const svg = await solutionChart(problem, solveIrsUrllc(problem));
  expect(texts(svg)).toEqual(expect.arrayContaining(['Power sent (W)', 'SINR where used (dB)', 'User 2']));
  expect(texts(svg).includes('Phase θ (rad)')).toBe(elements > 0);
  expect(svg).not.toContain('NaN');
});
