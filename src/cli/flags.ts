import { InvalidArgumentError } from 'commander';
import type { Shard } from '../study/types.js';

/** The file name that stands for standard input or output. */
export const STANDARD_STREAM = '-';

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

export function numberFlag(text: string): number {
  if (DECIMAL.test(text.trim())) return Number(text);
  throw new InvalidArgumentError('Give a number, such as 3, 0.5 or 1e-6.');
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

/** Gathers `KEY=VALUE` flags. A value is JSON where it can be, and text otherwise. */
export function settingFlag(text: string, earlier: Record<string, unknown> = {}): Record<string, unknown> {
  const [key, value] = /^(\w+)=(.+)$/s.exec(text)?.slice(1) ?? [];
  if (!key) throw new InvalidArgumentError('Give KEY=VALUE, such as ricianFactor=3.');
  try {
    return { ...earlier, [key]: JSON.parse(value) as unknown };
  } catch {
    return { ...earlier, [key]: DECIMAL.test(value) ? Number(value) : value };
  }
}

/** Splits `NAME:AXIS,AXIS`, either part of which may be left out. */
export function layoutFlag(text: string): { variable?: string; axes?: string[] } {
  const [variable, axes] = text.split(':');
  return { variable: variable || undefined, axes: axes?.split(',').map((axis) => axis.trim()) };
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

/** An objective's type, or its JSON. */
export function objectiveFlag(text: string): Record<string, unknown> {
  if (!text.trimStart().startsWith('{')) return { type: text };
  try {
    return JSON.parse(text) as Record<string, unknown>;
  } catch {
    throw new InvalidArgumentError(
      'Give a name such as max-min, or the JSON that a problem file would hold.',
    );
  }
}
