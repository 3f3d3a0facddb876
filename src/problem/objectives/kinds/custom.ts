import { underPath } from '../../../input/callback.js';
import { InputError } from '../../../input/error.js';
import {
  type NumberRule,
  readCallback,
  readChoice,
  readList,
  readNumber,
  readObject,
  readText,
} from '../../../input/fields.js';
import { optional } from '../../../input/records.js';
import type { CustomObjective, Problem } from '../../types.js';
import { keptPositive, keptPositiveSlope } from '../extensions.js';
import type { ObjectiveKind } from '../kind.js';
import { overLargest, thresholdNats } from '../quantities.js';
import type { ObjectiveArguments } from '../types.js';

/** The bits that a search passes are exact down to this share of those at which one subcarrier begins to deliver. */
const KNEE = 0.01;
const LEAST_KNEE_BITS = 1e-9;
/** A logarithm of 0 bits is a value, though no search can use it. */
const ANY_VALUE: NumberRule = { wanted: 'a number', accepts: (x) => !Number.isNaN(x) };

type Result = Partial<Record<'value' | 'bitsGradient' | 'powerGradient', unknown>>;

/** Runs the callback on copies, reads its result, and reports whatever goes wrong under the objective's name. */
function call<T>(
  objective: CustomObjective,
  { userBits, stationPowerW }: ObjectiveArguments,
  problem: Problem,
  read: (result: Result) => T,
): T {
  return underPath(`objective["${objective.name}"].smooth`, () => {
    const result = objective.smooth({ userBits: [...userBits], stationPowerW: [...stationPowerW] }, problem);
    return read(readObject(result, 'result', ['value', 'bitsGradient', 'powerGradient']));
  });
}

function readGradient(value: unknown, path: string, length: number, thing: string): number[] {
  if (value === undefined) return new Array<number>(length).fill(0);
  const slopes = readList(value, path, readNumber);
  if (slopes.length === length) return slopes;
  const detail = `has ${slopes.length} entries; give ${length}, one for each ${thing}`;
  throw new InputError('shape-mismatch', path, detail);
}

/** The value and the whole gradient, all finite. */
export function differentiate(
  objective: CustomObjective,
  at: ObjectiveArguments,
  problem: Problem,
): { value: number; bitsGradient: number[]; powerGradient: number[] } {
  const { users, stations } = problem.dimensions;
  return call(objective, at, problem, ({ value, bitsGradient, powerGradient }) => {
    if (bitsGradient === undefined && powerGradient === undefined)
      throw new InputError(
        'missing-field',
        'result',
        'has no gradient; give bitsGradient, powerGradient or both',
      );
    return {
      value: readNumber(value, 'result.value'),
      bitsGradient: readGradient(bitsGradient, 'result.bitsGradient', users, 'user'),
      powerGradient: readGradient(powerGradient, 'result.powerGradient', stations, 'station'),
    };
  });
}

/** A function of the users' bits and the stations' powers, written in code. */
export const custom: ObjectiveKind<CustomObjective> = {
  fields: {
    name: readText,
    sense: (value, path) => readChoice(value, path, ['maximize', 'minimize']),
    unit: optional(readText),
    smooth: readCallback,
  },
  describe: ({ name, sense, unit = '' }) => ({ name, sense, quantity: name, unit }),
  value: (delivered, problem, objective) =>
    call(objective, delivered, problem, ({ value }) => readNumber(value, 'result.value', ANY_VALUE)),

  smooth(problem, objective) {
    const { maxPowerW, symbolsPerFrame, dimensions } = problem;
    const bitsPerNat = symbolsPerFrame * Math.LOG2E;
    const knees = thresholdNats(problem).map((nats) => Math.max(KNEE * nats, LEAST_KNEE_BITS / bitsPerNat));
    const sign = objective.sense === 'maximize' ? 1 : -1;
    const even = {
      userBits: problem.users.map(() => bitsPerNat * dimensions.subcarriers),
      stationPowerW: maxPowerW,
    };
    return {
      weights: overLargest(differentiate(objective, even, problem).bitsGradient.map(Math.abs)),
      readsPowers: true,
      readsNegativeRates: true,
      isNormalised: false,
      evaluate({ rates, powers }, slopes) {
        const userBits = Array.from(knees, (knee, k) => bitsPerNat * keptPositive(rates[k], knee));
        const stationPowerW = maxPowerW.map((budget, q) => budget * powers[q]);
        const { value, bitsGradient, powerGradient } = differentiate(
          objective,
          { userBits, stationPowerW },
          problem,
        );
        knees.forEach((knee, k) => {
          slopes.rates[k] = sign * bitsGradient[k] * bitsPerNat * keptPositiveSlope(rates[k], knee);
        });
        maxPowerW.forEach((budget, q) => (slopes.powers[q] = sign * powerGradient[q] * budget));
        return sign * value;
      },
    };
  },
};
