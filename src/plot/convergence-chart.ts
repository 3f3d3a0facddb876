import { InputError } from '../input/error.js';
import { readList, readNumber, readObject, wrongValue } from '../input/fields.js';
import { optional } from '../input/records.js';
import { describeObjective, readObjective } from '../problem/objectives/index.js';
import type { IterationRecord } from '../problem/solution.js';
import type { ObjectiveInput } from '../problem/types.js';
import {
  type ChartOptions,
  countAxis,
  drawPanels,
  type Panel,
  quantityTitle,
  spansDecades,
  WIDTH,
} from './draw.js';
import { MAIN_COLOUR } from './series.js';

/** A logarithmic axis has no zero, so smaller values are drawn here. */
const FLOOR = 1e-12;
const MOST_MARKERS = 80;

/** What {@link convergenceChart} takes. */
export interface ConvergenceChartOptions extends ChartOptions {
  /** The problem's objective, which gives the axis of `objectiveValue` its name and unit. */
  readonly objective?: ObjectiveInput;
}

interface Figure {
  readonly key: keyof IterationRecord;
  readonly title: string;
  readonly logarithmic: boolean;
}

const FIGURES: readonly Figure[] = [
  { key: 'objectiveBits', title: 'Sum throughput (bits per frame)', logarithmic: false },
  { key: 'r', title: 'Rank bound r (no unit)', logarithmic: true },
  { key: 'slack', title: 'Slack β (bits, or % of a bound)', logarithmic: true },
];

function readRecord(value: unknown, path: string): IterationRecord {
  if (typeof value !== 'object' || value === null)
    throw wrongValue(value, path, "a record of a solution's history");
  const { objectiveBits, objectiveValue, r, slack } = value as Record<string, unknown>;
  return {
    objectiveBits: readNumber(objectiveBits, `${path}.objectiveBits`),
    objectiveValue: optional(readNumber)(objectiveValue, `${path}.objectiveValue`),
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

/** The objective's value takes the place of the bits, where the records have it. */
function figuresOf(records: readonly IterationRecord[], objective: unknown): readonly Figure[] {
  const named = optional(readObjective)(objective, 'options.objective');
  const values = records.flatMap(({ objectiveValue }) => objectiveValue ?? []);
  if (values.length === 0) return FIGURES;
  const { quantity, unit } = named ? describeObjective(named) : { quantity: "objective's value", unit: '' };
  const logarithmic = spansDecades(values) && values.every((value) => value > FLOOR);
  return [{ key: 'objectiveValue', title: quantityTitle(quantity, unit), logarithmic }, ...FIGURES.slice(1)];
}

/**
 * A solution's `history` as the text of an SVG file: the objective at each iteration, and for Algorithm 1 the
 * bound r and the slack β on logarithmic axes.
 */
export async function convergenceChart(
  history: readonly IterationRecord[],
  options: ConvergenceChartOptions = {},
): Promise<string> {
  const { objective, ...shared } = readObject(options, 'options', ['title', 'objective']);
  const records = readList(history, 'history', readRecord);
  if (records.length === 0)
    throw new InputError('invalid-value', 'history', 'is empty, so there is nothing to draw');
  const panels = figuresOf(records, objective).flatMap(({ key, title, logarithmic }): Panel[] => {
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
        height: key === 'r' || key === 'slack' ? 130 : 220,
        data: { values },
        mark: { type: 'line', color: MAIN_COLOUR, point },
        encoding: {
          x: countAxis('iteration', 'Iteration', 1, records.length),
          y: { field: 'value', type: 'quantitative', title, ...axis },
        },
      },
    ];
  });
  return drawPanels(panels, shared as ChartOptions);
}
