import { InputError } from '../input/error.js';
import { readList, readNumber, wrongValue } from '../input/fields.js';
import { optional } from '../input/records.js';
import type { IterationRecord } from '../problem/solution.js';
import { type ChartOptions, countAxis, drawPanels, type Panel, WIDTH } from './draw.js';
import { MAIN_COLOUR } from './series.js';

/** A logarithmic axis has no zero, so smaller values are drawn here. */
const FLOOR = 1e-12;
const MOST_MARKERS = 80;

const FIGURES = [
  { key: 'objectiveBits', title: 'Sum throughput (bits per frame)', logarithmic: false },
  { key: 'r', title: 'Rank bound r (no unit)', logarithmic: true },
  { key: 'slack', title: 'Slack β (bits, or % of a bound)', logarithmic: true },
] as const;

function readRecord(value: unknown, path: string): IterationRecord {
  if (typeof value !== 'object' || value === null)
    throw wrongValue(value, path, "a record of a solution's history");
  const { objectiveBits, r, slack } = value as Record<string, unknown>;
  return {
    objectiveBits: readNumber(objectiveBits, `${path}.objectiveBits`),
    r: optional(readNumber)(r, `${path}.r`),
    slack: optional(readNumber)(slack, `${path}.slack`),
  };
}

function logarithmicAxis(values: readonly number[]): object {
  const exponents = values.map(Math.log10);
  const low = Math.floor(exponents.reduce((a, b) => Math.min(a, b)));
  const high = Math.max(low + 1, Math.ceil(exponents.reduce((a, b) => Math.max(a, b))));
  const step = Math.ceil((high - low) / 5);
  const ticks = Array.from({ length: Math.ceil((high - low) / step) + 1 }, (_, i) =>
    Number(`1e${low + i * step}`),
  );
  return {
    scale: { type: 'log', domain: [ticks[0], ticks[ticks.length - 1]], nice: false, padding: 6 },
    axis: { values: ticks, labelExpr: `(datum.value <= ${FLOOR} ? '≤ ' : '') + format(datum.value, '.0e')` },
  };
}

/**
 * A solution's `history` as the text of an SVG file: the objective at each iteration, and for Algorithm 1 the
 * bound r and the slack β on logarithmic axes.
 */
export async function convergenceChart(
  history: readonly IterationRecord[],
  options: ChartOptions = {},
): Promise<string> {
  const records = readList(history, 'history', readRecord);
  if (records.length === 0)
    throw new InputError('invalid-value', 'history', 'is empty, so there is nothing to draw');
  const panels = FIGURES.flatMap(({ key, title, logarithmic }): Panel[] => {
    const values = records.flatMap(({ [key]: value }, index) =>
      value === undefined
        ? []
        : [{ iteration: index + 1, value: logarithmic ? Math.max(value, FLOOR) : value }],
    );
    if (values.length === 0) return [];
    const axis = logarithmic ? logarithmicAxis(values.map(({ value }) => value)) : { scale: { zero: false } };
    const point = records.length <= MOST_MARKERS && { color: MAIN_COLOUR, size: 18 };
    return [
      {
        width: WIDTH,
        height: logarithmic ? 130 : 220,
        data: { values },
        mark: { type: 'line', color: MAIN_COLOUR, point },
        encoding: {
          x: countAxis('iteration', 'Iteration', 1, records.length),
          y: { field: 'value', type: 'quantitative', title, ...axis },
        },
      },
    ];
  });
  return drawPanels(panels, options);
}
