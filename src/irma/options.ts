import { FRACTION } from '../conic/settings.js';
import { InputError } from '../input/error.js';
import { type NumberRule, POSITIVE, readBoolean, readChoice, wholeNumber } from '../input/fields.js';
import { type FieldReader, numberField, readFields, withDefault } from '../input/records.js';

/** A penalty weight that is multiplied after each iteration, up to a cap. A field left out keeps its default. */
export interface PenaltySchedule {
  /** Its value in the first iteration; above 0. */
  readonly initial?: number;
  /** The factor; 1 or more. */
  readonly growth?: number;
  /** The cap; at least `initial`. */
  readonly max?: number;
}

/** The settings of Algorithm 1. Give them among the options of `solveIrsUrllc`, with `method: 'irma'`. */
export interface IrmaOptions {
  /** `irma`: `'balanced'`, the default, rebalances each split at each iterate; `'paper'` uses the splits as printed. */
  readonly scaling?: 'balanced' | 'paper';
  /** `irma`: the most iterations, over all restarts. Default 500, the paper's. */
  readonly maxIterations?: number;
  /** `irma`: it has converged once six iterations together gain less than this share, or two less than a third of it. Default 2e-4. */
  readonly tolerance?: number;
  /** `irma`: V's second eigenvalue over its first, at which it counts as rank one. Default 1e-6. */
  readonly rankTolerance?: number;
  /**
   * `irma`: η₁, in bits for each unit of r. Default the paper's: from 0.01, by 25, to 100. It is raised past its
   * cap only if the iteration settles on a V of higher rank.
   */
  readonly rankPenalty?: PenaltySchedule;
  /** `irma`: η₂, in bits for each unit of β. Default the paper's: from 1e5, by 25, to 1e8. */
  readonly slackPenalty?: PenaltySchedule;
  /** `irma`: whether to search ahead along the last steps before each subproblem. Default true. */
  readonly extrapolate?: boolean;
  /** `irma`: how many random starts are screened for the one to begin at. Default 32; 1 is the paper's plain random start. */
  readonly startDraws?: number;
  /** `irma`: how many new random starts to try while nothing feasible has been found. Default 3. */
  readonly restarts?: number;
}

/** The paper's schedules for η₁ (`rank`) and η₂ (`slack`), which are the defaults. */
export const PAPER_PENALTIES: Readonly<Record<'rank' | 'slack', Required<PenaltySchedule>>> = Object.freeze({
  rank: Object.freeze({ initial: 1e-2, growth: 25, max: 1e2 }),
  slack: Object.freeze({ initial: 1e5, growth: 25, max: 1e8 }),
});

type Schedule = Required<PenaltySchedule>;
export type IrmaSettings = Required<IrmaOptions> & Record<'rankPenalty' | 'slackPenalty', Schedule>;

const GROWTH: NumberRule = { wanted: 'a finite number, 1 or more', accepts: (x) => x >= 1 && x < Infinity };

export function scheduleField(defaults: Schedule): FieldReader<Schedule> {
  return withDefault({}, (value, path) => {
    const schedule = readFields(value, path, {
      initial: numberField(defaults.initial, POSITIVE),
      growth: numberField(defaults.growth, GROWTH),
      max: numberField(defaults.max, POSITIVE),
    });
    if (schedule.initial <= schedule.max) return schedule;
    const detail = `is ${schedule.max}, below the initial ${schedule.initial}; raise it, or lower the initial value`;
    throw new InputError('invalid-value', `${path}.max`, detail);
  });
}

export function grow(penalty: number, { growth, max }: Schedule): number {
  return Math.max(penalty, Math.min(max, penalty * growth));
}

export const scalingField = withDefault('balanced', (value, path) =>
  readChoice(value, path, ['balanced', 'paper']),
);

const READERS = {
  scaling: scalingField,
  maxIterations: numberField(500, wholeNumber(0)),
  tolerance: numberField(2e-4, FRACTION),
  rankTolerance: numberField(1e-6, FRACTION),
  rankPenalty: scheduleField(PAPER_PENALTIES.rank),
  slackPenalty: scheduleField(PAPER_PENALTIES.slack),
  extrapolate: withDefault(true, readBoolean),
  startDraws: numberField(32, wholeNumber(1, 1e5)),
  restarts: numberField(3, wholeNumber(0)),
};

export const IRMA_SETTING_NAMES: readonly string[] = Object.keys(READERS);

export function readIrmaSettings(options: IrmaOptions): IrmaSettings {
  return readFields(options, 'options', READERS);
}
