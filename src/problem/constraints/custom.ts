import { underPath } from '../../input/callback.js';
import { readNumber, readObject } from '../../input/fields.js';
import { readBeams, readPhases } from '../allocation.js';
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
function copyOf({ phases, beamformers: { shape, re, im } }: Allocation): Allocation {
  return { phases: [...phases], beamformers: { shape, re: re.slice(), im: im.slice() } };
}

export function customMargin(constraint: CustomConstraint, allocation: Allocation, problem: Problem): number {
  return guarded(constraint, 'check', () =>
    readNumber(constraint.check(copyOf(allocation), problem), 'its result'),
  );
}

export interface CheckedSmoothValue {
  readonly value: number;
  readonly phaseGradient?: readonly number[];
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
    const { value, phaseGradient, beamGradient } = readObject(result, 'result', [
      'value',
      'phaseGradient',
      'beamGradient',
    ]);
    return {
      value: readNumber(value, 'result.value'),
      phaseGradient:
        phaseGradient === undefined
          ? undefined
          : readPhases(phaseGradient, 'result.phaseGradient', dimensions.elements),
      beamGradient:
        beamGradient === undefined ? undefined : readBeams(beamGradient, 'result.beamGradient', dimensions),
    };
  });
}
