// Objectives in the command, in studies and in charts.
import { writeFileSync } from 'node:fs';
import { afterAll, describe, expect, it } from 'vitest';
import {
  defineObjective,
  paperScenario,
  parseProblem,
  parseSolution,
  solveIrsUrllc,
} from '../../src/index.js';
import { convergenceChart, solutionChart, sweepChart } from '../../src/plot/index.js';
import { mergeStudy, runStudy } from '../../src/study/index.js';
import { Workplace } from '../cli/command.js';
import { sum } from '../support/reference-model.js';

const place = new Workplace();
afterAll(place.remove);
const SMALL = '--subcarriers 2 --antennas 2 --elements 6 --min-bits 20';
const scenario = { subcarriers: 2, antennas: 2, elements: 6, minBits: 100 };

describe('the command', () => {
  place.command(
    `scenario ${SMALL} --objective energy-efficiency --amplifier-efficiency 0.5 --static-power-w 2 -o p.json`,
  );

  it("solves a file's objective, or another in its place, and shows the value with its unit", () => {
    expect(parseProblem(place.read('p.json')).objective).toMatchObject({ staticPowerW: 2 });
    expect(place.command('solve p.json')).toMatch(/^energy-efficiency +[\d.]+ +bits\/frame\/W$/m);
    const table = place.command('solve p.json --objective min-power -o s.json');
    const shown = Number(/^min-power +(\S+) +W$/m.exec(table)[1]);
    expect(shown / parseSolution(place.read('s.json')).objectiveValue).toBeCloseTo(1, 5);
    expect(table).toMatch(new RegExp(`^feasible: ${shown} W`));
  });

  it("evaluates under one changed cost, and keeps the file's other", () => {
    place.command('solve p.json -o e.json');
    const { objectiveValue, objectiveBits, stationPowerW } = JSON.parse(
      place.command('evaluate p.json e.json --static-power-w 7 --json'),
    );
    expect(objectiveValue).toBeCloseTo(objectiveBits / (sum(stationPowerW) / 0.5 + 7), 9);
  });

  it.each([
    ['--objective minpower', /--objective: .*did you mean "min-power"/],
    ['--objective energy-efficiency', /--amplifier-efficiency: is missing/],
    ['--objective min-power --static-power-w 1', /--static-power-w: /],
    ['--static-power-w 1', /--objective: is missing/],
    ['--objective {', /Give a name such as max-min/],
    ['--objective min-power --min-bits 0', /--objective: .*sending nothing/],
    ['--objective min-error --method irma', /"min-error" cannot be solved by the method "irma"/],
  ])('refuses %s', (flags, message) => {
    const { status, stderr } = place.run(`solve ${SMALL} ${flags}`);
    expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
  });

  it('says what share of floors that are too high it reached', () => {
    const { status, stdout } = place.run(
      'solve --users 4 --subcarriers 2 --antennas 1 --elements 8 --max-power-dbm 70 --min-bits 700',
    );
    expect([status, stdout]).toEqual([
      2,
      expect.stringMatching(/Every user gets at least [\d.]+% of its minBits/),
    ]);
  });

  it("sweeps a problem file under the flag's objective, in shards that merge to the same tables", async () => {
    const sweep = { parameter: 'minBits', values: [10, 40] };
    const study = { format: 'irs-urllc/study', version: 1, problem: 'p.json', sweep, trials: 1 };
    writeFileSync(place.path('study.json'), JSON.stringify(study));
    const run = (rest) => place.command(`sweep study.json --objective min-power --workers 1 ${rest}`);
    expect(run('-o whole')).toMatch(/meanValue[^]*Values are of min-power, in W/);
    for (const shard of [1, 2]) run(`-o part${shard} --shard ${shard}/2`);
    await mergeStudy([place.path('part1'), place.path('part2')], { out: place.path('joined') });
    for (const name of ['trials.csv', 'summary.csv'])
      expect(place.read(`joined/${name}`)).toBe(place.read(`whole/${name}`));
    const [low, high] = place.csv('whole/summary.csv').filter(({ scheme }) => scheme === 'proposed');
    expect(Number(high.meanValue)).toBeGreaterThan(Number(low.meanValue));
    expect(place.read('whole/chart.svg')).toContain('Power sent, mean (W)');
  });
});

describe('a study', () => {
  const study = { scenario, sweep: { parameter: 'maxPowerDbm', values: [20, 45, 60] }, trials: 4 };
  const valuesAt = (result, x, scheme) =>
    [...result.rows()]
      .filter((row) => row.x === x && row.scheme === scheme && row.status === 'feasible')
      .map((row) => row.objectiveValue);

  it('averages a least power over the feasible trials alone, under a bound that needs less', async () => {
    const result = await runStudy({ ...study, objective: 'min-power' });
    for (const { x, scheme, meanValue } of result.summary) {
      const values = valuesAt(result, x, scheme);
      if (values.length === 0) expect(meanValue).toBeUndefined();
      else expect(meanValue / (sum(values) / values.length)).toBeCloseTo(1, 12);
    }
    expect(valuesAt(result, 20, 'proposed')).toEqual([]);
    const [proposed, bound] = ['proposed', 'shannon'].map((scheme) => valuesAt(result, 60, scheme));
    expect(proposed.map((power, trial) => power > bound[trial])).toEqual([true, true, true, true]);
  });

  it('counts a missed trial as 0 where the value is bits', async () => {
    const result = await runStudy({
      ...study,
      scenario: { ...scenario, objective: 'max-min' },
      schemes: ['proposed'],
    });
    for (const { x, meanValue } of result.summary)
      expect(meanValue).toBeCloseTo(sum(valuesAt(result, x, 'proposed')) / 4, 9);
    expect(result.summary[0].meanValue).toBe(0);
  });

  it.each([
    [{ objective: 'min-error' }, /schemes.*includes "shannon"/],
    [{ objective: 'min-power', scenario: { ...scenario, objective: 'max-min' } }, /give only one/],
    [{ objective: 'min-latency', solver: { method: 'irma' } }, /"min-latency" cannot be solved/],
  ])('refuses %j before any trial', (changes, message) =>
    expect(runStudy({ ...study, ...changes })).rejects.toThrow(message),
  );
});

it("charts name the objective and its unit, and keep a user's name as text", async () => {
  const smooth = ({ stationPowerW }) => ({ value: sum(stationPowerW), powerGradient: [1, 1] });
  const objective = defineObjective({ name: 'cost <b>', unit: '€ & c', sense: 'minimize', smooth });
  const problem = paperScenario({ ...scenario, maxPowerDbm: 60, objective });
  const solution = solveIrsUrllc(problem);
  const sweep = { parameter: 'minBits', values: [10, 40] };
  const result = await runStudy({ scenario, objective, sweep, trials: 2, schemes: ['proposed'] });
  expect(await solutionChart(problem, solution)).toMatch(/cost &lt;b&gt;: [\d.]+ € &amp; c/);
  expect(await convergenceChart(solution.history, { objective })).toContain('Cost &lt;b&gt; (€ &amp; c)');
  expect(await sweepChart(result)).toContain('Cost &lt;b&gt;, mean (€ &amp; c)');
});
