import { isRecord } from '../input/fields.js';
import { rewording } from '../input/rewording.js';
import { problemBuilder } from '../problem/builder.js';
import { readObjective } from '../problem/objectives/index.js';
import type { Objective, ObjectiveInput, Problem } from '../problem/types.js';
import { flagNamed, withoutUndefined } from './flags.js';
import type { ObjectiveFlags } from './shared-flags.js';

/** Runs `work`, and names the flags in any fault of the objective. */
function underFlags<T>(work: () => T): T {
  return rewording(work, (path, detail) => {
    const [head, field] = path.split('.');
    if (head !== 'objective') return [path, detail];
    return [
      field === 'amplifierEfficiency' || field === 'staticPowerW' ? flagNamed(field) : '--objective',
      detail,
    ];
  });
}

/** The objective that the flags ask for, if they ask for any. Fields that they leave out come from a `file` of that type. */
export function objectiveOf(flags: ObjectiveFlags, file?: ObjectiveInput): Objective | undefined {
  const { objective, amplifierEfficiency, staticPowerW } = flags;
  const changes = { ...objective, ...withoutUndefined({ amplifierEfficiency, staticPowerW }) };
  if (!objective && Object.keys(changes).length === 0) return undefined;
  const kept = isRecord(file) && (objective?.type ?? file.type) === file.type ? file : {};
  return underFlags(() => readObjective({ type: undefined, ...kept, ...changes }, 'objective'));
}

export function withObjective(problem: Problem, flags: ObjectiveFlags): Problem {
  const objective = objectiveOf(flags, problem.objective);
  return objective ? underFlags(() => problemBuilder(problem).objective(objective).build()) : problem;
}
