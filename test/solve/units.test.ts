// No threshold in either method may depend on the units of power, of a channel, or of the weights.
import { describe, expect, it } from 'vitest';
import {
  checkGradient,
  defineConstraint,
  interferenceCap,
  paperScenario,
  perAntennaPower,
  problemBuilder,
  scenarioProbe,
  solveIrsUrllc,
} from '../../src/index.js';
import { randomAllocation, scaled } from '../support/problems.js';
import { sentPower } from '../support/reference-model.js';

const scenario = { subcarriers: 2, elements: 4, antennas: 2, minBits: 20 };
const base = paperScenario(scenario);
const probe = scenarioProbe([30, 15], scenario);

/** The same problem with every power, the channels on either side of the surface, or the weights in other units. */
function inUnits({ power = 1, surface = 1, weight = 1 }) {
  const { direct, bsToIrs, irsToUser } = base.channels;
  const receiver = { direct: probe.direct, reflected: scaled(probe.reflected, surface) };
  return problemBuilder(base)
    .channels({ direct, bsToIrs: scaled(bsToIrs, 1 / surface), irsToUser: scaled(irsToUser, surface) })
    .noisePowerW(base.noisePowerW * power)
    .maxPowerW(base.maxPowerW.map((budget) => budget * power))
    .users(base.users.map((user) => ({ ...user, weight })))
    .constrain(
      perAntennaPower({ maxPowerW: 10 * power }),
      interferenceCap({ receiver, maxPowerW: 0, subcarriers: [0] }),
    )
    .build();
}

describe.each(['manifold', 'irma'] as const)('%s gives the same bits', (method) => {
  const original = solveIrsUrllc(inUnits({}), { method });
  // Powers of two, which round nothing.
  const changes = ['power', 'surface', 'weight'].flatMap((name) =>
    [2 ** -60, 2 ** 50].map((factor) => ({ [name]: factor })),
  );
  it.each(changes)('in the units %j', (units) => {
    const { status, userBits } = solveIrsUrllc(inUnits(units), { method });
    expect(status).toBe('feasible');
    userBits.forEach((bits, k) => expect(bits / original.userBits[k]).toBeCloseTo(1, 4));
  });
});

it.each([1, 1e-7])('checkGradient judges beams of %d √W by their own size, whatever the budget', (size) => {
  const logPower = (slope: number) =>
    defineConstraint({
      name: 'log power',
      check: (at) => Math.log(sentPower(at)),
      smooth: (at) => ({
        value: Math.log(sentPower(at)),
        beamGradient: scaled(at.beamformers, slope / sentPower(at)),
      }),
    });
  const { phases, beamformers } = randomAllocation(base);
  const at = { phases, beamformers: scaled(beamformers, size) };
  expect([2, 2.1].map((slope) => checkGradient(logPower(slope), base, at).ok)).toEqual([true, false]);
});
