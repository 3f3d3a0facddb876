import { InputError } from '../input/error.js';
import { isRecord, readChoice, readNumber, readRange, readText, wrongValue } from '../input/fields.js';
import { type FieldReader, optional, withDefault } from '../input/records.js';

/** A corner of a chart's frame. */
export type Corner = 'top-left' | 'top-right' | 'bottom-left' | 'bottom-right';

/** What every chart takes. In a chart of several panels, the axes that it speaks of are the first panel's. */
export interface ChartOptions {
  /** A heading above the chart. Default: none. */
  readonly title?: string;
  /** `'print'` fits a journal's column: 3.5 in wide, with 8 pt text and the legend inside. Default `'screen'`. */
  readonly style?: 'screen' | 'print';
  /** In print, another width in inches, from 2 to 20. The text stays at 8 pt. */
  readonly widthIn?: number;
  /** The title of the horizontal axis. */
  readonly xLabel?: string;
  /** The title of the vertical axis. */
  readonly yLabel?: string;
  /** The ends of the horizontal axis, `[low, high]`. */
  readonly xRange?: readonly number[];
  /** The ends of the vertical axis. */
  readonly yRange?: readonly number[];
  /** Default: chosen from the data. */
  readonly xScale?: 'linear' | 'log';
  /** Default: chosen from the data. */
  readonly yScale?: 'linear' | 'log';
  /** The legend's text for each curve, by its scheme or by its usual label. */
  readonly labels?: Readonly<Record<string, string>>;
  /** A corner inside the frame, or `'none'`. Default: beside the chart on screen, and in the emptiest corner in print. */
  readonly legend?: Corner | 'none';
}

export const CORNERS: readonly Corner[] = ['top-left', 'top-right', 'bottom-left', 'bottom-right'];
const WIDTH_IN = { wanted: 'a number of inches from 2 to 20', accepts: (x: number) => x >= 2 && x <= 20 };

function readLabels(value: unknown, path: string): Record<string, string> {
  if (!isRecord(value)) throw wrongValue(value, path, 'an object of labels by name');
  return Object.fromEntries(
    Object.entries(value).map(([name, label]) => [name, readText(label, `${path}.${name}`)]),
  );
}

const readScale = optional((value, path) => readChoice(value, path, ['linear', 'log']));

export const CHART_READERS = {
  title: optional(readText),
  style: withDefault('screen', (value, path) => readChoice(value, path, ['screen', 'print'])),
  widthIn: optional((value, path) => readNumber(value, path, WIDTH_IN)),
  xLabel: optional(readText),
  yLabel: optional(readText),
  xRange: optional(readRange),
  yRange: optional(readRange),
  xScale: readScale,
  yScale: readScale,
  labels: optional(readLabels),
  legend: optional((value, path) => readChoice(value, path, [...CORNERS, 'none'])),
} satisfies Record<keyof ChartOptions, FieldReader>;

/** Refuses options that mean nothing for one chart. */
export function refuseOptions(
  options: ChartOptions,
  names: readonly (keyof ChartOptions)[],
  reason: string,
): void {
  const name = names.find((one) => options[one] !== undefined);
  if (name)
    throw new InputError('unsupported', `options.${name}`, `cannot be used, since ${reason}; leave it out`);
}
