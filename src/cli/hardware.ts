import { rewording } from '../input/rewording.js';
import { readProblem } from '../problem/read-problem.js';
import type { Problem } from '../problem/types.js';
import { flagNamed } from './flags.js';
import type { HardwareFlags } from './shared-flags.js';

const FIELDS = ['surface', 'channelError'] as const;

/** The fields that the flags set. `--channel-error none` sets one to nothing. */
export function hardwareOf(flags: HardwareFlags): Record<string, unknown> {
  const given = FIELDS.filter((name) => flags[name] !== undefined);
  return Object.fromEntries(given.map((name) => [name, flags[name] === 'none' ? undefined : flags[name]]));
}

/** Names the flag in a fault of a field that it set. */
export function underHardwareFlags<T>(flags: HardwareFlags, work: () => T): T {
  return rewording(work, (path, detail) => {
    const name = FIELDS.find((field) => flags[field] !== undefined && path.startsWith(`${field}.`));
    return name ? [`${flagNamed(name)}: ${path.slice(name.length + 1)}`, detail] : [path, detail];
  });
}

export function withHardware(problem: Problem, flags: HardwareFlags): Problem {
  const changes = hardwareOf(flags);
  if (Object.keys(changes).length === 0) return problem;
  return underHardwareFlags(flags, () => readProblem({ ...problem, ...changes }));
}
