import type { Task } from './draws.js';
import type { CheckedStudy } from './read-study.js';
import type { Outcome } from './schemes.js';

/** Where trials run. */
export interface Executor {
  /** How many tasks to keep in hand. */
  readonly lanes: number;
  run(task: Task): Promise<Outcome[]>;
  close?(): Promise<void>;
}

/** A study with the bytes of every file that it names. */
export interface StudyInputs {
  readonly study: CheckedStudy;
  readonly files: ReadonlyMap<string, Uint8Array>;
}
