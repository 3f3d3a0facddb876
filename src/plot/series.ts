import { InputError } from '../input/error.js';
import type { ChartOptions } from './options.js';
import { plainText } from './text.js';

// Series differ in marker and dash as well as in colour, so that they survive grey print. The colours are Okabe and Ito's.
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#000000', '#cc79a7', '#e69f00', '#56b4e9'];
const SHAPES = [
  'circle',
  'square',
  'triangle-up',
  'diamond',
  'cross',
  'triangle-down',
  'triangle-left',
  'triangle-right',
];
const DASHES = [
  [1, 0],
  [7, 3],
  [2, 2],
  [8, 3, 2, 3],
  [12, 5],
];

export const MAIN_COLOUR = COLOURS[0];

/** How one curve is drawn and named. */
export interface Series {
  readonly label: string;
  readonly color: string;
  readonly shape: string;
  readonly strokeDash: readonly number[];
}

/** A curve's name in the data, its usual label, and its place in the three cycles of looks. */
export interface Curve {
  readonly name: string;
  readonly label?: string;
  readonly look?: number;
}

/** The cycles' lengths are coprime, so that 280 series all differ. */
export function seriesOf(curves: readonly Curve[], { labels = {} }: ChartOptions): Series[] {
  const chosen = new Map(Object.entries(labels));
  const stray = [...chosen.keys()].find(
    (key) => !curves.some(({ name, label }) => key === name || key === label),
  );
  if (stray !== undefined) {
    const detail = `names no curve; the curves are ${curves.map(({ name }) => name).join(', ')}`;
    throw new InputError('unknown-field', `options.labels.${stray}`, detail);
  }
  return curves.map(({ name, label = name, look }, index) => ({
    label: plainText(chosen.get(name) ?? chosen.get(label) ?? label),
    color: COLOURS[(look ?? index) % COLOURS.length],
    shape: SHAPES[(look ?? index) % SHAPES.length],
    strokeDash: DASHES[(look ?? index) % DASHES.length],
  }));
}

/** Encodings for the field `series`, which is an index into these. */
export function seriesEncodings(series: readonly Series[]): Record<'color' | 'shape' | 'strokeDash', object> {
  const encoding = (part: keyof Series): object => ({
    field: 'series',
    type: 'nominal',
    scale: { domain: series.map((_, index) => index), range: series.map((one) => one[part]) },
    legend: null,
  });
  return { color: encoding('color'), shape: encoding('shape'), strokeDash: encoding('strokeDash') };
}
