import { InputError } from '../input/error.js';
import { readEach, readNumber } from '../input/fields.js';
import type { Probe } from '../problem/constraints/types.js';
import { dbmToWatts } from '../problem/decibels.js';
import { readChannels } from '../problem/read-channels.js';
import { readProblem } from '../problem/read-problem.js';
import type { ComplexTensor } from '../problem/tensor.js';
import type { Channels, Dimensions, Problem } from '../problem/types.js';
import { type Position, readPosition } from './geometry.js';
import { layOut, ONE_ANTENNA } from './layout.js';
import { drawLinks } from './links.js';
import { channelErrorOf } from './scenario-error.js';
import { readScenario, type Scenario, type ScenarioOptions } from './scenario-options.js';
import { starSideOf } from './sides.js';

const FRAME_DURATION_S = 0.41667e-3;

/**
 * Draws a problem from the paper's scenario: its geometry and Table I, with Q = 2, K = 2, N = 4, L = 32
 * and M = 20 unless changed. The same options give the same channels.
 */
export function paperScenario(options: ScenarioOptions = {}): Problem {
  const scenario = readScenario(options);
  const layout = layOut(scenario);
  const { surface } = scenario;
  const needsSides = surface?.type === 'star' && !('sides' in surface);
  if (!scenario.directLinks && layout.surfaces.length === 0) {
    throw new InputError(
      'invalid-value',
      'directLinks',
      'is false and there is no surface; keep one of the two',
    );
  }
  return readProblem({
    ...fieldsOf(scenario, layout.dimensions),
    surface: needsSides
      ? { ...surface, sides: layout.users.map((user) => starSideOf(layout, user)) }
      : surface,
    channelError: channelErrorOf(scenario, layout),
    channels: drawLinks(scenario, layout, layout.users, true),
  });
}

/** The scenario's noise, budgets and needs, on channels from elsewhere. Nothing is taken from its geometry. */
export function scenarioOnChannels(options: ScenarioOptions, channels: Channels): Problem {
  const scenario = readScenario(options);
  const share = Object.keys(scenario.channelError ?? {}).find((name) => /share$/i.test(name));
  if (share) {
    const detail =
      "needs the scenario's own path losses, and these channels come from code; give a variance or a radius";
    throw new InputError('unsupported', `channelError.${share}`, detail);
  }
  return readProblem({ ...fieldsOf(scenario, readChannels(channels).dimensions), channels });
}

/** All of a problem but its channels. */
function fieldsOf(scenario: Scenario, dimensions: Dimensions): object {
  const { combining, rateModel, phaseBits, constraints, objective, surface, channelError } = scenario;
  const each = (
    name: 'maxPowerDbm' | keyof Problem['users'][0],
    things: 'stations' | 'users',
  ): readonly number[] => readEach(scenario[name], name, dimensions[things], things, readNumber);
  const [weights, floors] = [each('weight', 'users'), each('minBits', 'users')];
  return {
    noisePowerW: dbmToWatts(scenario.noiseDensityDbmPerHz) * scenario.subcarrierSpacingHz,
    symbolsPerFrame: symbolsOf(scenario),
    maxPowerW: each('maxPowerDbm', 'stations').map(dbmToWatts),
    users: each('errorProbability', 'users').map((errorProbability, k) => ({
      weight: weights[k],
      minBits: floors[k],
      errorProbability,
    })),
    combining,
    rateModel,
    phaseBits,
    constraints,
    objective,
    surface,
    channelError,
  };
}

/**
 * Draws the links of a receiver that is not a user, such as a protected receiver or an energy harvester,
 * at `positionM` (in metres) in the scenario that the same `options` give {@link paperScenario}. On a STAR surface it has its side.
 */
export function scenarioProbe(positionM: Position, options: ScenarioOptions = {}): Probe {
  const scenario = readScenario(options);
  const position = readPosition(positionM, 'positionM');
  // Its position in millimetres labels its draw, so that probes at different places fade independently.
  const id = position.map((metres) => Math.round(1000 * metres));
  const site = { path: 'positionM', positionM: position, array: ONE_ANTENNA, id };
  const layout = layOut(scenario);
  const { direct, irsToUser } = drawLinks(scenario, layout, [site], false);
  const withoutAxis = (tensor: ComplexTensor, axis: number): ComplexTensor => ({
    ...tensor,
    shape: tensor.shape.filter((_, other) => other !== axis),
  });
  return {
    direct: direct && withoutAxis(direct, 1),
    reflected: irsToUser && withoutAxis(irsToUser, 0),
    ...(scenario.surface?.type === 'star' && { side: starSideOf(layout, site) }),
  };
}

function symbolsOf({ symbolsPerFrame, frameDurationS, subcarrierSpacingHz }: Scenario): number {
  if (symbolsPerFrame !== undefined && frameDurationS !== undefined) {
    throw new InputError(
      'invalid-value',
      'frameDurationS',
      'is given with symbolsPerFrame; give only one of them',
    );
  }
  const symbols = symbolsPerFrame ?? Math.round(subcarrierSpacingHz * (frameDurationS ?? FRAME_DURATION_S));
  if (symbols >= 1) return symbols;
  throw new InputError(
    'invalid-value',
    'frameDurationS',
    'holds no whole symbol; lengthen it, or widen the subcarriers',
  );
}
