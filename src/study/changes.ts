// A sweep and a scheme both change options by their paths, such as `surfaces[0].positionM` or `channelError.share`.
import { InputError } from '../input/error.js';
import { isList, isRecord, readChoice, readNumber, wrongValue } from '../input/fields.js';
import type { OptionValue } from './types.js';

const PATH = /^[A-Za-z]\w*(\.\w+|\[\d+\])*$/;
const MAX_DEPTH = 16;

export type Change = readonly [path: string, value: OptionValue];

export const stepsOf = (path: string): string[] => path.split(/[.[\]]+/).filter((step) => step !== '');

/** Whether one of two paths lies within the other. */
export function overlaps(first: string, second: string): boolean {
  const [a, b] = [stepsOf(first), stepsOf(second)];
  return a.length > 0 && b.length > 0 && a.every((step, i) => i >= b.length || step === b[i]);
}

/** A path that begins with one of the `options`. */
export function readOptionPath(value: unknown, at: string, options: readonly string[]): string {
  const isPath = typeof value === 'string' && PATH.test(value) && stepsOf(value).length <= MAX_DEPTH;
  readChoice(isPath ? stepsOf(value)[0] : value, at, options);
  return value as string;
}

/** A copy of data that JSON can hold. */
export function readOptionValue(value: unknown, path: string, depth = 0): OptionValue {
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
  if (typeof value === 'number') return readNumber(value, path);
  if (depth > MAX_DEPTH)
    throw new InputError('too-large', path, `is nested over ${MAX_DEPTH} deep; flatten it`);
  if (isList(value)) return Array.from(value, (item, i) => readOptionValue(item, `${path}[${i}]`, depth + 1));
  if (!isRecord(value))
    throw wrongValue(value, path, 'plain data: a number, a text, null, a list or an object');
  const fields = Object.entries(value).filter(([, field]) => field !== undefined);
  fields.sort(([a], [b]) => (a < b ? -1 : 1));
  return Object.fromEntries(
    fields.map(([key, field]) => [key, readOptionValue(field, `${path}.${key}`, depth + 1)]),
  );
}

function replaced(holder: unknown, steps: readonly string[], value: OptionValue, path: string): unknown {
  if (steps.length === 0) return value ?? undefined;
  const [step, ...rest] = steps;
  if (/^\d+$/.test(step)) {
    // MATLAB writes a list of one as the item alone.
    const items = isList(holder) ? Array.from(holder) : holder === undefined ? [] : [holder];
    if (Number(step) < items.length)
      return items.with(Number(step), replaced(items[Number(step)], rest, value, path));
    const detail = `names entry ${step} of a list that has ${items.length}; count from 0, and give the whole list first`;
    throw new InputError('invalid-value', path, detail);
  }
  // A type alone stands for an object with that type.
  const fields = typeof holder === 'string' ? { type: holder } : (holder ?? {});
  if (isRecord(fields))
    return {
      ...fields,
      [step]: replaced(Object.hasOwn(fields, step) ? fields[step] : undefined, rest, value, path),
    };
  const mend = isList(fields) ? 'name an entry first, as in [0]' : 'end the path there';
  throw new InputError(
    'invalid-value',
    path,
    `names the field ${step} of something that has no fields; ${mend}`,
  );
}

/** A copy of the options with one change. `null` leaves that option out. */
export const withChange = (options: object, [path, value]: Change): Record<string, unknown> =>
  replaced(options, stepsOf(path), value, path) as Record<string, unknown>;

/** A sweep's value as text. */
export const labelOf = (value: OptionValue | undefined): string =>
  typeof value === 'string' ? value : (JSON.stringify(value) ?? '');
