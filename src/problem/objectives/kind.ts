import type { FieldReaders } from '../../input/records.js';
import type { Objective, Problem } from '../types.js';
import type { LevelForm, LiftedObjective, SmoothForm } from './forms.js';
import type { ObjectiveArguments } from './types.js';

/** What the exact model found at an allocation. */
export interface Delivered extends ObjectiveArguments {
  /** Linear SINR, `[k][l]`. */
  readonly sinr: readonly (readonly number[])[];
}

/** How an objective's value is read and shown. */
export interface Description {
  readonly name: string;
  readonly sense: 'maximize' | 'minimize';
  /** What the value is, as a chart's axis names it. */
  readonly quantity: string;
  readonly unit: string;
  /** What a study counts for a draw that misses a constraint. Without it, such a draw is left out of the mean. */
  readonly valueIfMissed?: number;
}

/** All that the library knows of one type of objective. */
export interface ObjectiveKind<Given extends Objective = Objective> {
  /** Its fields besides `type`. */
  readonly fields: FieldReaders;
  describe(objective: Given): Description;
  /** Why it has no meaning for a problem, and the mend. */
  fault?(problem: Problem, objective: Given): string | undefined;
  /** The exact `objectiveValue`. */
  value(delivered: Delivered, problem: Problem, objective: Given): number;
  smooth(problem: Problem, objective: Given): SmoothForm | LevelForm;
  /** Absent if Algorithm 1 cannot take it. */
  lifted?(problem: Problem, objective: Given): LiftedObjective;
}
