import { InputError } from '../input/error.js';
import { readObject } from '../input/fields.js';
import { LINKS } from '../problem/read-channels.js';
import { PROBLEM_FIELDS, readProblem } from '../problem/read-problem.js';
import type { Problem } from '../problem/types.js';
import { formatDocument, isRecord, parseJson, readDocument, withoutBlanks } from './json.js';

/**
 * Reads a problem file.
 *
 * @param source - Its text, or its bytes in UTF-8 or UTF-16.
 * @throws {@link InputError} with the path of the field at fault.
 */
export function parseProblem(source: string | Uint8Array): Problem {
  const fields = withoutBlanks(readDocument(parseJson(source), 'problem'), ['phaseBits', 'constraints']);
  const { channels } = readObject(fields, '', PROBLEM_FIELDS);
  return readProblem({ ...fields, channels: isRecord(channels) ? withoutBlanks(channels, LINKS) : channels });
}

/**
 * The text of a problem file, from which {@link parseProblem} gets back every number exactly.
 *
 * @throws {@link InputError} if a constraint is written in code.
 */
export function serializeProblem(problem: Problem): string {
  const checked = readProblem(problem);
  checked.constraints.forEach(({ type, name }, index) => {
    if (type !== 'custom') return;
    const detail = `"${name}" is written in code, which a file cannot hold`;
    const mend = 'save the problem without it, and add it again with problemBuilder(problem).constrain(…)';
    throw new InputError('unsupported', `constraints[${index}]`, `${detail}; ${mend}`);
  });
  const fields = Object.fromEntries(PROBLEM_FIELDS.map((key) => [key, checked[key]]));
  return formatDocument('problem', withoutBlanks(fields, ['constraints']));
}
