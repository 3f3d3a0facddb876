import {
  isRecord,
  readBoolean,
  readChoice,
  readList,
  readNumber,
  readText,
  SHARE,
  wholeNumber,
  wrongValue,
} from '../input/fields.js';
import { type FieldReader, optional, readFields, withDefault } from '../input/records.js';
import { SEED } from '../problem/random.js';
import { readTensor } from '../problem/read-tensor.js';
import type { Solution } from '../problem/solution.js';
import type { ConstraintReport } from '../problem/evaluation.js';
import { formatDocument, parseJson, readDocument } from './json.js';

const listOf =
  (readItem: FieldReader): FieldReader =>
  (value, path) =>
    readList(value, path, readItem);
const oneOf =
  (...choices: string[]): FieldReader =>
  (value, path) =>
    readChoice(value, path, choices);

const VIOLATION_FIELDS: Record<keyof ConstraintReport, FieldReader> = {
  name: readText,
  value: readNumber,
  bound: readNumber,
  margin: readNumber,
  unit: (value, path) => (value === '' ? value : readText(value, path)),
  satisfied: readBoolean,
  user: optional(readNumber),
  upperBoundBits: optional(readNumber),
};

/** Each method records its own figures, so any number is taken. */
function readIteration(value: unknown, path: string): unknown {
  if (!isRecord(value)) throw wrongValue(value, path, 'an object with objectiveBits');
  const figures = Object.fromEntries(Object.keys(value).map((key) => [key, optional(readNumber)]));
  return readFields(value, path, { ...figures, objectiveBits: readNumber });
}

const SOLUTION_FIELDS: Record<keyof Solution, FieldReader> = {
  status: oneOf('feasible', 'infeasible', 'not-found'),
  stopReason: oneOf('converged', 'iteration-limit', 'time-limit', 'stalled', 'proved-infeasible'),
  interrupted: optional(readBoolean),
  method: oneOf('manifold', 'irma'),
  seed: (value, path) => readNumber(value, path, SEED),
  agreeingStarts: optional((value, path) => readNumber(value, path, wholeNumber(1))),
  backend: optional(oneOf('simd', 'plain')),
  objectiveValue: optional(readNumber),
  floorShare: optional(readNumber),
  objectiveBits: readNumber,
  userBits: listOf(readNumber),
  violations: withDefault(
    [],
    listOf((value, path) => readFields(value, path, VIOLATION_FIELDS)),
  ),
  phases: withDefault([], listOf(readNumber)),
  elementStates: optional(listOf((value, path) => readNumber(value, path, wholeNumber(0)))),
  reflectedShares: optional(listOf((value, path) => readNumber(value, path, SHARE))),
  transmitPhases: optional(listOf(readNumber)),
  beamformers: (value, path) => readTensor(value, path, ['Q', 'K', 'L', 'N']),
  history: withDefault([], listOf(readIteration)),
};

export function readSolution(value: unknown, path: string): Solution {
  return readFields(value, path, SOLUTION_FIELDS) as Solution;
}

/**
 * Reads a solution file. Its figures are returned as written; `evaluate` recomputes them.
 *
 * @param source - Its text, or its bytes in UTF-8 or UTF-16.
 */
export function parseSolution(source: string | Uint8Array): Solution {
  return readSolution(readDocument(parseJson(source), 'solution'), '');
}

/** The text of a solution file, from which {@link parseSolution} gets back every number exactly. */
export function serializeSolution(solution: Solution): string {
  return formatDocument('solution', readSolution(solution, 'solution'));
}
