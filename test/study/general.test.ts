import { mkdirSync, writeFileSync } from 'node:fs';
import { afterAll, describe, expect, it } from 'vitest';
import { paperScenario, solveIrsUrllc } from '../../src/index.js';
import { runStudy } from '../../src/study/index.js';
import { Workplace } from '../cli/command.js';
import { sentPower } from '../support/reference-model.js';

const place = new Workplace();
afterAll(place.remove);
const scenario = { subcarriers: 2, antennas: 2, elements: 12, maxPowerDbm: 50 };
const small = { scenario, schemes: ['proposed'], trials: 2 };

it.each([
  ['combining', ['coherent', 'noncoherent'], {}, (combining) => ({ combining })],
  ['phaseBits', [1, null], {}, (bits) => ({ phaseBits: bits ?? undefined })],
  [
    'surfaces[0].positionM',
    [
      [40, 0],
      [45, 5],
    ],
    { surfaces: [{ positionM: [50, 0] }] },
    (positionM) => ({ surfaces: [{ positionM }] }),
  ],
  [
    'channelError.share',
    [0.01, 0.1],
    { channelError: { model: 'gaussian' } },
    (share) => ({ channelError: { model: 'gaussian', share } }),
  ],
  [
    'objective.staticPowerW',
    [1, 10],
    { objective: { type: 'energy-efficiency', amplifierEfficiency: 0.4, staticPowerW: 5 } },
    (staticPowerW) => ({ objective: { type: 'energy-efficiency', amplifierEfficiency: 0.4, staticPowerW } }),
  ],
])('sweeps %s, and keeps what each trial alone gives', async (parameter, values, more, optionsAt) => {
  const rows = [
    ...(
      await runStudy({ ...small, scenario: { ...scenario, ...more }, sweep: { parameter, values } })
    ).rows(),
  ];
  expect(rows.map(({ x }) => x)).toEqual(values.flatMap((value) => [value, value]));
  for (const { x, seed, userBits, objectiveValue, powerW } of rows) {
    const alone = solveIrsUrllc(paperScenario({ ...scenario, ...optionsAt(x), seed }), { seed });
    expect(alone).toMatchObject({ userBits, objectiveValue });
    expect(powerW / sentPower(alone)).toBeCloseTo(1, 12);
  }
});

it('compares both methods without a sweep', async () => {
  const schemes = ['proposed', { name: 'Algorithm 1', solver: { method: 'irma', maxIterations: 3 } }];
  const { summary, methods } = await runStudy({ scenario: { ...scenario, elements: 4 }, schemes, trials: 1 });
  expect(summary.map(({ x, scheme }) => [x, scheme])).toEqual([
    [undefined, 'proposed'],
    [undefined, 'Algorithm 1'],
  ]);
  expect(methods).toEqual({ proposed: 'manifold', 'Algorithm 1': 'irma' });
});

it('scores a scheme in code by the exact model, whatever it claims', async () => {
  const solve = (problem) => {
    const solution = solveIrsUrllc(problem);
    return {
      ...solution,
      beamformers: { ...solution.beamformers, re: solution.beamformers.re.map((x) => 2 * x) },
    };
  };
  const { summary } = await runStudy({ ...small, schemes: [{ name: 'over budget', solve }] });
  expect(summary[0]).toMatchObject({ meanBits: 0, feasibleFraction: 0 });
});

it.each([
  [{ sweep: { parameter: 'surfaces[1].positionM', values: [[1, 1]] } }, /surfaces\[1\]/],
  [{ schemes: [{ name: 'proposed', problem: { phaseBits: 1 } }, 'proposed'] }, /schemes\[/],
  [{ schemes: [{ name: 'a', problem: { phaseBit: 1 } }] }, /phaseBits/],
  [{ schemes: [{ name: 'a', module: 'absent.js' }] }, /absent\.js/],
  [{ errorDraws: 10 }, /channelError/],
])('refuses %j', async (change, message) => {
  await expect(runStudy({ ...small, ...change })).rejects.toThrow(message);
});

describe('a study file with code in a module', () => {
  const MODULE = `
import { paperScenario, solveIrsUrllc } from 'irs-urllc';
export const zeroPhases = (problem, { solver }) => solveIrsUrllc(problem, { ...solver, fixedPhases: Array(12).fill(0) });
export const draw = ({ scenario, options }) => paperScenario({ ...scenario, ricianFactor: options.factor }).channels;
`;
  const study = {
    format: 'irs-urllc/study',
    version: 1,
    ...small,
    channels: { module: 'mine.mjs', export: 'draw' },
    sweep: { parameter: 'channels.options.factor', values: [1, 10] },
    schemes: ['proposed', { name: '=zero, "fixed"', module: 'mine.mjs', export: 'zeroPhases' }],
  };
  mkdirSync(place.path('code'));
  writeFileSync(place.path('code/mine.mjs'), MODULE);
  const sweep = (flags, changes = {}) => {
    writeFileSync(place.path('code/study.json'), JSON.stringify({ ...study, ...changes }));
    return place.run(`sweep code/study.json ${flags}`);
  };
  const tables = (folder) => ['summary.csv', 'trials.csv'].map((file) => place.read(`${folder}/${file}`));
  const larger = { trials: 3, sweep: { ...study.sweep, values: [1, 3, 10] } };

  it('gives the same tables on workers, in shards, and in a folder that was extended', () => {
    expect(sweep('--out whole --workers 2', larger).status).toBe(0);
    const [first] = place.csv('whole/trials.csv');
    const seed = Number(first.seed);
    expect(Number(first.bits)).toBe(
      solveIrsUrllc(paperScenario({ ...scenario, ricianFactor: 1, seed }), { seed }).objectiveBits,
    );
    expect(place.read('whole/summary.csv')).toContain(`"'=zero, ""fixed"""`);

    for (const shard of ['1/2', '2/2']) sweep(`--out shards --shard ${shard}`, larger);
    place.command('merge shards');
    expect(tables('shards')).toEqual(tables('whole'));

    sweep('--out grown --workers 1');
    const kept = place.read('grown/journal/shard-1-of-1.jsonl');
    sweep('--out grown --workers 1', larger);
    expect(tables('grown')).toEqual(tables('whole'));
    const journal = place.read('grown/journal/shard-1-of-1.jsonl');
    expect([journal.startsWith(kept), journal.trim().split('\n').length]).toEqual([true, 9]);
  });

  it('is another study once the module has changed', () => {
    writeFileSync(place.path('code/mine.mjs'), MODULE.replace('fill(0)', 'fill(1)'));
    expect(sweep('--out whole', larger)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/different study \(channels\.module/),
    });
  });
});
