import { readEach, readNonnegative, readOneOrEach } from '../../input/fields.js';
import { optional, readVariant } from '../../input/records.js';
import type { Problem } from '../types.js';
import type { ErrorKind } from './kind.js';
import { bounded } from './kinds/bounded.js';
import { gaussian } from './kinds/gaussian.js';
import type { ChannelError } from './types.js';

export const ERROR_KINDS: Readonly<Record<ChannelError['model'], ErrorKind>> = { gaussian, bounded };

/** The links that are estimates. */
export const ESTIMATED_LINKS = ['direct', 'irsToUser'] as const;

/** A problem's error, with each user's size of it in g and in h. */
export interface Uncertainty extends Readonly<Record<(typeof ESTIMATED_LINKS)[number], readonly number[]>> {
  readonly model: ChannelError['model'];
  readonly kind: ErrorKind;
}

/** One number, 0 or more, or a list of them. */
export const readAmounts = optional((value, path) => readOneOrEach(value, path, readNonnegative));

/** A checked, frozen error. `shared` reads any further fields. Its lists are counted by {@link uncertaintyOf}. */
export function readChannelError(value: unknown, path: string, shared = {}): ChannelError {
  const variants = Object.entries(ERROR_KINDS).map(([model, { fields }]) => [
    model,
    { [fields.direct]: readAmounts, [fields.irsToUser]: readAmounts },
  ]);
  return readVariant(value, path, 'model', Object.fromEntries(variants), shared) as unknown as ChannelError;
}

/** Nothing where the channels are exact, as they are under an error of 0. */
export function uncertaintyOf({ channelError, dimensions }: Problem): Uncertainty | undefined {
  if (!channelError) return undefined;
  const { model } = channelError;
  const kind = ERROR_KINDS[model];
  const [direct, irsToUser] = ESTIMATED_LINKS.map((link) => {
    const field = kind.fields[link];
    const value = channelError[field as keyof ChannelError] ?? 0;
    const values = readEach(value, `channelError.${field}`, dimensions.users, 'users', readNonnegative);
    return values.map((one) => (link === 'direct' || dimensions.elements > 0 ? kind.sizeOf(one) : 0));
  });
  return [...direct, ...irsToUser].some((size) => size > 0) ? { model, kind, direct, irsToUser } : undefined;
}
