import { describe, expect, it } from 'vitest';
import { paperScenario } from '../../src/channel/scenario.js';
import { parseProblem } from '../../src/io/index.js';
import { problemBuilder } from '../../src/problem/builder.js';
import { defineConstraint } from '../../src/problem/constraints/factories.js';
import { solveIrsUrllc } from '../../src/solve/solve.js';
import { csvLines } from '../../src/study/csv.js';
import { parseStudy, runStudy } from '../../src/study/index.js';
import { studentT95 } from '../../src/study/student.js';
import { fixture, NUMPY_TRIALS, problemText } from '../io/fixtures.js';

const scenario = { subcarriers: 4, antennas: 2, elements: 12 };
const study = { scenario, sweep: { parameter: 'maxPowerDbm', values: [35, 45] }, trials: 5, seed: 3 };

describe('a study', async () => {
  const result = await runStudy(study);
  const rows = [...result.rows()];
  const of = (scheme: string) => rows.filter((row) => row.scheme === scheme);

  it('gives every scheme and value the same draws, which a row can repeat alone', () => {
    expect(rows).toHaveLength(2 * 5 * 4);
    expect(new Set(rows.map(({ seed }) => seed)).size).toBe(5);
    expect(new Set(rows.map(({ trial, seed }) => `${trial} ${seed}`)).size).toBe(5);
    for (const [scheme, options] of [
      ['proposed', {}],
      ['random-phases', { fixedPhases: 'random' }],
    ] as const) {
      const { x, seed, bits } = of(scheme).findLast(({ status }) => status === 'feasible')!;
      const problem = paperScenario({ ...scenario, maxPowerDbm: x, seed });
      expect(solveIrsUrllc(problem, { ...options, seed }).objectiveBits).toBe(bits);
    }
  });

  it('never has shannon below proposed', () => {
    of('proposed').forEach(({ bits }, i) => expect(of('shannon')[i].bits).toBeGreaterThanOrEqual(bits!));
  });

  it('counts a missed floor as 0 bits', () => {
    expect(of('no-irs').map(({ status, bits }) => `${status} ${bits}`)).toEqual(
      Array(10).fill('infeasible 0'),
    );
  });

  it("summarises by the mean and Student's interval", () => {
    for (const { x, scheme, meanBits, ci95Bits, feasibleFraction, trials } of result.summary) {
      const bits = of(scheme).flatMap((row) => (row.x === x ? row.bits! : []));
      const mean = bits.reduce((a, b) => a + b) / 5;
      const variance = bits.reduce((sum, b) => sum + (b - mean) ** 2, 0) / 4;
      expect(meanBits).toBeCloseTo(mean, 9);
      expect(ci95Bits).toBeCloseTo(2.7764451051977987 * Math.sqrt(variance / 5), 8);
      expect([feasibleFraction, trials]).toEqual([bits.filter((b) => b > 0).length / 5, 5]);
    }
  });

  it("keeps a scheme's results when there are fewer schemes and trials", async () => {
    const smaller = await runStudy({ ...study, schemes: ['shannon'], trials: 1 });
    expect([...smaller.rows()]).toEqual(of('shannon').filter(({ trial }) => trial === 0));
    expect(smaller.summary[0].ci95Bits).toBeUndefined();
  });
});

it('records a trial that fails, and goes on', async () => {
  const fragile = defineConstraint({
    name: 'fragile',
    check: (_, { maxPowerW }) => (maxPowerW[0] < 10 ? NaN : 1),
    smooth: () => ({ value: 1 }),
  });
  const result = await runStudy({
    ...study,
    scenario: { ...scenario, constraints: [fragile] },
    schemes: ['proposed'],
    trials: 2,
  });
  expect(result.failures).toBe(2);
  expect([...result.rows()][0]).toMatchObject({
    status: 'failed',
    error: expect.stringContaining('fragile'),
  });
  expect(result.summary.map(({ trials, meanBits }) => [trials, meanBits === undefined])).toEqual([
    [0, true],
    [2, false],
  ]);
});

it('scores no-irs as nothing where there are no direct links', async () => {
  const { summary } = await runStudy({
    ...study,
    scenario: { ...scenario, directLinks: false },
    schemes: ['no-irs'],
  });
  expect(summary[0]).toMatchObject({ meanBits: 0, feasibleFraction: 0, trials: 5 });
});

it('stops when aborted', async () => {
  const controller = new AbortController();
  const seen: number[] = [];
  const onProgress = ({ done }: { done: number }) => seen.push(done) > 2 && controller.abort('enough');
  await expect(runStudy(study, { signal: controller.signal, onProgress })).rejects.toBe('enough');
  expect(seen).toEqual([0, 1, 2]);
});

describe('a study of your own channels', () => {
  const text = problemText({ channels: NUMPY_TRIALS });
  const files: Record<string, Uint8Array> = {
    'data/p.json': Buffer.from(text),
    'data/numpy-trials.npz': fixture('numpy-trials.npz'),
  };
  const readFile = (name: string) => files[name];
  const own = {
    problem: 'data/p.json',
    sweep: { parameter: 'maxPowerDbm', values: [20] },
    schemes: ['proposed'] as const,
  };

  it('takes each trial from the trial axis', async () => {
    const rows = [...(await runStudy({ ...own, trials: 3 }, { readFile })).rows()];
    expect(rows).toHaveLength(3);
    for (const { trial, seed, bits } of rows) {
      const problem = problemBuilder(parseProblem(text, { readFile: fixture, trial }))
        .maxPowerDbm(20)
        .build();
      expect(bits).toBe(solveIrsUrllc(problem, { seed }).objectiveBits);
    }
  });

  it('has no more trials than the file', async () => {
    await expect(runStudy({ ...own, trials: 4 }, { readFile })).rejects.toThrow(
      'trials: is 4, but the channels of data/p.json hold 3',
    );
  });
});

it.each([
  [{ trails: 3 }, 'trails'],
  [{ trials: 0 }, 'trials'],
  [{ trials: 1e9 }, 'trials'],
  [{ schemes: ['proposed', 'shanon'] }, 'schemes[1]'],
  [{ sweep: { parameter: 'power', values: [1] } }, 'sweep.parameter'],
  [{ sweep: { parameter: 'elements', values: [] } }, 'sweep.values'],
  [{ sweep: { parameter: 'elements', values: [4, 4] } }, 'sweep.values'],
  [{ sweep: { parameter: 'elements', values: [4, 4.5] } }, 'sweep.values[1]'],
  [{ scenario: { antenas: 2 } }, 'scenario.antenas'],
  [{ scenario: { seed: 2 } }, 'scenario.seed'],
  [{ problem: 'p.json' }, 'scenario'],
  [{ solver: { effort: -1 } }, 'solver.effort'],
  [{ solver: { timeLimitMs: 5 } }, 'solver.timeLimitMs'],
  [{ version: 2 }, 'version'],
])('refuses %j before any trial', async (change, path) => {
  const text = JSON.stringify({ format: 'irs-urllc/study', version: 1, ...study, ...change });
  await expect(async () => runStudy(parseStudy(text))).rejects.toMatchObject({ name: 'InputError', path });
});

// From scipy.stats.t.ppf(0.975, degrees).
it.each([
  [1, 12.7062047364],
  [2, 4.3026527299],
  [3, 3.1824463053],
  [10, 2.228138852],
  [99, 1.9842169515],
  [1000, 1.9623390808],
])("has Student's quantile at %d degrees of freedom", (degrees, quantile) => {
  expect(studentT95(degrees)).toBeCloseTo(quantile, 8);
});

it('keeps text as text in CSV', () => {
  const rows = [{ a: -1.5, b: '=1+1' }, { b: 'say "a, b"\nand c' }];
  expect([...csvLines(['a', 'b'], rows)].join('')).toBe(`a,b\n-1.5,'=1+1\n,"say ""a, b""\nand c"\n`);
});
