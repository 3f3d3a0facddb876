import { type Task, trialSeed } from './draws.js';
import type { CheckedStudy } from './read-study.js';
import type { Outcome } from './schemes.js';
import type { Shard, StudyObjective, StudyResult, TrialRow, TrialStatus } from './types.js';

export const STATUSES: readonly TrialStatus[] = ['feasible', 'infeasible', 'not-found', 'failed'];
export const WHOLE: Shard = { index: 1, count: 1 };

/** A study's outcomes, each in a fixed place: none is counted twice, and the order of arrival leaves no trace. */
export class TrialTable {
  /** An index into STATUSES plus 1, or 0 for a trial that has not run. */
  private readonly statuses: Uint8Array;
  private readonly bits: Float64Array;
  /** Once a result names its objective: that, and each value, or NaN where there is none. */
  private sought?: { readonly objective: StudyObjective; readonly values: Float64Array };
  /** 1 for a result from the plain kernels. */
  private readonly plain: Uint8Array;
  private readonly errors = new Map<number, string | undefined>();

  constructor(readonly study: CheckedStudy) {
    const size = study.sweep.values.length * study.trials * study.schemes.length;
    this.statuses = new Uint8Array(size);
    this.bits = new Float64Array(size);
    this.plain = new Uint8Array(size);
  }

  /** A result is kept, but a failure gives way to a later try. */
  add(task: Task, outcomes: readonly Outcome[]): void {
    outcomes.forEach(({ status, bits = 0, error, backend, objective, objectiveValue = NaN }, scheme) => {
      const cell = this.cellOf(task, scheme);
      if (this.statuses[cell] > 0 && !this.errors.delete(cell)) return;
      this.statuses[cell] = STATUSES.indexOf(status) + 1;
      this.bits[cell] = bits;
      if (objective) this.sought ??= { objective, values: new Float64Array(this.bits.length).fill(NaN) };
      if (this.sought) this.sought.values[cell] = objectiveValue;
      // Older journals do not name the backend.
      this.plain[cell] = Number((backend ?? this.study.solver.backend) === 'plain');
      if (status === 'failed') this.errors.set(cell, error);
    });
  }

  get objective(): StudyObjective | undefined {
    return this.sought?.objective;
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
    const objectiveValue = this.sought?.values[cell] ?? NaN;
    return {
      status,
      bits: this.bits[cell],
      ...(!Number.isNaN(objectiveValue) && { objectiveValue }),
      ...(this.sought && { objective: this.sought.objective }),
      ...(this.plain[cell] === 1 && { backend: 'plain' }),
    };
  }

  /** Draw by draw, so that a run cut short has covered every value. */
  *tasks({ index, count }: Shard = WHOLE): Generator<Task, void, void> {
    for (let trial = 0; trial < this.study.trials; trial++) {
      for (let point = 0; point < this.study.sweep.values.length; point++) {
        if (this.shardOf({ point, trial }, count) === index) yield { point, trial };
      }
    }
  }

  /** Each value's draws are dealt round the shards, since some values cost far more than others. */
  shardOf({ point, trial }: Task, count: number): number {
    return ((point * this.study.trials + trial) % count) + 1;
  }

  *rows(): Generator<TrialRow, void, void> {
    const { sweep, trials, schemes } = this.study;
    for (const [point, x] of sweep.values.entries()) {
      for (let trial = 0; trial < trials; trial++) {
        if (!this.hasRun({ point, trial })) continue;
        const seed = trialSeed(this.study, trial);
        for (const [index, scheme] of schemes.entries()) {
          const { status, bits, error, objectiveValue } = this.outcome({ point, trial }, index);
          yield {
            x,
            trial,
            seed,
            scheme,
            status,
            ...(status === 'failed' ? { error } : { bits }),
            ...(objectiveValue !== undefined && { objectiveValue }),
          };
        }
      }
    }
  }

  private cellOf({ point, trial }: Task, scheme: number): number {
    return (point * this.study.trials + trial) * this.study.schemes.length + scheme;
  }
}
