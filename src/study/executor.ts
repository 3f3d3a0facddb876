import type { Task } from './draws.js';
import type { Outcome } from './outcome.js';
import type { CheckedStudy } from './read-study.js';

/** Where trials run. */
export interface Executor {
  /** How many tasks may be running or queued at once. */
  readonly concurrency: number;
  run(task: Task): Promise<Outcome[]>;
  close?(): Promise<void>;
}

export interface LocatedModule {
  readonly path: string;
  readonly url: string;
  readonly sha256: string;
}

/** A study with the bytes of every file that it names, and the place of every module. */
export interface StudyInputs {
  readonly study: CheckedStudy;
  readonly files: ReadonlyMap<string, Uint8Array>;
  readonly modules: ReadonlyMap<string, LocatedModule>;
}
