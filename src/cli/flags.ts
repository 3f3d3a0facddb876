import { InvalidArgumentError } from 'commander';
import type { Shard } from '../study/types.js';

/** The file name that stands for standard input or output. */
export const STANDARD_STREAM = '-';

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

export function numberFlag(text: string): number {
  if (DECIMAL.test(text.trim())) return Number(text);
  throw new InvalidArgumentError('Give a number, such as 3, 0.5 or 1e-6.');
}

export function trialFlag(text: string): number | 'all' {
  if (text === 'all') return text;
  if (DECIMAL.test(text.trim())) return Number(text);
  throw new InvalidArgumentError('Give a number from 0, or all.');
}

export function fileFlag(text: string): string {
  if (text !== '') return text;
  throw new InvalidArgumentError('Give a name that is not empty.');
}

export function shardFlag(text: string): Shard {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError('Give i/n with i from 1 to n, such as 2/8. With Slurm, use --array=1-n.');
}

/** Gathers `KEY=VALUE` flags. */
export function settingFlag(text: string, earlier: Record<string, unknown> = {}): Record<string, unknown> {
  const [key, value] = /^(\w+)=(.+)$/s.exec(text)?.slice(1) ?? [];
  if (!key) throw new InvalidArgumentError('Give KEY=VALUE, such as ricianFactor=3.');
  return { ...earlier, [key]: valueFlag(value) };
}

/** JSON where it can be, and text otherwise. */
export function valueFlag(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return DECIMAL.test(text) ? Number(text) : text;
  }
}

/** Gathers `SCHEME=TEXT` flags. */
export function labelFlag(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [scheme, label] = /^([^=]+)=(.+)$/s.exec(text)?.slice(1) ?? [];
  if (scheme) return { ...earlier, [scheme]: label };
  throw new InvalidArgumentError('Give SCHEME=TEXT, such as proposed="Our design".');
}

export function rangeFlag(text: string): number[] {
  const ends = text.split(',');
  if (ends.length === 2) return ends.map(numberFlag);
  throw new InvalidArgumentError('Give LOW,HIGH, such as 0,2000.');
}

/** Splits `NAME:AXIS,AXIS`, either part of which may be left out. */
export function layoutFlag(text: string): { variable?: string; axes?: unknown[] } {
  // A colon inside brackets, as in W{:}, belongs to the name.
  const [variable, axes] = text.split(/:(?![^{(]*[})])/);
  return { variable: variable || undefined, axes: axes?.split(',').map((axis) => valueFlag(axis.trim())) };
}

export function flagNamed(option: string): string {
  return `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** The flag behind a library option at fault. */
export function flagFor(path: string): string | undefined {
  const option = /^options\.(seed|effort|timeLimitMs|method|backend|maxIterations|scaling|workers|out)$/.exec(
    path,
  )?.[1];
  return option
    ? flagNamed(option)
    : path.startsWith('options.')
      ? `--option ${path.slice('options.'.length)}`
      : undefined;
}

export function withoutUndefined<T extends object>(fields: T): Partial<T> {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as Partial<T>;
}

/** The type of an objective or a surface, such as this `example`, or its JSON. */
export function typedFlag(example: string): (text: string) => Record<string, unknown> {
  return (text) => {
    if (!text.trimStart().startsWith('{')) return { type: text };
    try {
      return JSON.parse(text) as Record<string, unknown>;
    } catch {
      throw new InvalidArgumentError(
        `Give a name such as ${example}, or the JSON that a problem file would hold.`,
      );
    }
  };
}

/** `none`, a model with a share, as in `gaussian:0.01`, or JSON. */
export function channelErrorFlag(text: string): Record<string, unknown> | 'none' {
  if (text === 'none') return text;
  if (text.trimStart().startsWith('{')) return typedFlag('gaussian:0.01')(text);
  const [model, share] = text.split(':');
  if (share !== undefined) return { model, share: numberFlag(share) };
  throw new InvalidArgumentError(
    'Give none, MODEL:SHARE such as gaussian:0.01, or the JSON that a problem file would hold.',
  );
}
