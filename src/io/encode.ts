import { InputError } from '../input/error.js';
import { isList, readChoice, readList } from '../input/fields.js';
import { allocating } from '../input/memory.js';
import { readProblem } from '../problem/read-problem.js';
import type { IterationRecord, Solution } from '../problem/solution.js';
import { entryCount, formatShape, sameShape } from '../problem/tensor.js';
import type { Problem } from '../problem/types.js';
import type { ArrayFormat, Writable } from './arrays/stored-array.js';
import { writeMat } from './arrays/write-mat.js';
import { writeNpz } from './arrays/write-npz.js';
import { documentHeader } from './json.js';
import { readSolution } from './solution-file.js';

export type Variables = Readonly<Record<string, Writable>>;
type Numbers = Extract<Writable, { shape: unknown }>;

export const writeArrays = (variables: Variables, format: ArrayFormat): Uint8Array =>
  (readChoice(format, 'format', ['mat', 'npz']) === 'mat' ? writeMat : writeNpz)(variables);

function variablesOf(fields: object): Variables {
  const toWritable = (value: unknown): Writable => {
    if (typeof value === 'number' || typeof value === 'boolean') return { shape: [], re: [Number(value)] };
    return Array.isArray(value) ? { shape: [value.length], re: value } : (value as Writable);
  };
  return Object.fromEntries(Object.entries(fields).map(([name, value]) => [name, toWritable(value)]));
}

const asciiJson = (value: unknown): string =>
  JSON.stringify(value).replace(
    /[^ -~]/g,
    (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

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

/** A trial that has no solution, and why. */
export interface Unsolved {
  readonly status: 'failed' | 'not-run';
  readonly error?: string;
}

function solutionVariables(solution: Solution | Unsolved): Variables {
  if (!('beamformers' in solution))
    return { status: solution.status, error: asciiJson(solution.error ?? '').slice(1, -1) };
  const { history, violations, ...fields } = solution;
  return variablesOf({ ...fields, violations: asciiJson(violations), ...historyColumns(history) });
}

/** One field of all the trials. A vector is as long as the longest, and NaN stands for what a trial lacks. */
function stackedField(name: string, values: readonly (Writable | undefined)[]): Writable {
  if (values.some((value) => typeof value === 'string'))
    return { texts: values.map((value) => (value as string | undefined) ?? '') };
  const arrays = values as (Numbers | undefined)[];
  const longest = arrays.reduce((most, one) =>
    one && (!most || one.re.length > most.re.length) ? one : most,
  ) as Numbers;
  const odd = arrays.findIndex(
    (one) => one && !name.startsWith('history') && !sameShape(one.shape, longest.shape),
  );
  if (odd >= 0) {
    const detail = `has shape ${formatShape(arrays[odd]?.shape ?? [])}, but another has ${formatShape(longest.shape)}`;
    throw new InputError(
      'shape-mismatch',
      `solution[${odd}].${name}`,
      `${detail}; give solutions of one size`,
    );
  }
  const size = entryCount(longest.shape);
  const part = (key: 're' | 'im'): Float64Array => {
    const entries = allocating(() => new Float64Array(arrays.length * size).fill(NaN));
    arrays.forEach((one, trial) => entries.set(one?.[key] ?? [], trial * size));
    return entries;
  };
  return { shape: [arrays.length, ...longest.shape], re: part('re'), im: longest.im && part('im') };
}

/** Each field of the solutions, and `feasible` as 1 or 0, with the trial as a first axis. */
export function stackedVariables(solutions: readonly (Solution | Unsolved)[]): Variables {
  const trials = solutions.map((one): Variables => ({
    ...solutionVariables(one),
    ...variablesOf({ feasible: one.status === 'feasible' }),
  }));
  const names = new Set(trials.flatMap(Object.keys));
  return Object.fromEntries(
    [...names].map((name) => [
      name,
      stackedField(
        name,
        trials.map((one) => one[name]),
      ),
    ]),
  );
}

export function encodeTrials(
  solutions: readonly (Solution | Unsolved)[],
  fileFormat: ArrayFormat,
): Uint8Array {
  const { format, version } = documentHeader('solutions');
  // After a bare `load`, variables with the usual two names would hide MATLAB's own functions.
  const header = fileFormat === 'mat' ? { fileFormat: format, fileVersion: version } : { format, version };
  return writeArrays({ ...variablesOf(header), ...stackedVariables(solutions) }, fileFormat);
}

/**
 * A solution as the bytes of a MAT or NPZ file, with one variable for each field. `beamformers` is complex and is
 * indexed (q, k, l, n). `violations` is JSON text, and the history is `historyObjectiveBits` and the like. For a list
 * of solutions, each variable gains a first axis.
 */
export function encodeSolution(solution: Solution | readonly Solution[], format: ArrayFormat): Uint8Array {
  if (isList(solution)) return encodeTrials(readList(solution, 'solution', readSolution), format);
  return writeArrays(
    { ...variablesOf(documentHeader('solution')), ...solutionVariables(readSolution(solution, 'solution')) },
    format,
  );
}

/** A problem's links as the bytes of a MAT or NPZ file, under the names and axes that `channels.file` expects. */
export function encodeChannels(problem: Problem, format: ArrayFormat): Uint8Array {
  return writeArrays(
    variablesOf({ ...documentHeader('channels'), ...readProblem(problem).channels }),
    format,
  );
}
