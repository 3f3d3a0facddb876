import { underPath } from '../../input/callback.js';
import { InputError } from '../../input/error.js';
import { readNumber, readObject } from '../../input/fields.js';
import { readBeams } from '../beams.js';
import { readForEachElement } from '../phases.js';
import type { SettingSlopes } from '../surfaces/form.js';
import { SETTING_NAMES } from '../surfaces/index.js';
import type { Tensor4 } from '../tensor.js';
import type { Allocation, CustomConstraint, Problem } from '../types.js';

/** Runs one of a constraint's callbacks, and reports whatever goes wrong in it under the constraint's name. */
export function guarded<T>(
  constraint: CustomConstraint,
  form: 'check' | 'smooth' | 'lifted',
  call: () => T,
): T {
  return underPath(`constraints["${constraint.name}"].${form}`, call);
}

/** A callback gets its own copy, so that one which writes to it cannot change the answer. */
function copyOf(allocation: Allocation): Allocation {
  const { shape, re, im } = allocation.beamformers;
  const copies = SETTING_NAMES.flatMap((name) => (allocation[name] ? [[name, [...allocation[name]]]] : []));
  return { ...Object.fromEntries(copies), beamformers: { shape, re: re.slice(), im: im.slice() } };
}

export function customMargin(constraint: CustomConstraint, allocation: Allocation, problem: Problem): number {
  return guarded(constraint, 'check', () =>
    readNumber(constraint.check(copyOf(allocation), problem), 'its result'),
  );
}

/** The setting that each part of a smooth form's gradient is in. */
const SETTING_GRADIENTS = {
  phaseGradient: 'phases',
  transmitPhaseGradient: 'transmitPhases',
  shareGradient: 'reflectedShares',
} as const;
const GRADIENT_NAMES = Object.keys(SETTING_GRADIENTS) as (keyof typeof SETTING_GRADIENTS)[];

export interface CheckedSmoothValue {
  readonly value: number;
  readonly settingSlopes: SettingSlopes;
  readonly beamGradient?: Tensor4;
}

export function smoothValue(
  constraint: CustomConstraint,
  allocation: Allocation,
  problem: Problem,
): CheckedSmoothValue {
  const { dimensions } = problem;
  return guarded(constraint, 'smooth', () => {
    const result = constraint.smooth?.(copyOf(allocation), problem);
    const given = readObject(result, 'result', ['value', ...GRADIENT_NAMES, 'beamGradient']);
    const { value, beamGradient } = given;
    const slopes = GRADIENT_NAMES.filter((name) => given[name] !== undefined).map((name) => {
      const [setting, path] = [SETTING_GRADIENTS[name], `result.${name}`];
      if (allocation[setting]) return [setting, readForEachElement(given[name], path, dimensions.elements)];
      throw new InputError(
        'invalid-value',
        path,
        `is given, but this surface has no ${setting}; leave it out`,
      );
    });
    return {
      value: readNumber(value, 'result.value'),
      settingSlopes: Object.fromEntries(slopes),
      beamGradient:
        beamGradient === undefined ? undefined : readBeams(beamGradient, 'result.beamGradient', dimensions),
    };
  });
}
