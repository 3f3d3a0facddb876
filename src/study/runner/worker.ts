import { Tinypool } from 'tinypool';
import { loadCode } from '../code.js';
import { drawsOf, openDrawsAt } from '../draws.js';
import type { StudyInputs } from '../executor.js';
import type { Outcome } from '../outcome.js';
import { runTrial } from '../trial.js';
import type { TrialJob } from './trial-pool.js';

const inputs = Tinypool.workerData as Omit<StudyInputs, 'files'>;
const { study } = inputs;
const code = await loadCode(inputs);

export default function runJob({ fields, ...task }: TrialJob): Promise<Outcome[]> {
  const draw = drawsOf(
    study,
    openDrawsAt(study, () => fields, code.channels),
  );
  return runTrial({ study, draw, code }, task);
}
