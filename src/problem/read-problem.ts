import {
  NONNEGATIVE,
  POSITIVE,
  readChoice,
  readEach,
  readList,
  readNumber,
  readObject,
  readWatts,
  wholeNumber,
} from '../input/fields.js';
import { ERROR_PROBABILITY, RATE_MODELS } from '../rate/model.js';
import { compiledConstraints } from './constraints/compile.js';
import { readConstraint } from './constraints/read-constraint.js';
import { LIMITS } from './limits.js';
import { checkDynamicRange } from './dynamic-range.js';
import { readChannelError } from './errors/index.js';
import { checkObjective, readObjective } from './objectives/index.js';
import { readChannels } from './read-channels.js';
import { checkSurface, readSurface } from './surfaces/index.js';
import type { Problem, User } from './types.js';

export const PROBLEM_FIELDS = [
  'objective',
  'combining',
  'rateModel',
  'symbolsPerFrame',
  'noisePowerW',
  'maxPowerW',
  'users',
  'surface',
  'phaseBits',
  'channelError',
  'constraints',
  'channels',
] as const;

const checkedProblems = new WeakSet<object>();

/** A checked, frozen problem: the value itself if it is one, or else one read from its fields. */
export function readProblem(value: unknown): Problem {
  if (checkedProblems.has(value as object)) return value as Problem;
  const given = readObject(value, '', [...PROBLEM_FIELDS, 'dimensions']);
  const { combining = 'noncoherent', rateModel = 'finite-blocklength', constraints = [], phaseBits } = given;
  const { channels, dimensions } = readChannels(given.channels);
  const readBudget = (budget: unknown, path: string): number => readWatts(budget, path, POSITIVE);
  const problem: Problem = Object.freeze({
    dimensions,
    channels,
    noisePowerW: readWatts(given.noisePowerW, 'noisePowerW', POSITIVE),
    symbolsPerFrame: readNumber(given.symbolsPerFrame, 'symbolsPerFrame', wholeNumber(1)),
    maxPowerW: readEach(given.maxPowerW, 'maxPowerW', dimensions.stations, 'stations', readBudget),
    users: readEach(given.users, 'users', dimensions.users, 'users', readUser),
    combining: readChoice(combining, 'combining', ['noncoherent', 'coherent']),
    rateModel: readChoice(rateModel, 'rateModel', RATE_MODELS),
    constraints: Object.freeze(readList(constraints, 'constraints', readConstraint)),
    ...(phaseBits !== undefined && {
      phaseBits: readNumber(phaseBits, 'phaseBits', wholeNumber(1, LIMITS.phaseBits)),
    }),
    ...(given.objective !== undefined && { objective: readObjective(given.objective, 'objective') }),
    ...(given.surface !== undefined && { surface: readSurface(given.surface, 'surface') }),
    ...(given.channelError !== undefined && {
      channelError: readChannelError(given.channelError, 'channelError'),
    }),
  });
  checkSurface(problem);
  checkDynamicRange(problem);
  // Compiling checks the constraints against the dimensions.
  compiledConstraints(problem);
  checkObjective(problem);
  checkedProblems.add(problem);
  return problem;
}

function readUser(value: unknown, path: string): User {
  const {
    weight = 1,
    minBits,
    errorProbability,
  } = readObject(value, path, ['weight', 'minBits', 'errorProbability']);
  return Object.freeze({
    weight: readNumber(weight, `${path}.weight`, NONNEGATIVE),
    minBits: readNumber(minBits, `${path}.minBits`, NONNEGATIVE),
    errorProbability: readNumber(errorProbability, `${path}.errorProbability`, ERROR_PROBABILITY),
  });
}
