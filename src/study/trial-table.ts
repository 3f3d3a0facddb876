import type { MethodName } from '../problem/solution.js';
import { type Task, trialSeed } from './draws.js';
import type { Outcome } from './outcome.js';
import { type CheckedStudy, nameOf, valuesOf } from './read-study.js';
import { TrialFigures } from './trial-figures.js';
import type { OptionValue, Shard, StudyObjective, StudyResult, TrialRow, TrialStatus } from './types.js';

export const STATUSES: readonly TrialStatus[] = ['feasible', 'infeasible', 'not-found', 'failed'];
export const WHOLE: Shard = { index: 1, count: 1 };

/** A study's outcomes, each in a fixed place: none is counted twice, and the order of arrival leaves no trace. */
export class TrialTable {
  /** An index into STATUSES plus 1, or 0 for a trial that has not run. */
  private readonly statuses: Uint8Array;
  private readonly bits: Float64Array;
  /** For each value and scheme. */
  private readonly figures: TrialFigures[] = [];
  private readonly ranBy: (MethodName | undefined)[] = [];
  /** For each value, once a result names it. */
  private readonly objectives: (StudyObjective | undefined)[] = [];
  /** 1 for a result from the plain kernels. */
  private readonly plain: Uint8Array;
  private readonly errors = new Map<number, string | undefined>();

  readonly values: readonly (OptionValue | undefined)[];

  constructor(readonly study: CheckedStudy) {
    this.values = valuesOf(study);
    const size = this.values.length * study.trials * study.schemes.length;
    this.statuses = new Uint8Array(size);
    this.bits = new Float64Array(size);
    this.plain = new Uint8Array(size);
  }

  /** A result is kept, but a failure gives way to a later try. */
  add(task: Task, outcomes: readonly Outcome[]): void {
    outcomes.forEach((outcome, scheme) => {
      const { status, bits = 0, error, backend, objective, method } = outcome;
      const curvePoint = task.point * outcomes.length + scheme;
      const cell = this.cellOf(task, scheme);
      if (this.statuses[cell] > 0 && !this.errors.delete(cell)) return;
      this.statuses[cell] = STATUSES.indexOf(status) + 1;
      this.bits[cell] = bits;
      (this.figures[curvePoint] ??= new TrialFigures()).set(task.trial, outcome);
      if (status !== 'failed') this.objectives[task.point] ??= objective;
      this.ranBy[curvePoint] ??= method;
      // Older journals do not name the backend.
      this.plain[cell] = Number((backend ?? this.study.solver.backend) === 'plain');
      if (status === 'failed') this.errors.set(cell, error);
    });
  }

  /** The objective that the problem names, unless that differs between values. */
  get objective(): StudyObjective | undefined {
    const [first, ...others] = this.values.flatMap((_, point) =>
      point in this.objectives ? [this.objectives[point]] : [],
    );
    return others.every((other) => other?.name === first?.name) ? first : undefined;
  }

  get methods(): Record<string, MethodName> {
    const { schemes } = this.study;
    const ran = schemes.map(
      (_, index) => new Set(this.ranBy.filter((method, at) => method && at % schemes.length === index)),
    );
    return Object.fromEntries(
      schemes.flatMap((scheme, index) => (ran[index].size === 1 ? [[nameOf(scheme), ...ran[index]]] : [])),
    );
  }

  get failures(): number {
    return this.errors.size;
  }

  get backend(): StudyResult['backend'] {
    const ranOn = (plain: number): boolean =>
      this.statuses.some(
        (status, cell) => status > 0 && this.plain[cell] === plain && !this.errors.has(cell),
      );
    const [simd, plain] = [ranOn(0), ranOn(1)];
    if (simd) return plain ? 'mixed' : 'simd';
    return plain ? 'plain' : undefined;
  }

  hasRun(task: Task): boolean {
    return this.statuses[this.cellOf(task, 0)] > 0;
  }

  hasSucceeded(task: Task): boolean {
    return (
      this.hasRun(task) &&
      this.study.schemes.every((_, scheme) => !this.errors.has(this.cellOf(task, scheme)))
    );
  }

  /** For a task that has run. */
  outcome(task: Task, scheme: number): Outcome {
    const cell = this.cellOf(task, scheme);
    const status = STATUSES[this.statuses[cell] - 1];
    if (status === 'failed') return { status, error: this.errors.get(cell) };
    const curvePoint = task.point * this.study.schemes.length + scheme;
    const [objective, method] = [this.objectives[task.point], this.ranBy[curvePoint]];
    return {
      status,
      bits: this.bits[cell],
      ...this.figures[curvePoint].get(task.trial),
      ...(objective && { objective }),
      ...(method && { method }),
      ...(this.plain[cell] === 1 && { backend: 'plain' }),
    };
  }

  /** Draw by draw, so that a run cut short has covered every value. */
  *tasks({ index, count }: Shard = WHOLE): Generator<Task, void, void> {
    for (let trial = 0; trial < this.study.trials; trial++) {
      for (let point = 0; point < this.values.length; point++) {
        if (this.shardOf({ point, trial }, count) === index) yield { point, trial };
      }
    }
  }

  /** Each value's draws are dealt round the shards, since some values cost far more than others. */
  shardOf({ point, trial }: Task, count: number): number {
    return ((point * this.study.trials + trial) % count) + 1;
  }

  *rows(): Generator<TrialRow<OptionValue | undefined, string>, void, void> {
    const { trials, schemes } = this.study;
    for (const [point, x] of this.values.entries()) {
      for (let trial = 0; trial < trials; trial++) {
        if (!this.hasRun({ point, trial })) continue;
        const seed = trialSeed(this.study, trial);
        for (const [index, scheme] of schemes.entries()) {
          const { status, bits, error } = this.outcome({ point, trial }, index);
          yield {
            x,
            trial,
            seed,
            scheme: nameOf(scheme),
            status,
            ...(status === 'failed' ? { error } : { bits }),
            ...this.figures[point * schemes.length + index].get(trial),
          };
        }
      }
    }
  }

  private cellOf({ point, trial }: Task, scheme: number): number {
    return (point * this.study.trials + trial) * this.study.schemes.length + scheme;
  }
}
