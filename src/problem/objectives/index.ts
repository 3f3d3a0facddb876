import { InputError } from '../../input/error.js';
import { wrongValue } from '../../input/fields.js';
import { readTyped } from '../../input/records.js';
import type { CustomObjective, Objective, Problem } from '../types.js';
import type { LevelForm, LiftedObjective, SmoothForm } from './forms.js';
import type { Delivered, Description, ObjectiveKind } from './kind.js';
import { custom } from './kinds/custom.js';
import { energyEfficiency } from './kinds/energy-efficiency.js';
import { maxMin } from './kinds/max-min.js';
import { minError } from './kinds/min-error.js';
import { minLatency } from './kinds/min-latency.js';
import { minPower } from './kinds/min-power.js';
import { proportionalFair } from './kinds/proportional-fair.js';
import { sumBits } from './kinds/sum-bits.js';

const KINDS: Readonly<Record<Objective['type'], ObjectiveKind>> = {
  'sum-bits': sumBits,
  'max-min': maxMin,
  'proportional-fair': proportionalFair,
  'min-power': minPower,
  'energy-efficiency': energyEfficiency,
  'min-error': minError,
  'min-latency': minLatency,
  custom,
};

const DEFAULT: Objective = { type: 'sum-bits' };

/** A checked, frozen objective, from an object or from its type alone. */
export const readObjective = (value: unknown, path: string): Objective =>
  readTyped(value, path, KINDS, 'an objective, such as "max-min"') as unknown as Objective;

/** Makes an objective from code: a smooth function of the users' bits and the stations' powers, with its gradient. */
export function defineObjective(fields: Omit<CustomObjective, 'type'>): CustomObjective {
  if (typeof fields !== 'object') throw wrongValue(fields, 'defineObjective', 'an object of named fields');
  return readObjective({ ...fields, type: 'custom' }, 'defineObjective') as CustomObjective;
}

/** Refuses an objective that has no meaning for its problem. */
export function checkObjective(problem: Problem): void {
  const { objective = DEFAULT } = problem;
  const fault = KINDS[objective.type].fault?.(problem, objective);
  if (fault) throw new InputError('invalid-value', 'objective', `"${objective.type}" ${fault}`);
}

export const describeObjective = (objective: Objective = DEFAULT): Description =>
  KINDS[objective.type].describe(objective);

export function objectiveValueOf(problem: Problem, delivered: Delivered): number {
  const { objective = DEFAULT } = problem;
  return KINDS[objective.type].value(delivered, problem, objective);
}

/** An `objectiveValue` with the sign that makes more better. */
export const meritOf = ({ objective }: Problem, { objectiveValue }: { objectiveValue: number }): number =>
  describeObjective(objective).sense === 'maximize' ? objectiveValue : -objectiveValue;

export function smoothFormOf(problem: Problem): SmoothForm | LevelForm {
  const { objective = DEFAULT } = problem;
  return KINDS[objective.type].smooth(problem, objective);
}

/** @throws `InputError` if Algorithm 1 cannot take the objective. */
export function liftedFormOf(problem: Problem): LiftedObjective {
  const { objective = DEFAULT } = problem;
  const form = KINDS[objective.type].lifted?.(problem, objective);
  if (form) return form;
  const taken = Object.entries(KINDS).flatMap(([type, { lifted }]) => (lifted ? [type] : []));
  const mend = `use the method "manifold", with a smooth form for any custom constraint, or one of ${taken.join(', ')}`;
  const detail = `"${describeObjective(objective).name}" cannot be solved by the method "irma"; ${mend}`;
  throw new InputError('unsupported', 'objective', detail);
}
