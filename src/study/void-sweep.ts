// A sweep is void if every value gives the same problem, as when another option overrides the swept
// one. Its curves would be flat, and would pass for a finding.
import type { ScenarioOptions } from '../channel/scenario-options.js';
import { InputError } from '../input/error.js';
import { isList } from '../input/fields.js';
import type { Problem } from '../problem/types.js';
import { uncertaintyOf } from '../problem/errors/index.js';
import { type Change, stepsOf } from './changes.js';
import type { DrawAt, Setup } from './draws.js';
import type { CheckedStudy } from './read-study.js';
import type { OptionValue } from './types.js';

/** The field of a problem file that can leave each parameter without effect. */
const OVERRIDING_FIELDS: Readonly<Record<string, string>> = {
  errorProbability: 'rateModel',
  phaseBits: 'channels',
  maxPowerDbm: 'constraints',
};

/** Users move only if both of these are above 0, and by default neither is. */
const MOTION_OPTIONS = ['userSpeedMps', 'timeS'];

/** The most that each station can send, given its budget and the caps among the constraints. */
function reachablePowerW({ maxPowerW, constraints, dimensions }: Problem): number[] {
  const sumOf = (
    caps: number | readonly (number | readonly number[])[],
    count: number,
    q: number,
  ): number => {
    if (typeof caps === 'number') return caps * count;
    const flat = caps.flat();
    const own = flat.length === count ? flat : flat.slice(q * count, (q + 1) * count);
    return own.reduce((sum, cap) => sum + cap, 0);
  };
  return maxPowerW.map((budget, q) =>
    constraints.reduce((most, one) => {
      if (one.type === 'totalPower') return Math.min(most, one.maxPowerW);
      if (one.type === 'perAntennaPower') return Math.min(most, sumOf(one.maxPowerW, dimensions.antennas, q));
      if (one.type === 'subcarrierPower')
        return Math.min(most, sumOf(one.maxPowerW, dimensions.subcarriers, q));
      return most;
    }, budget),
  );
}

/** What a problem's answers depend on, of all that a sweep can change. A baseline may depend on less, and be flat. */
function inputsOf({ problem, solver }: Setup): object {
  const { channels, dimensions, users, rateModel, constraints } = problem;
  // A constraint in code may read any field.
  const inCode = constraints.some(({ type }) => type === 'custom');
  return {
    choices: [solver, problem.objective, problem.combining, rateModel, constraints, uncertaintyOf(problem)],
    sizes: [dimensions.subcarriers, dimensions.antennas],
    noisePowerW: problem.noisePowerW,
    symbolsPerFrame: problem.symbolsPerFrame,
    maxPowerW: inCode ? problem.maxPowerW : reachablePowerW(problem),
    users: rateModel !== 'shannon' || inCode ? users : users.map(({ weight, minBits }) => [weight, minBits]),
    direct: channels.direct,
    surface: dimensions.elements > 0 && [
      problem.surface,
      problem.phaseBits,
      channels.bsToIrs,
      channels.irsToUser,
    ],
  };
}

function isSame(a: unknown, b: unknown): boolean {
  if (a === b || typeof a !== 'object' || typeof b !== 'object' || !a || !b) return a === b;
  const [first, second] = [a, b].map((value) => (isList(value) ? value : Object.entries(value)));
  if (first.length !== second.length) return false;
  for (let i = 0; i < first.length; i++) if (!isSame(first[i], second[i])) return false;
  return true;
}

/** Whether two or more of the values give a problem, and all of those give the same. */
function isVoid(drawAt: DrawAt, values: readonly OptionValue[], changes?: readonly Change[]): boolean {
  let first: object | undefined;
  let drawn = 0;
  for (const x of values) {
    try {
      const inputs = inputsOf(drawAt(x, 0, changes));
      if (!isSame((first ??= inputs), inputs)) return false;
      drawn++;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return drawn > 1;
}

type DrawsFor = (study: CheckedStudy) => DrawAt;

/** The options that keep the sweep void, found by leaving out every one that it stays void without. */
function overridingOptions(
  study: CheckedStudy,
  values: readonly OptionValue[],
  drawsFor: DrawsFor,
): string[] {
  let kept = Object.entries(study.scenario ?? {});
  for (let count = Infinity; kept.length < count;) {
    count = kept.length;
    for (const entry of [...kept]) {
      const others = kept.filter((other) => other !== entry);
      const scenario = Object.fromEntries(others) as ScenarioOptions;
      if (isVoid(drawsFor({ ...study, scenario }), values)) kept = others;
    }
  }
  return kept.map(([name]) => `scenario.${name}`);
}

/** The options whose 0 keeps the users still in a sweep of their motion. They are found by setting them to 1. */
function zeroMotionOptions(
  study: CheckedStudy,
  parameter: string,
  values: readonly OptionValue[],
  drawsFor: DrawsFor,
): string[] {
  const [swept] = stepsOf(parameter);
  if (![...MOTION_OPTIONS, 'userHeadingRad'].includes(swept)) return [];
  const others = MOTION_OPTIONS.filter((name) => name !== swept);
  const isVoidWith = (names: readonly string[]): boolean => {
    const scenario = { ...study.scenario, ...Object.fromEntries(names.map((name) => [name, 1])) };
    return isVoid(drawsFor({ ...study, scenario }), values);
  };
  if (isVoidWith(others)) return [];
  return others
    .filter((name) => isVoidWith(others.filter((other) => other !== name)))
    .map((name) => `scenario.${name}`);
}

/** The error for a sweep that changes nothing, which names what is responsible. `drawsFor` opens other scenarios. */
export function voidSweepError(
  study: CheckedStudy,
  drawAt: DrawAt,
  drawsFor: DrawsFor,
): InputError | undefined {
  if (!study.sweep) return undefined;
  const { parameter, values: given } = study.sweep;
  // A lone value is compared with others near and far, since it too would label results that it did not shape.
  const [x] = given;
  const values =
    given.length > 1 || typeof x !== 'number' ? given : [...new Set([x, x + 1, x / 2, 2 * x, 0])];
  // A scheme's own changes may give the swept option an effect.
  const ofSchemes = study.schemes.flatMap((scheme) =>
    typeof scheme === 'object' && scheme.problem ? [Object.entries(scheme.problem) as Change[]] : [],
  );
  if (![[], ...ofSchemes].every((changes) => isVoid(drawAt, values, changes))) return undefined;

  const refusal = (detail: string): InputError =>
    new InputError('invalid-value', 'sweep.parameter', `${parameter} ${detail}`);
  const zeros = zeroMotionOptions(study, parameter, values, drawsFor);
  if (zeros.length > 0)
    return refusal(
      `has no effect because ${zeros.join(' and ')} ${zeros.length > 1 ? 'are' : 'is'} 0, so the curves would be flat; users move only with a speed and a time above 0`,
    );

  const field = OVERRIDING_FIELDS[parameter];
  const inProblem = field ? [`${field} in ${study.problem}`] : [];
  const inScenario = study.problem === undefined ? overridingOptions(study, values, drawsFor) : inProblem;
  const causes = study.channels && inScenario.length === 0 ? ['the generator in channels'] : inScenario;
  const detail =
    causes.length > 0
      ? `has no effect because of ${causes.join(' and ')}, so the curves would be flat; change that, or sweep another parameter`
      : 'gives the same problem at every value, so the curves would be flat; give values that lie further apart';
  return refusal(detail);
}
