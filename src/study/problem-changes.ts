import { isList, readEach, readNumber } from '../input/fields.js';
import { wattsFromDbm } from '../problem/builder.js';
import { PROBLEM_FIELDS } from '../problem/read-problem.js';
import { type Change, stepsOf, withChange } from './changes.js';

type Fields = Record<string, unknown>;

const everyUser =
  (field: string) =>
  ({ users }: Fields, value: unknown): Fields => {
    const list = isList(users)
      ? Array.from(users)
      : isList(value)
        ? Array.from(value, () => users)
        : undefined;
    if (!list) return { users: { ...(users as object), [field]: value } };
    const values = isList(value)
      ? readEach(value, field, list.length, 'users', readNumber)
      : list.map(() => value);
    return { users: list.map((user, k) => ({ ...(user as object), [field]: values[k] })) };
  };

/** The scenario's names that stand for fields of a problem file. */
const SHORTHANDS: Readonly<Record<string, (fields: Fields, value: unknown) => Fields>> = {
  maxPowerDbm: (_, dbm) => ({ maxPowerW: wattsFromDbm(dbm, 'maxPowerDbm') }),
  noisePowerDbm: (_, dbm) => ({ noisePowerW: wattsFromDbm(dbm, 'noisePowerDbm') }),
  minBits: everyUser('minBits'),
  errorProbability: everyUser('errorProbability'),
  weight: everyUser('weight'),
};

/** What can be changed when the problem comes from a file. */
export const PROBLEM_OPTIONS = [
  ...Object.keys(SHORTHANDS),
  ...PROBLEM_FIELDS.filter((name) => name !== 'channels'),
];

export function withProblemChange(fields: Fields, change: Change): Fields {
  const [name] = stepsOf(change[0]);
  if (!Object.hasOwn(SHORTHANDS, name)) return withChange(fields, change);
  return { ...fields, ...SHORTHANDS[name](fields, withChange({}, change)[name]) };
}
