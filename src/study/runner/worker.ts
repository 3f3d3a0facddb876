import { Tinypool } from 'tinypool';
import { drawsOf, openDrawsAt, type Task } from '../draws.js';
import type { StudyInputs } from '../executor.js';
import { type Outcome, runTrial } from '../schemes.js';

const { study, files } = Tinypool.workerData as StudyInputs;
const draw = drawsOf(
  study,
  openDrawsAt(study, (name) => files.get(name) as Uint8Array),
);

export default function runTask(task: Task): Outcome[] {
  return runTrial(study, draw, task);
}
