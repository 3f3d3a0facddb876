import {
  fieldPath,
  isRecord,
  type NumberRule,
  readChoice,
  readNumber,
  readObject,
  wrongValue,
} from './fields.js';

export type FieldReader<T = unknown> = (value: unknown, path: string) => T;
export type FieldReaders = Record<string, FieldReader>;

export function optional<T>(read: FieldReader<T>): FieldReader<T | undefined> {
  return (value, path) => (value === undefined ? undefined : read(value, path));
}

export function withDefault<T>(fallback: unknown, read: FieldReader<T>): FieldReader<T> {
  return (value, path) => read(value === undefined ? fallback : value, path);
}

export function numberField(fallback: number, rule: NumberRule): FieldReader<number> {
  return withDefault(fallback, (value, path) => readNumber(value, path, rule));
}

/** A frozen object with each field read by its own reader. Other keys are refused, and absent ones stay absent. */
export function readFields<Readers extends FieldReaders>(
  value: unknown,
  path: string,
  readers: Readers,
): { readonly [Key in keyof Readers]: ReturnType<Readers[Key]> } {
  const keys = Object.keys(readers);
  const given = readObject(value, path, keys);
  const fields: Record<string, unknown> = {};
  for (const key of keys) {
    const field = readers[key](given[key], fieldPath(path, key));
    if (field !== undefined) fields[key] = field;
  }
  return Object.freeze(fields) as { [Key in keyof Readers]: ReturnType<Readers[Key]> };
}

/** An object whose `tag` field picks which other fields it has. */
export function readVariant(
  value: unknown,
  path: string,
  tag: string,
  variants: Record<string, FieldReaders>,
  shared: FieldReaders = {},
): Record<string, unknown> {
  if (typeof value !== 'object' || value === null) throw wrongValue(value, path, 'an object of named fields');
  if (!(tag in value))
    readObject(value, path, [tag, ...Object.values({ ...variants, shared }).flatMap(Object.keys)]);
  const variant = readChoice(
    (value as Record<string, unknown>)[tag],
    `${path}.${tag}`,
    Object.keys(variants),
  );
  return readFields(value, path, { [tag]: () => variant, ...shared, ...variants[variant] });
}

/** An object whose `type` picks its fields among the `kinds`, or that type alone. `thing` describes one in an error. */
export function readTyped(
  value: unknown,
  path: string,
  kinds: Readonly<Record<string, { readonly fields: FieldReaders }>>,
  thing: string,
): Record<string, unknown> {
  const given = typeof value === 'string' ? { type: value } : value;
  if (!isRecord(given)) throw wrongValue(value, path, `the name of ${thing}, or an object with a type`);
  const variants = Object.fromEntries(Object.entries(kinds).map(([type, { fields }]) => [type, fields]));
  return readVariant(given, path, 'type', variants);
}
