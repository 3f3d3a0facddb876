import { type NumberRule, readBoolean, readCallback, readChoice, wholeNumber } from '../input/fields.js';
import { numberField, optional, readFields, withDefault } from '../input/records.js';
import type { ConicOptions } from './types.js';

export interface Settings extends Required<Omit<ConicOptions, 'timeLimitMs' | 'onIteration'>> {
  /** The `performance.now()` at which to stop. */
  readonly deadline: number;
  readonly onIteration?: ConicOptions['onIteration'];
  /**
   * For the library's own programs, whose rows are all of size 1 and whose answers the exact model judges: a
   * solution's residuals are set against the whole program, which takes fewer steps.
   */
  readonly prescaled?: boolean;
}

export const FRACTION: NumberRule = {
  wanted: 'a number above 0 and below 1',
  accepts: (x) => x > 0 && x < 1,
};
const DURATION: NumberRule = { wanted: 'a time in ms, 0 or more', accepts: (x) => x >= 0 };

export function readSettings(options: unknown = {}): Settings {
  const { timeLimitMs, ...settings } = readFields(options, 'options', {
    tolerance: numberField(1e-8, FRACTION),
    looseTolerance: numberField(5e-5, FRACTION),
    maxIterations: numberField(200, wholeNumber(0)),
    timeLimitMs: numberField(Infinity, DURATION),
    equilibrate: withDefault(true, readBoolean),
    backend: withDefault('simd', (value, at) => readChoice(value, at, ['simd', 'plain'])),
    onIteration: optional(readCallback<ConicOptions['onIteration']>),
  });
  return { ...settings, deadline: performance.now() + timeLimitMs };
}

/** The settings for a further solve, whose steps are counted on from those already taken. */
export function after(iterations: number, settings: Settings): Settings {
  const { maxIterations, onIteration } = settings;
  return {
    ...settings,
    maxIterations: maxIterations - iterations,
    onIteration:
      onIteration &&
      ((progress) => {
        if (progress.iterations > 0)
          onIteration({ ...progress, iterations: iterations + progress.iterations });
      }),
  };
}
