import { InputError } from '../input/error.js';
import { isRecord, readList, readNumber, readText, wrongValue } from '../input/fields.js';
import { optional, readFields } from '../input/records.js';
import { type Axis, choiceOf, isLogarithmic, nameAxis, numberAxis, spansDecades } from './axes.js';
import { ASPECT, drawPanels } from './draw.js';
import { CHART_READERS, type ChartOptions, refuseOptions } from './options.js';
import { type Curve, seriesEncodings, seriesOf } from './series.js';
import { parameterTitle, schemeCurves, valueLabel } from './study-labels.js';
import { plainText, quantityTitle } from './text.js';

/** One point of a curve. */
export interface SweepPoint<Value = number> {
  /** The value of the swept parameter. Unless all are numbers, they are set side by side in the order given. */
  readonly x: Value;
  /** The curve: one of a study's schemes, or any name of your own. */
  readonly scheme: string;
  /** The mean bits in a frame. A point without it is left out. */
  readonly meanBits?: number;
  /** The half-width of the band about the mean. */
  readonly ci95Bits?: number;
  /** The mean that is drawn instead, if the data has an `objective`. */
  readonly meanValue?: number;
  /** The half-width of its band. */
  readonly ci95Value?: number;
  /** For {@link outageChart}: the share of the trials that met every constraint. */
  readonly feasibleFraction?: number;
  /** For {@link outageChart}, in its place: the share of the true channels on which a floor was missed. */
  readonly missedFraction?: number;
}

/** Curves over one parameter. A study's result is one. */
export interface SweepData<Value = number> {
  /** A scenario's option, which is labelled with its meaning and unit, or any text for the horizontal axis. */
  readonly parameter: string;
  /** What `meanValue` is, for the vertical axis. Without it, the chart is of `meanBits`. */
  readonly objective?: {
    /** Its name, such as `power sent`. */
    readonly quantity: string;
    /** Its unit, which may be empty. */
    readonly unit: string;
  };
  /** The method that each scheme ran. The label of `proposed` names it. */
  readonly methods?: Readonly<Record<string, string>>;
  /** The points, in any order. */
  readonly summary: readonly SweepPoint<Value>[];
}

/** One point as it is drawn. Without a `y` it is left out. */
interface Point {
  readonly x: unknown;
  readonly scheme: string;
  readonly y?: number;
  readonly half?: number;
}

type Figure = (field: string) => number | undefined;

function readPoints(
  data: SweepData<unknown>,
  measure: (figure: Figure) => Pick<Point, 'y' | 'half'>,
): Point[] {
  if (typeof data?.parameter !== 'string') throw wrongValue(data?.parameter, 'parameter', 'a text');
  const points = readList(data.summary, 'summary', (point, path) => {
    if (!isRecord(point)) throw wrongValue(point, path, '{ x, scheme, meanBits }');
    const x =
      typeof point.x === 'number' || (point.x === undefined && data.parameter)
        ? readNumber(point.x, `${path}.x`)
        : point.x;
    const scheme = readText(point.scheme, `${path}.scheme`);
    return { x, scheme, ...measure((field) => optional(readNumber)(point[field], `${path}.${field}`)) };
  });
  if (points.length > 0) return points;
  throw new InputError('invalid-value', 'summary', 'is empty; give at least one point');
}

/** The horizontal axis, and each point's place on it. Without a sweep the schemes stand side by side. */
function horizontal(
  parameter: string,
  points: readonly Point[],
  labels: readonly string[],
  options: ChartOptions,
): [Axis, number[]] {
  const choice = choiceOf(options, 'x');
  const xs = points.map(({ x }) => x);
  if (xs.every((x) => typeof x === 'number')) {
    const values = [...new Set(xs)].sort((a, b) => a - b);
    const span = values[values.length - 1] - values[0];
    const isRoomy = values.every((x, i) => i === 0 || x - values[i - 1] >= span / 12);
    const logarithmic = spansDecades(values, isRoomy ? Infinity : 100) || spansDecades(values, 1000);
    const usual = { logarithmic, padding: 14, ticks: isRoomy || logarithmic ? values : undefined };
    return [numberAxis('x', parameterTitle(parameter), values, usual, choice), xs];
  }
  refuseOptions(options, ['xRange', 'xScale'], 'the swept values are not all numbers');
  const keys = points.map(({ x, scheme }) => (parameter === '' ? scheme : JSON.stringify(x)));
  const places = [...new Set(keys)];
  const names =
    parameter === '' ? labels : places.map((key) => plainText(valueLabel(parameter, JSON.parse(key))));
  return [
    nameAxis('x', parameter === '' ? 'Scheme' : parameterTitle(parameter), names, choice),
    keys.map((key) => places.indexOf(key)),
  ];
}

function drawCurves(
  parameter: string,
  points: readonly Point[],
  curves: readonly Curve[],
  vertical: { title: string; logarithmic: boolean; reach?: readonly number[] },
  options: ChartOptions,
): Promise<string> {
  const series = seriesOf(curves, options);
  const [x, places] = horizontal(
    parameter,
    points,
    series.map(({ label }) => label),
    options,
  );
  const logarithmic = isLogarithmic(choiceOf(options, 'y'), vertical.logarithmic);
  const means = points.flatMap(({ y }) => y ?? []);
  // A band stays on the side of 0 that all the means are on, and within a decade of its mean on a logarithmic axis.
  const least = means.every((mean) => mean >= 0) ? 0 : -Infinity;
  const most = means.every((mean) => mean < 0) ? 0 : Infinity;
  const values = points.flatMap(({ scheme, y: mean, half = 0 }, i) => {
    if (mean === undefined || (logarithmic && mean <= 0) || (x.scale?.type === 'log' && places[i] <= 0))
      return [];
    const [low, high] = [Math.max(logarithmic ? mean / 10 : least, mean - half), Math.min(most, mean + half)];
    return [{ x: places[i], series: curves.findIndex(({ name }) => name === scheme), mean, low, high }];
  });
  const reach = [...values.flatMap(({ low, high }) => [low, high]), ...(vertical.reach ?? [])];
  const y = numberAxis(
    'mean',
    vertical.title,
    reach,
    { logarithmic, zero: true, padding: logarithmic ? 6 : 0 },
    choiceOf(options, 'y'),
  );
  const { color, shape, strokeDash } = seriesEncodings(series);
  const band = { y: { field: 'low', type: 'quantitative' }, y2: { field: 'high' } };
  const hasBands = values.some(({ low, high }) => low < high);
  const layer = [
    // Bands would merge in grey.
    ...(hasBands && options.style !== 'print'
      ? [{ mark: { type: 'area', opacity: 0.18 }, encoding: band }]
      : []),
    ...(hasBands ? [{ mark: 'rule', encoding: band }] : []),
    { mark: 'line', encoding: { strokeDash } },
    { mark: { type: 'point', size: 55 }, encoding: { shape } },
  ];
  const view = { data: { values }, encoding: { color }, layer };
  return drawPanels([{ aspect: ASPECT.single, x, y, view }], options, parameter === '' ? [] : series);
}

const curvesOf = (points: readonly Point[], { methods }: SweepData<unknown>): Curve[] =>
  schemeCurves([...new Set(points.map(({ scheme }) => scheme))], methods);

/** A study's curves with their 95% confidence intervals, as the text of an SVG file. */
export async function sweepChart(data: SweepData<unknown>, options: ChartOptions = {}): Promise<string> {
  const chosen = readFields(options, 'options', CHART_READERS);
  const suffix = data?.objective === undefined ? 'Bits' : 'Value';
  const points = readPoints(data, (figure) => ({
    y: figure(`mean${suffix}`),
    half: figure(`ci95${suffix}`),
  }));
  let vertical = { title: 'Mean sum throughput (bits per frame)', logarithmic: false };
  if (data.objective !== undefined) {
    const quantity = readText(data.objective?.quantity, 'objective.quantity');
    const unit = data.objective.unit ? readText(data.objective.unit, 'objective.unit') : '';
    vertical = {
      title: quantityTitle(`${quantity}, mean`, unit),
      logarithmic: spansDecades(points.flatMap(({ y }) => y ?? [])),
    };
  }
  return drawCurves(data.parameter, points, curvesOf(points, data), vertical, chosen);
}

/**
 * How often each scheme fails, on a logarithmic axis: `missedFraction` where the study has `errorDraws`, and otherwise the
 * share of the trials that are not feasible. A share of 0 cannot be drawn, and the legend marks a curve that has no other.
 */
export async function outageChart(data: SweepData<unknown>, options: ChartOptions = {}): Promise<string> {
  const chosen = readFields(options, 'options', CHART_READERS);
  const onDraws = readPoints(data, (figure) => ({ y: figure('missedFraction') }));
  const hasDraws = onDraws.some(({ y }) => y !== undefined);
  const outage = (feasible?: number): number | undefined =>
    feasible === undefined ? undefined : 1 - feasible;
  const points = hasDraws
    ? onDraws
    : readPoints(data, (figure) => ({ y: outage(figure('feasibleFraction')) }));
  if (points.every(({ y }) => y === undefined))
    throw wrongValue(undefined, 'summary[0].feasibleFraction', 'it or missedFraction, as a study does');
  const curves = curvesOf(points, data).map((curve) => {
    const fails = points.some(({ scheme, y }) => scheme === curve.name && y !== 0);
    return fails ? curve : { ...curve, label: `${curve.label ?? curve.name}: never` };
  });
  const title = hasDraws ? 'Share of true channels with a missed floor' : 'Outage probability';
  return drawCurves(data.parameter, points, curves, { title, logarithmic: true, reach: [1] }, chosen);
}
