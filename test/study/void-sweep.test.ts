import { cpSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { paperScenario } from '../../src/channel/scenario.js';
import { serializeProblem } from '../../src/io/index.js';
import { runStudy, type Study } from '../../src/study/index.js';
import { ROOT, Workplace } from '../cli/command.js';

const place = new Workplace();
afterAll(place.remove);

const SMALL = { subcarriers: 2, antennas: 2 };
const own = { positionM: [50, 0], elements: 4 };
const VALUES: Record<string, number[]> = {
  errorProbability: [1e-6, 1e-3],
  maxPowerDbm: [40, 45],
  carrierHz: [2e9, 6e9],
  subcarrierSpacingHz: [120e3, 240e3],
  frameDurationS: [1e-3, 2e-3],
};
const studyOf = (parameter: string, scenario: object, changes = {}): Study => ({
  scenario: { ...SMALL, ...scenario },
  sweep: { parameter, values: VALUES[parameter] ?? [2, 3] },
  trials: 1,
  ...changes,
});
/** Checks the study, and stops before its first trial. */
const check = (study: Study, options = {}) =>
  runStudy(study, { signal: AbortSignal.abort('accepted'), ...options });

const OF_SURFACE = ['ricianFactor', 'reflectedGainDb', 'bsToIrsExponent', 'irsToUserExponent', 'phaseBits'];
const OF_DIRECT_LINKS = ['directRicianFactor', 'directGainDb', 'directExponent'];

it.each<[string, object]>([
  ['elements', { surfaces: [own] }],
  ['elements', { surfaces: [{ positionM: [50, 0], array: [[0, 0]] }] }],
  ['elements', { surfaces: [] }],
  ['userRadiusM', { userPositionsM: [[20, 5]] }],
  ['errorProbability', { rateModel: 'shannon' }],
  ['maxPowerDbm', { constraints: [{ type: 'totalPower', maxPowerW: 5 }] }],
  ...OF_SURFACE.map((name): [string, object] => [name, { elements: 0 }]),
  ...OF_DIRECT_LINKS.map((name): [string, object] => [name, { directLinks: false }]),
])('refuses a sweep of %s with %j, and names both', async (parameter, scenario) => {
  await expect(check(studyOf(parameter, scenario))).rejects.toMatchObject({
    name: 'InputError',
    path: 'sweep.parameter',
    message: expect.stringContaining(
      `${parameter} has no effect because of scenario.${Object.keys(scenario)},`,
    ),
  });
});

it.each<[string, object, object, RegExp]>([
  [
    'elements',
    { surfaces: [own] },
    { sweep: { parameter: 'elements', values: [8] } },
    /elements .* scenario.surfaces/,
  ],
  [
    'frameDurationS',
    {},
    { sweep: { parameter: 'frameDurationS', values: [1e-3, 1.001e-3] } },
    /further apart/,
  ],
  [
    'maxPowerDbm',
    {
      constraints: [
        {
          type: 'perAntennaPower',
          maxPowerW: [
            [1, 2],
            [3, 4],
          ],
        },
      ],
    },
    {},
    /maxPowerDbm .* scenario.antennas and scenario.constraints,/,
  ],
  [
    'maxPowerDbm',
    { constraints: [{ type: 'subcarrierPower', maxPowerW: 5 }] },
    {},
    /maxPowerDbm .* scenario.subcarriers and scenario.constraints,/,
  ],
  ['userSpeedMps', {}, {}, /userSpeedMps has no effect because scenario.timeS is 0,/],
  ['userSpeedMps[0]', { userSpeedMps: [1, 1] }, {}, /because scenario.timeS is 0,/],
  ['timeS', {}, {}, /timeS has no effect because scenario.userSpeedMps is 0,/],
  ['timeS', { userSpeedMps: [0, 0] }, {}, /because scenario.userSpeedMps is 0,/],
  ['userHeadingRad', {}, {}, /because scenario.userSpeedMps and scenario.timeS are 0,/],
  ['userHeadingRad', { userSpeedMps: 3 }, {}, /because scenario.timeS is 0,/],
  ['userHeadingRad', { timeS: 1 }, {}, /because scenario.userSpeedMps is 0,/],
  ['users', { userPositionsM: [[20, 5]] }, {}, /users .* userPositionsM/],
  ['stations', { stationPositionsM: [[0, 9]] }, {}, /stations .* stationPositionsM/],
  ['antennas', { stationArray: [[0, 0]] }, {}, /antennas .* stationArray/],
  ['symbolsPerFrame', { frameDurationS: 1e-3 }, {}, /frameDurationS.* symbolsPerFrame/],
])('refuses a sweep of %s with %j and %j', async (parameter, scenario, changes, message) => {
  await expect(check(studyOf(parameter, scenario, changes))).rejects.toThrow(message);
});

it.each<[string, object, object?]>([
  ...[
    ...new Set([...OF_SURFACE, ...OF_DIRECT_LINKS, ...Object.keys(VALUES)]),
    ...['stations', 'users', 'antennas', 'subcarriers', 'elements', 'weight', 'minBits'],
    ...['noiseDensityDbmPerHz', 'symbolsPerFrame', 'userRadiusM'],
  ].map((name): [string, object] => [name, {}]),
  ['elements', { surfaces: [own, { positionM: [45, 20] }] }],
  ['elements', { elements: 30 }],
  ['userSpeedMps', { timeS: 1e-3 }],
  ['timeS', { userSpeedMps: [0, 3] }],
  ['userHeadingRad', { userSpeedMps: 3, timeS: 1e-3 }],
  ['userSpeedMps', {}, { schemes: ['proposed', { name: 'Later', problem: { timeS: 1e-3 } }] }],
  [
    'constraints',
    {},
    {
      sweep: {
        parameter: 'constraints',
        values: [[{ type: 'mask', users: [0] }], [{ type: 'mask', subcarriers: [0] }]],
      },
    },
  ],
  ['elements', {}, { schemes: ['no-irs'] }],
  ['errorProbability', {}, { schemes: ['shannon'] }],
  ['ricianFactor', { elements: 0, surfaces: [own] }],
  ['maxPowerDbm', { constraints: [{ type: 'totalPower', maxPowerW: 20 }] }],
  ['maxPowerDbm', { constraints: [{ type: 'perAntennaPower', maxPowerW: [1, 2, 8, 8] }] }],
  [
    'maxPowerDbm',
    { constraints: [{ type: 'totalPower', maxPowerW: 5 }] },
    { sweep: { parameter: 'maxPowerDbm', values: [45] } },
  ],
])('accepts a sweep of %s with %j', async (parameter, scenario, changes) => {
  await expect(check(studyOf(parameter, scenario, changes))).rejects.toBe('accepted');
});

it.each<[string, object]>([
  ['errorProbability', { rateModel: 'shannon' }],
  ['phaseBits', { elements: 0 }],
  ['maxPowerDbm', { constraints: [{ type: 'totalPower', maxPowerW: 5 }] }],
])('refuses a sweep of %s over a problem file with %j', async (parameter, scenario) => {
  const study = studyOf(parameter, {}, { scenario: undefined, problem: 'p.json' });
  const over = (options: object) =>
    check(study, { readFile: () => Buffer.from(serializeProblem(paperScenario({ ...SMALL, ...options }))) });
  const field = Object.keys(scenario)[0].replace('elements', 'channels');
  await expect(over(scenario)).rejects.toThrow(`${parameter} has no effect because of ${field} in p.json`);
  await expect(over({})).rejects.toBe('accepted');
});

it('opens and merges the finished folder of such a sweep, but runs no trial of it', () => {
  cpSync(join(ROOT, 'test/fixtures/version-1/flat-sweep'), place.folder, { recursive: true });
  const summary = place.read('results/summary.csv');
  expect(place.run('sweep study.json --out results')).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/warning: .*elements has no effect/),
  });
  place.command('merge results --out merged');
  expect([place.read('results/summary.csv'), place.read('merged/summary.csv')]).toEqual([summary, summary]);

  const finished = place.snapshot('results');
  expect(place.run('sweep study.json --out results --trials 3').stderr).toMatch(/error: .*has no effect/);
  expect(place.snapshot('results')).toEqual(finished);

  writeFileSync(place.path('results/journal/shard-1-of-1.jsonl'), '');
  for (const out of ['results', 'fresh']) expect(place.run(`sweep study.json --out ${out}`).status).toBe(1);
  expect(existsSync(place.path('fresh'))).toBe(false);
});
