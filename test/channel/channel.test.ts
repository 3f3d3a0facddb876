import { describe, expect, it } from 'vitest';
import * as channel from '../../src/channel/index.js';
import { refusal } from '../support/problems.js';
import { entry, indices, sum } from '../support/reference-model.js';

const { paperScenario } = channel;
const APERTURE = (299_792_458 / 6e9 / (4 * Math.PI)) ** 2;
const meanPower = ({ re, im }) => sum(Array.from(re, (x, i) => x * x + im[i] ** 2)) / re.length;

it('converts decibels', () => {
  expect(channel.dbmToWatts(45)).toBeCloseTo(31.6228, 4);
  expect(channel.wattsToDbm(1e-3)).toBe(0);
  expect(channel.linearToDb(channel.dbToLinear(-80))).toBeCloseTo(-80, 12);
});

it("follows the paper's two path-loss laws", () => {
  expect(channel.directPathGain(100) / (1e-8 * APERTURE * 100 ** -3.2)).toBeCloseTo(1, 12);
  expect(channel.reflectedPathGain(100, 25) / (APERTURE ** 2 * 2500 ** -2.1)).toBeCloseTo(1, 12);
  expect(channel.directPathGain(10, { directExponent: 2, directGainDb: 0 }) / (APERTURE / 100)).toBeCloseTo(
    1,
    12,
  );
});

it('lays out arrays and steers them', () => {
  expect(channel.planarArray(5).map(([, y, z]) => `${y},${z}`)).toEqual([
    '0,0',
    '0.5,0',
    '1,0',
    '0,0.5',
    '0.5,0.5',
  ]);
  // At 60° from a half-wavelength line, each element is a quarter turn ahead of the last.
  const response = channel.steeringVector(channel.linearArray(3), [0, 0], [1, Math.sqrt(3)]);
  expect(entry(response, 1).sub(0, 1).abs()).toBeLessThan(1e-12);
  expect(entry(response, 2).add(1).abs()).toBeLessThan(1e-12);
  expect(channel.distance([1, 2], [4, 6, 12])).toBe(13);
});

describe('fading', () => {
  it('has unit power, of which κ/(1+κ) is in the line of sight', () => {
    expect(meanPower(channel.rayleighFading(50, 4, { subcarriers: 200 }))).toBeCloseTo(1, 1);
    const gains = channel.ricianFading([[1]], 3, { subcarriers: 10000 });
    expect(meanPower(gains)).toBeCloseTo(1, 1);
    expect(sum([...gains.re]) / 10000).toBeCloseTo(Math.sqrt(0.75), 1);
    expect([...channel.ricianFading([[1]], Infinity, { subcarriers: 2 }).re]).toEqual([1, 1]);
  });

  it('is correlated across subcarriers as the transform of the delay profile', () => {
    const correlation = (gains, l) => {
      const products = indices(8000).map((i) => entry(gains, l, i, 0).mul(entry(gains, 0, i, 0).conjugate()));
      return products.reduce((total, z) => total.add(z)).div(8000);
    };
    const taps = [
      { delayS: 0, powerDb: 7 },
      { delayS: 0.25e-6, powerDb: 7 },
    ];
    const line = channel.rayleighFading(8000, 1, { subcarriers: 3, subcarrierSpacingHz: 1e6, taps });
    expect(correlation(line, 0).sub(1).abs()).toBeLessThan(0.04);
    expect(correlation(line, 1).sub(0.5, -0.5).abs()).toBeLessThan(0.04);
    expect(correlation(line, 2).abs()).toBeLessThan(0.04);
    expect(correlation(channel.rayleighFading(8000, 1, { subcarriers: 2 }), 1).abs()).toBeLessThan(0.04);
  });
});

describe('paperScenario', () => {
  it('is Table I', () => {
    const problem = paperScenario();
    expect(problem.dimensions).toEqual({ stations: 2, users: 2, subcarriers: 32, antennas: 4, elements: 20 });
    expect(problem.noisePowerW / 9.554572093283966e-16).toBeCloseTo(1, 12);
    expect(problem.symbolsPerFrame).toBe(100);
    expect(problem.maxPowerW[1]).toBeCloseTo(31.6228, 4);
    expect(problem.users[1]).toEqual({ weight: 1, minBits: 160, errorProbability: 1e-6 });
  });

  it("has the gains of the paper's geometry", () => {
    const { direct, bsToIrs, irsToUser } = paperScenario({ userRadiusM: 0, subcarriers: 512 }).channels;
    expect(meanPower(direct) / channel.directPathGain(Math.hypot(25, 100))).toBeCloseTo(1, 1);
    const reflected = channel.reflectedPathGain(Math.hypot(50, 100), 25);
    expect((meanPower(bsToIrs) * meanPower(irsToUser)) / reflected).toBeCloseTo(1, 1);
  });

  it('delays the line of sight by the length of each path', () => {
    const [station, surface, user] = [[0, -4000], [3000, 0], [1000, 1500]]; // prettier-ignore
    const options = {
      stationPositionsM: [station],
      userPositionsM: [user],
      surfaces: [{ positionM: surface }],
    };
    const { bsToIrs, irsToUser } = paperScenario({ ...options, ricianFactor: Infinity }).channels;
    const wavelength = 299_792_458 / 6e9;
    const element = [3000, 1.5 * wavelength];
    const length = channel.distance([0.5 * wavelength, -4000], element) + channel.distance(element, user);
    const gain = entry(irsToUser, 0, 0, 3)
      .conjugate()
      .mul(entry(bsToIrs, 0, 0, 3, 1));
    expect(Math.cos(gain.arg() + (2 * Math.PI * length) / wavelength)).toBeCloseTo(1, 5);
  });

  it('repeats a seed, and keeps its draw as sizes and powers change', () => {
    const { channels } = paperScenario({ seed: 4 });
    expect(paperScenario({ seed: 4, maxPowerDbm: 20 }).channels).toEqual(channels);
    expect(paperScenario({ seed: 5 }).channels.direct.re[0]).not.toBe(channels.direct.re[0]);
    const larger = paperScenario({ seed: 4, users: 3, antennas: 6, subcarriers: 40 }).channels;
    expect(entry(larger.direct, 1, 1, 30, 3)).toEqual(entry(channels.direct, 1, 1, 30, 3));
  });

  it('joins several surfaces, each with its own path loss', () => {
    const surfaces = [{ positionM: [50, 0] }, { positionM: [225, 0], elements: 9 }];
    const { channels, dimensions } = paperScenario({ surfaces, userRadiusM: 0, ricianFactor: Infinity });
    expect(dimensions.elements).toBe(29);
    const ratio = entry(channels.irsToUser, 0, 0, 19).abs() / entry(channels.irsToUser, 0, 0, 20).abs();
    expect(ratio ** 2).toBeCloseTo(8 ** 2.1, 8);
  });

  it('draws a probe like a user in the same place', () => {
    const options = { userPositionsM: [[30, 5]], ricianFactor: Infinity, directRicianFactor: Infinity };
    const { channels } = paperScenario(options);
    const probe = channel.scenarioProbe([30, 5], options);
    expect(probe.direct).toEqual({ ...channels.direct, shape: [2, 32, 4] });
    expect(probe.reflected).toEqual({ ...channels.irsToUser, shape: [32, 20] });
  });

  it.each([
    [{ element: 3 }, 'element', /did you mean "elements"/],
    [{ minBits: [1, 2, 3] }, 'minBits', /3 entries.*2 users/],
    [{ users: 3, userPositionsM: [[1, 2]] }, 'users', /userPositionsM has 1/],
    [{ userPositionsM: [[50, 0]] }, 'userPositionsM[0]', /surfaces\[0\]/],
    [{ elements: 60000, subcarriers: 16000 }, '', /past the limit/],
    [{ users: 1e9 }, 'users', /past the limit/],
    [{ elements: 0, directLinks: false }, 'directLinks', /no surface/],
  ])('refuses %j', (options, path, message) => {
    const error = refusal(() => paperScenario(options));
    expect(error.path).toBe(path);
    expect(error.message).toMatch(message);
  });
});
