import { InputError } from './error.js';

/** A range of numbers, with the words that describe it in an error. */
export interface NumberRule {
  readonly wanted: string;
  readonly accepts: (value: number) => boolean;
}

export const FINITE: NumberRule = { wanted: 'a finite number', accepts: Number.isFinite };
export const POSITIVE: NumberRule = {
  wanted: 'a finite number above 0',
  accepts: (x) => x > 0 && x < Infinity,
};
export const NONNEGATIVE: NumberRule = {
  wanted: 'a finite number, 0 or more',
  accepts: (x) => x >= 0 && x < Infinity,
};

export const SHARE: NumberRule = { wanted: 'a number from 0 to 1', accepts: (x) => x >= 0 && x <= 1 };

export function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER): NumberRule {
  const range = most === Number.MAX_SAFE_INTEGER ? `, ${least} or more` : ` from ${least} to ${most}`;
  return { wanted: `a whole number${range}`, accepts: (x) => Number.isInteger(x) && x >= least && x <= most };
}

export function fieldPath(parent: string, key: string): string {
  return parent === '' ? key : `${parent}.${key}`;
}

/** A short description of any value, safe to put in a message. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return 'an array';
  if (typeof value === 'function') return 'a function';
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

/** The error for a field that is absent or is not what is wanted. */
export function wrongValue(value: unknown, path: string, wanted: string, hint?: string): InputError {
  if (value === undefined) return new InputError('missing-field', path, `is missing; give ${wanted}`);
  const detail = `must be ${wanted}, but is ${describe(value)}`;
  return new InputError('invalid-value', path, hint ? `${detail}; ${hint}` : detail);
}

export function readNumber(value: unknown, path: string, rule: NumberRule = FINITE): number {
  if (typeof value === 'number' && rule.accepts(value)) return value;
  const quoted = typeof value === 'string' && value.trim() !== '' && Number.isFinite(Number(value));
  throw wrongValue(value, path, rule.wanted, quoted ? 'write it without quotes' : undefined);
}

export function readNonnegative(value: unknown, path: string): number {
  return readNumber(value, path, NONNEGATIVE);
}

/** A power in watts. A negative one is nearly always a figure in dBm. */
export function readWatts(value: unknown, path: string, rule: NumberRule = NONNEGATIVE): number {
  if (typeof value === 'number' && value < 0 && value > -Infinity) {
    const watts = (10 ** (value / 10 - 3)).toPrecision(4);
    throw wrongValue(value, path, `in watts, ${rule.wanted}`, `if that is in dBm, write ${watts}`);
  }
  return readNumber(value, path, rule);
}

export function readChoice<const T extends string>(value: unknown, path: string, choices: readonly T[]): T {
  if (choices.includes(value as T)) return value as T;
  const near = typeof value === 'string' ? closestName(value, choices) : undefined;
  throw wrongValue(value, path, `one of ${choices.join(', ')}`, near && `did you mean "${near}"?`);
}

export function readBoolean(value: unknown, path: string): boolean {
  if (typeof value === 'boolean') return value;
  throw wrongValue(value, path, 'true or false');
}

export function readText(value: unknown, path: string): string {
  if (typeof value === 'string' && value !== '') return value;
  throw wrongValue(value, path, 'a text that is not empty');
}

/** A function. Its signature cannot be checked, so the caller names it. */
export function readCallback<Callback>(value: unknown, path: string): Callback {
  if (typeof value === 'function') return value as Callback;
  throw wrongValue(value, path, 'a function');
}

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && !(value instanceof DataView));
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !isList(value);
}

/** An array. A bare item counts as an array of one, which is how MATLAB's jsonencode writes it. */
export function readList<T>(value: unknown, path: string, readItem: (item: unknown, path: string) => T): T[] {
  if (!isList(value)) return [readItem(value, path)];
  return Array.from(value, (item, index) => readItem(item, `${path}[${index}]`));
}

export function readRange(value: unknown, path: string): number[] {
  const range = readList(value, path, readNumber);
  if (range.length === 2 && range[0] < range[1]) return range;
  throw new InputError('invalid-value', path, 'must be two rising numbers; give [low, high]');
}

/** One item or a list of them, kept as it was given. */
export function readOneOrEach<T>(
  value: unknown,
  path: string,
  readItem: (item: unknown, path: string) => T,
): T | readonly T[] {
  return isList(value) ? Object.freeze(readList(value, path, readItem)) : readItem(value, path);
}

/** One item for each of `count` things, given as that many or as one for all. */
export function readEach<T>(
  value: unknown,
  path: string,
  count: number,
  things: string,
  readItem: (item: unknown, path: string) => T,
): readonly T[] {
  const items = readList(value, path, readItem);
  if (items.length === count) return Object.freeze(items);
  if (!isList(value)) return Object.freeze(new Array<T>(count).fill(items[0]));
  const detail = `has ${items.length} entries, but the channels have ${count} ${things}`;
  throw new InputError(
    'shape-mismatch',
    path,
    `${detail}; give one for each, or one for all outside an array`,
  );
}

/** An object with no keys but the known ones. */
export function readObject<const K extends string>(
  value: unknown,
  path: string,
  known: readonly K[],
): Partial<Record<K, unknown>> {
  if (!isRecord(value)) throw wrongValue(value, path, `an object with the fields ${known.join(', ')}`);
  for (const key of Object.keys(value)) {
    if (known.includes(key as K)) continue;
    const near = closestName(key, known);
    const mend = near ? `did you mean "${near}"?` : `the fields here are ${known.join(', ')}`;
    throw new InputError('unknown-field', fieldPath(path, key), `is not a known field; ${mend}`);
  }
  return value as Partial<Record<K, unknown>>;
}

/** The name that `given` is most likely a misspelling of, if any is close. */
export function closestName(given: string, names: readonly string[]): string | undefined {
  let closest: string | undefined;
  let least = Math.max(2, given.length / 3) + 0.5;
  for (const name of names) {
    if (Math.abs(name.length - given.length) > least) continue;
    const distance = editDistance(given.toLowerCase(), name.toLowerCase());
    if (distance < least) [closest, least] = [name, distance];
  }
  return closest;
}

function editDistance(a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) {
      row.push(Math.min(row[j] + 1, above[j + 1] + 1, above[j] + (a[i] === b[j] ? 0 : 1)));
    }
    above = row;
  }
  return above[b.length];
}
