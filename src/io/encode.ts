import { readChoice } from '../input/fields.js';
import { readProblem } from '../problem/read-problem.js';
import type { IterationRecord, Solution } from '../problem/solution.js';
import type { Problem } from '../problem/types.js';
import type { ArrayFormat, Writable } from './arrays/stored-array.js';
import { writeMat } from './arrays/write-mat.js';
import { writeNpz } from './arrays/write-npz.js';
import { documentHeader } from './json.js';
import { readSolution } from './solution-file.js';

function encode(fields: object, format: ArrayFormat): Uint8Array {
  const write = readChoice(format, 'format', ['mat', 'npz']) === 'mat' ? writeMat : writeNpz;
  const toWritable = (value: unknown): Writable => {
    if (typeof value === 'number' || typeof value === 'boolean') return { shape: [], re: [Number(value)] };
    return Array.isArray(value) ? { shape: [value.length], re: value } : (value as Writable);
  };
  return write(Object.fromEntries(Object.entries(fields).map(([name, value]) => [name, toWritable(value)])));
}

/** `historyObjectiveBits` and so on: one vector for each figure that the method records. */
function historyColumns(history: readonly IterationRecord[]): Record<string, number[]> {
  const keys = new Set(['objectiveBits', ...history.flatMap(Object.keys)] as (keyof IterationRecord)[]);
  return Object.fromEntries(
    [...keys].map((key) => [
      `history${key[0].toUpperCase()}${key.slice(1)}`,
      history.map((record) => record[key] ?? NaN),
    ]),
  );
}

/**
 * A solution as the bytes of a MAT or NPZ file, with one variable for each field. `beamformers` is complex and is
 * indexed (q, k, l, n). `violations` is JSON text, and the history is `historyObjectiveBits` and the like.
 */
export function encodeSolution(solution: Solution, format: ArrayFormat): Uint8Array {
  const { history, violations, ...fields } = readSolution(solution, 'solution');
  const asciiViolations = JSON.stringify(violations).replace(
    /[^ -~]/g,
    (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  return encode(
    { ...documentHeader('solution'), ...fields, violations: asciiViolations, ...historyColumns(history) },
    format,
  );
}

/** A problem's links as the bytes of a MAT or NPZ file, under the names and axes that `channels.file` expects. */
export function encodeChannels(problem: Problem, format: ArrayFormat): Uint8Array {
  return encode({ ...documentHeader('channels'), ...readProblem(problem).channels }, format);
}
