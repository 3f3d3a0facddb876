import { InputError } from '../input/error.js';
import type { ChartOptions } from './options.js';

const MOST_TICKS = 6;

/** A Vega-Lite encoding of x or y. Its title is plain text, which is wrapped when the panel's size is known. */
export interface Axis {
  readonly field: string;
  readonly type: 'quantitative' | 'ordinal';
  readonly title: string;
  readonly scale?: Readonly<Record<string, unknown>>;
  readonly axis?: Readonly<Record<string, unknown>>;
}

/** What the caller asks of one axis. */
export interface AxisChoice {
  readonly label?: string;
  readonly range?: readonly number[];
  readonly scale?: 'linear' | 'log';
  /** The start of those options' paths. */
  readonly path?: string;
}

export const choiceOf = (options: ChartOptions, axis: 'x' | 'y'): AxisChoice => ({
  label: options[`${axis}Label`],
  range: options[`${axis}Range`],
  scale: options[`${axis}Scale`],
  path: `options.${axis}`,
});

const leastOf = (values: readonly number[]): number => values.reduce((a, b) => Math.min(a, b), Infinity);
const mostOf = (values: readonly number[]): number => values.reduce((a, b) => Math.max(a, b), -Infinity);

/** Whether values are all above 0, and span more than a linear axis can show. */
export const spansDecades = (values: readonly number[], ratio = 100): boolean =>
  leastOf(values) > 0 && mostOf(values) >= ratio * leastOf(values);

/** Whether an axis is logarithmic: as the caller asks, or else as is `usual` unless the range that it asks for reaches 0. */
export const isLogarithmic = ({ scale, range }: AxisChoice, usual: boolean): boolean =>
  scale ? scale === 'log' : usual && !(range && range[0] <= 0);

/** Powers of ten between two numbers, with 2 and 5 times them where those are few. */
function logTicks(low: number, high: number): number[] {
  const [first, last] = [Math.floor(Math.log10(low)), Math.ceil(Math.log10(high))];
  const step = Math.max(1, Math.ceil((last - first) / MOST_TICKS));
  const within = (digits: readonly number[]): number[] =>
    Array.from({ length: last - first + 1 }, (_, i) => first + i)
      .filter((exponent) => exponent % step === 0)
      .flatMap((exponent) => digits.map((digit) => Number(`${digit}e${exponent}`)))
      .filter((tick) => tick >= low && tick <= high);
  const [decades, finer] = [within([1]), within([1, 2, 5])];
  return decades.length > 2 ? decades : finer.length > 1 ? finer : [low, high];
}

/** An axis for these values. A logarithmic one leaves out any that are not above 0, so the caller must too. */
export function numberAxis(
  field: string,
  title: string,
  values: readonly number[],
  usual: { logarithmic?: boolean; zero?: boolean; padding?: number; ticks?: readonly number[] } = {},
  choice: AxisChoice = {},
): Axis {
  const { label = title, range, path } = choice;
  const { zero = false, padding = 0, ticks } = usual;
  const shared = { field, type: 'quantitative', title: label } as const;
  if (!isLogarithmic(choice, usual.logarithmic ?? false)) {
    // Every tick is shown, even one at which nothing is drawn.
    const span = ticks && ticks.length > 1 && { domain: [ticks[0], ticks.at(-1)] };
    return {
      ...shared,
      scale: range
        ? { domain: range, nice: false, zero: false }
        : { ...span, zero, nice: padding === 0, padding },
      axis: {
        labelExpr: 'tickLabel(datum.value, false)',
        ...(ticks && !range ? { values: ticks } : { tickCount: MOST_TICKS }),
      },
    };
  }
  if (range && range[0] <= 0)
    throw new InputError(
      'invalid-value',
      `${path}Range`,
      'reaches 0, which a logarithmic axis cannot; start it above 0',
    );
  const positive = values.filter((value) => value > 0);
  const [least, most] = positive.length > 0 ? [leastOf(positive), mostOf(positive)] : [0.1, 1];
  const low = Math.floor(Math.log10(least));
  const decades = [low, Math.max(low + 1, Math.ceil(Math.log10(most)))].map((exponent) =>
    Number(`1e${exponent}`),
  );
  const domain = range ?? (ticks && least < most ? [least, most] : decades);
  return {
    ...shared,
    scale: { type: 'log', domain, nice: false, padding: range ? 0 : padding },
    axis: { values: logTicks(domain[0], domain[1]), labelExpr: 'tickLabel(datum.value, true)' },
  };
}

/** An axis of whole numbers, such as iterations or indices. */
export function countAxis(
  field: string,
  title: string,
  first: number,
  last: number,
  choice: AxisChoice = {},
): Axis {
  if (choice.scale === 'log') return numberAxis(field, title, [first, last], { ticks: [] }, choice);
  const margin = Math.max(0.5, (last - first) / 80);
  return {
    field,
    type: 'quantitative',
    title: choice.label ?? title,
    scale: { domain: choice.range ?? [first - margin, last + margin], nice: false, zero: false },
    axis: { format: 'd', tickCount: Math.max(1, Math.min(8, last - first)), tickMinStep: 1 },
  };
}

/** An axis of named places, in this order. The data holds their indices. */
export function nameAxis(
  field: string,
  title: string,
  names: readonly string[],
  { label = title }: AxisChoice,
): Axis {
  return {
    field,
    type: 'ordinal',
    title: label,
    scale: { type: 'point', domain: names.map((_, index) => index), padding: 0.4 },
    axis: {
      labelExpr: `${JSON.stringify(names)}[datum.value]`,
      labelAngle: 0,
      labelLimit: 110,
      labelOverlap: true,
    },
  };
}
