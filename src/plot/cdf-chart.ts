import { InputError } from '../input/error.js';
import { describe, readCallback, readChoice, readNumber, readText } from '../input/fields.js';
import { readFields, withDefault } from '../input/records.js';
import { choiceOf, isLogarithmic, numberAxis, spansDecades } from './axes.js';
import { ASPECT, drawPanels } from './draw.js';
import { CHART_READERS, type ChartOptions } from './options.js';
import { seriesEncodings, seriesOf } from './series.js';
import { schemeCurves, valueLabel } from './study-labels.js';
import type { SweepData } from './sweep-chart.js';
import { quantityTitle } from './text.js';

/** A curve has about this many steps in its body. Its lower tail keeps them all. */
const MOST_STEPS = 300;
const MARKERS = 5;

/** What {@link cdfChart} reads of a trial. A row of a study is one. */
export interface CdfRow {
  /** The value of the swept parameter. */
  readonly x?: unknown;
  /** The curve. */
  readonly scheme: string;
  /** Σ weight·bits. */
  readonly bits?: number;
  /** Each user's bits. */
  readonly userBits?: readonly number[];
  /** The power sent. */
  readonly powerW?: number;
  /** The objective's value. */
  readonly objectiveValue?: number;
}

/** Trials whose distribution is drawn. A study's result is one. */
export interface CdfData extends Partial<Pick<SweepData, 'parameter' | 'objective' | 'methods'>> {
  /** The trials. One without the measure is left out. */
  rows(): Iterable<CdfRow>;
}

/** What {@link cdfChart} takes. */
export interface CdfChartOptions extends ChartOptions {
  /** `userBits` pools all the users, and `leastUserBits` takes each trial's worst. Default `'bits'`. */
  readonly measure?: 'bits' | 'userBits' | 'leastUserBits' | 'powerW' | 'objectiveValue';
  /** The swept value whose trials are drawn. Default: the last. */
  readonly x?: unknown;
}

const MEASURES: Record<
  NonNullable<CdfChartOptions['measure']>,
  [title: string, of: (row: CdfRow) => unknown]
> = {
  bits: ['Sum throughput (bits per frame)', ({ bits }) => bits],
  userBits: ["A user's bits in a frame", ({ userBits }) => userBits],
  leastUserBits: ["The weakest user's bits in a frame", ({ userBits }) => userBits && Math.min(...userBits)],
  powerW: ['Power sent (W)', ({ powerW }) => powerW],
  objectiveValue: ["Objective's value", ({ objectiveValue }) => objectiveValue],
};

/** Each scheme's samples at one swept value, in rising order. */
function samplesAt(
  data: CdfData,
  x: unknown,
  measure: keyof typeof MEASURES,
): { x: unknown; samples: Map<string, number[]> } {
  readCallback(data?.rows, 'rows');
  let wanted = x;
  if (x === undefined) for (const row of data.rows()) wanted = row.x;
  const samples = new Map<string, number[]>();
  for (const row of data.rows()) {
    if (JSON.stringify(row.x) !== JSON.stringify(wanted)) continue;
    const own = samples.get(row.scheme) ?? [];
    samples.set(readText(row.scheme, 'rows.scheme'), own);
    for (const value of [MEASURES[measure][1](row) ?? []].flat())
      own.push(readNumber(value, `rows.${measure}`));
  }
  if (samples.size === 0 && x !== undefined)
    throw new InputError(
      'invalid-value',
      'options.x',
      `is ${describe(x)}, which no trial has; give one of the swept values`,
    );
  if ([...samples.values()].every(({ length }) => length === 0))
    throw new InputError(
      'invalid-value',
      'options.measure',
      `no trial has ${measure}; choose another, or run the study again`,
    );
  for (const own of samples.values()) own.sort((a, b) => a - b);
  return { x: wanted, samples };
}

/** The empirical distribution of each scheme's trials, as the text of an SVG file. */
export async function cdfChart(data: CdfData, options: CdfChartOptions = {}): Promise<string> {
  const chosen = readFields(options, 'options', {
    ...CHART_READERS,
    measure: withDefault('bits', (value, path) =>
      readChoice(value, path, Object.keys(MEASURES) as (keyof typeof MEASURES)[]),
    ),
    x: (value) => value,
  });
  const { x: at, samples } = samplesAt(data, chosen.x, chosen.measure);
  const { parameter, objective, methods } = data;
  const series = seriesOf(schemeCurves([...samples.keys()], methods), chosen);
  const all = [...samples.values()].flat();
  const named = chosen.measure === 'objectiveValue' && objective;
  const title = named ? quantityTitle(objective.quantity, objective.unit) : MEASURES[chosen.measure][0];
  const x = numberAxis(
    'value',
    title,
    all,
    { logarithmic: spansDecades(all, 1000), padding: 8 },
    choiceOf(chosen, 'x'),
  );
  const isTailShown = isLogarithmic(choiceOf(chosen, 'y'), false);
  const values = [...samples.values()].flatMap((own, index) => {
    const stride = Math.ceil(own.length / MOST_STEPS);
    // Markers stand at other heights on each curve, so that they do not hide one another.
    const marked = Array.from({ length: MARKERS }, (_, i) =>
      Math.floor((own.length * (i + (index + 0.5) / samples.size)) / MARKERS),
    );
    const steps = own.flatMap((value, i) =>
      i < MOST_STEPS / 3 || (own.length - 1 - i) % stride === 0 || marked.includes(i)
        ? [{ series: index, value, share: (i + 1) / own.length, isMarked: marked.includes(i) }]
        : [],
    );
    const foot = isTailShown || steps.length === 0 ? [] : [{ ...steps[0], share: 0, isMarked: false }];
    return [...foot, ...steps].filter(({ value }) => x.scale?.type !== 'log' || value > 0);
  });
  const y = numberAxis(
    'share',
    'Cumulative probability',
    values.map(({ share }) => share),
    { zero: true, ticks: isTailShown ? undefined : [0, 0.2, 0.4, 0.6, 0.8, 1] },
    choiceOf(chosen, 'y'),
  );
  const { color, shape, strokeDash } = seriesEncodings(series);
  const layer = [
    {
      mark: { type: 'line', interpolate: 'step-after' },
      encoding: { strokeDash, order: { field: 'share' } },
    },
    { transform: [{ filter: 'datum.isMarked' }], mark: { type: 'point', size: 45 }, encoding: { shape } },
  ];
  const caption =
    parameter && chosen.style !== 'print' ? `${parameter} = ${valueLabel(parameter, at)}` : undefined;
  return drawPanels(
    [{ aspect: ASPECT.single, caption, x, y, view: { data: { values }, encoding: { color }, layer } }],
    chosen,
    series,
  );
}
