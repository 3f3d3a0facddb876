import { describe, expect, it } from 'vitest';
import { paperScenario } from '../../src/channel/index.js';
import { refusal } from '../support/problems.js';
import { indices, sum } from '../support/reference-model.js';

const WAVELENGTH_M = 299_792_458 / 6e9;
/** Bessel's integral. */
const besselJ0 = (x) =>
  sum(indices(200).map((i) => Math.cos(x * Math.sin((Math.PI * (i + 0.5)) / 200)))) / 200;
const inner = (a, b) => sum(Array.from(a.re, (re: number, i) => re * b.re[i] + a.im[i] * b.im[i]));

describe('moving users', () => {
  it('have the channels of still ones at time 0, and still ones keep theirs', () => {
    const { channels } = paperScenario({ seed: 5 });
    expect(paperScenario({ seed: 5, userSpeedMps: 30 }).channels).toEqual(channels);
    expect(paperScenario({ seed: 5, timeS: 2 }).channels).toEqual(channels);
  });

  it('change only their own links', () => {
    const [before, after] = [0, 0.01].map((timeS) => paperScenario({ userSpeedMps: [0, 3], timeS }).channels);
    const half = before.irsToUser.re.length / 2;
    expect(after.bsToIrs).toEqual(before.bsToIrs);
    expect(after.irsToUser.re.slice(0, half)).toEqual(before.irsToUser.re.slice(0, half));
    expect(after.irsToUser.re[half]).not.toBe(before.irsToUser.re[half]);
  });

  it.each([0.05, 0.2, 0.383, 0.6, 1.5])("fade by Clarke's law over %f wavelengths", (wavelengths) => {
    const scenario = { elements: 0, subcarriers: 256, antennas: 16, userSpeedMps: 1 };
    const [a, b] = [0, wavelengths * WAVELENGTH_M].map(
      (timeS) => paperScenario({ ...scenario, timeS }).channels.direct,
    );
    expect(Math.abs(inner(a, b) / inner(a, a) - besselJ0(2 * Math.PI * wavelengths))).toBeLessThan(0.025);
    expect(Math.abs(inner(b, b) / inner(a, a) - 1)).toBeLessThan(0.04);
  });

  it('have the line of sight of the place that they have reached', () => {
    const scenario = { ricianFactor: 1e12, users: 1 };
    const motion = { userPositionsM: [[20, 5]], userSpeedMps: 2, userHeadingRad: Math.PI / 2, timeS: 1.5 };
    const [moved, placed] = [motion, { userPositionsM: [[20, 8]] }].map(
      (where) => paperScenario({ ...scenario, ...where }).channels.irsToUser,
    );
    expect(inner(moved, placed) / inner(placed, placed)).toBeCloseTo(1, 4);
  });

  it.each([{ userSpeedMps: -1 }, { userSpeedMps: [1, 2, 3] }, { userHeadingRad: [0, 1, 2] }, { timeS: NaN }])(
    'refuse %o',
    (scenario) => expect(refusal(() => paperScenario(scenario)).path).toContain(Object.keys(scenario)[0]),
  );
});
