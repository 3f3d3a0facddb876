import { InputError } from '../input/error.js';
import { readList, readNumber, readText, wrongValue } from '../input/fields.js';
import { optional } from '../input/records.js';
import { type ChartOptions, drawPanels, plainText, quantityTitle, spansDecades, WIDTH } from './draw.js';
import { seriesEncodings } from './series.js';

/** One point of a curve. */
export interface SweepPoint {
  /** The value of the swept parameter. */
  readonly x: number;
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
}

/** Curves over one parameter. A study's result is one. */
export interface SweepData {
  /** A scenario's option, which is labelled with its meaning and unit, or any text for the horizontal axis. */
  readonly parameter: string;
  /** What `meanValue` is, for the vertical axis. Without it, the chart is of `meanBits`. */
  readonly objective?: {
    /** Its name, such as `power sent`. */
    readonly quantity: string;
    /** Its unit, which may be empty. */
    readonly unit: string;
  };
  /** The points, in any order. */
  readonly summary: readonly SweepPoint[];
}

const SCHEME_LABELS = new Map([
  ['proposed', 'Proposed'],
  ['shannon', 'Shannon bound'],
  ['random-phases', 'Random phases'],
  ['no-irs', 'No IRS'],
]);

const AXIS_TITLES = new Map([
  ['maxPowerDbm', 'Maximum power of each station (dBm)'],
  ['elements', 'Reflecting elements M'],
  ['stations', 'Stations Q'],
  ['users', 'Users K'],
  ['antennas', 'Antennas at each station N'],
  ['subcarriers', 'Subcarriers L'],
  ['minBits', 'Packet size (bits)'],
  ['errorProbability', 'Packet error probability ε'],
  ['symbolsPerFrame', 'Frame length (symbols)'],
  ['phaseBits', 'Phase resolution (bits)'],
  ['noisePowerDbm', 'Noise power on one subcarrier (dBm)'],
  ['noiseDensityDbmPerHz', 'Noise density (dBm/Hz)'],
  ['ricianFactor', 'Rician factor (linear)'],
  ['directRicianFactor', 'Rician factor of the direct links (linear)'],
]);
const UNITS: Readonly<Record<string, string>> = { Db: 'dB', Hz: 'Hz', M: 'm', S: 's' };

/** Other options carry their unit in their name: `userRadiusM` becomes "User radius (m)". */
function axisTitle(parameter: string): string {
  if (!/^[a-z]+([A-Z][a-z]*)+$/.test(parameter)) return AXIS_TITLES.get(parameter) ?? plainText(parameter);
  const words = parameter.split(/(?=[A-Z])/);
  const unit = UNITS[words[words.length - 1]];
  const name = (unit ? words.slice(0, -1) : words).join(' ').toLowerCase().replace('irs', 'IRS');
  return AXIS_TITLES.get(parameter) ?? `${name[0].toUpperCase()}${name.slice(1)}${unit ? ` (${unit})` : ''}`;
}

/** The fields that are drawn, and the title of their axis. */
function readMeasure(objective: SweepData['objective']): { suffix: 'Bits' | 'Value'; title: string } {
  if (objective === undefined) return { suffix: 'Bits', title: 'Mean sum throughput (bits per frame)' };
  const quantity = readText(objective?.quantity, 'objective.quantity');
  const unit = objective.unit ? readText(objective.unit, 'objective.unit') : '';
  return { suffix: 'Value', title: quantityTitle(`${quantity}, mean`, unit) };
}

function readPoint(
  value: unknown,
  path: string,
  suffix: string,
): { x: number; series: string; mean?: number; half: number } {
  if (typeof value !== 'object' || value === null) throw wrongValue(value, path, '{ x, scheme, meanBits }');
  const point = value as Record<string, unknown>;
  const scheme = readText(point.scheme, `${path}.scheme`);
  return {
    x: readNumber(point.x, `${path}.x`),
    series: SCHEME_LABELS.get(scheme) ?? plainText(scheme),
    mean: optional(readNumber)(point[`mean${suffix}`], `${path}.mean${suffix}`),
    half: readNumber(point[`ci95${suffix}`] ?? 0, `${path}.ci95${suffix}`),
  };
}

function horizontalAxis(parameter: string, xs: readonly number[]): object {
  const values = [...new Set(xs)].sort((a, b) => a - b);
  const logarithmic = values[0] > 0 && values[values.length - 1] >= 1000 * values[0];
  const gap = (a: number, b: number): number => (logarithmic ? Math.log(b / a) : b - a);
  const span = gap(values[0], values[values.length - 1]);
  const roomy = values.every((x, i) => i === 0 || gap(values[i - 1], x) >= span / 16);
  return {
    field: 'x',
    type: 'quantitative',
    title: axisTitle(parameter),
    scale: { ...(logarithmic ? { type: 'log' } : { zero: false }), nice: false, padding: 14 },
    axis: {
      values: roomy ? values : undefined,
      labelExpr: `format(datum.value, '${logarithmic ? '.3~e' : '.6~g'}')`,
    },
  };
}

/** A study's curves with their 95% confidence bands, as the text of an SVG file. */
export async function sweepChart(data: SweepData, options: ChartOptions = {}): Promise<string> {
  const parameter = readText(data?.parameter, 'parameter');
  const { suffix, title } = readMeasure(data.objective);
  const points = readList(data.summary, 'summary', (point, path) => readPoint(point, path, suffix));
  if (points.length === 0)
    throw new InputError('invalid-value', 'summary', 'is empty; give at least one point');
  const names = [...new Set(points.map(({ series }) => series))];
  const means = points.flatMap(({ mean }) => mean ?? []);
  const logarithmic = suffix === 'Value' && spansDecades(means);
  // A band stays on the side of 0 that all the means are on, and within a decade of its mean on a logarithmic axis.
  const least = means.every((mean) => mean >= 0) ? 0 : -Infinity;
  const most = means.every((mean) => mean < 0) ? 0 : Infinity;
  const values = points.flatMap(({ x, series, mean, half }) =>
    mean === undefined
      ? []
      : [
          {
            x,
            series: names.indexOf(series),
            mean,
            low: Math.max(logarithmic ? mean / 10 : least, mean - half),
            high: Math.min(most, mean + half),
          },
        ],
  );
  // A scheme keeps its look in every chart, and other curves take the looks that are left.
  const schemes = [...SCHEME_LABELS.values()];
  const ordered = names.some((name) => schemes.includes(name)) ? [...new Set([...schemes, ...names])] : names;
  const { color, shape, strokeDash } = seriesEncodings(
    names,
    names.map((name) => ordered.indexOf(name)),
  );
  const y = (field: string): object => ({
    field,
    type: 'quantitative',
    title,
    ...(suffix === 'Value' && { axis: { format: '.4~g' } }),
    ...(logarithmic && { scale: { type: 'log' } }),
  });
  const band = { y: y('low'), y2: { field: 'high' } };
  const panel = {
    width: WIDTH,
    height: 340,
    data: { values },
    encoding: {
      x: horizontalAxis(
        parameter,
        points.map(({ x }) => x),
      ),
      color,
    },
    layer: [
      { mark: { type: 'area', opacity: 0.18 }, encoding: band },
      { mark: 'rule', encoding: band },
      { mark: 'line', encoding: { y: y('mean'), strokeDash } },
      { mark: { type: 'point', size: 55 }, encoding: { y: y('mean'), shape } },
    ],
  };
  return drawPanels([panel], options);
}
