import { InputError } from '../input/error.js';
import { readList, readNumber, wrongValue } from '../input/fields.js';
import { optional, readFields } from '../input/records.js';
import { describeObjective, readObjective } from '../problem/objectives/index.js';
import type { IterationRecord } from '../problem/solution.js';
import type { Objective, ObjectiveInput } from '../problem/types.js';
import { choiceOf, countAxis, isLogarithmic, numberAxis, spansDecades } from './axes.js';
import { drawPanels, type Panel } from './draw.js';
import { CHART_READERS, type ChartOptions, refuseOptions } from './options.js';
import { MAIN_COLOUR } from './series.js';
import { quantityTitle } from './text.js';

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
  { key: 'r', title: 'Rank bound r', logarithmic: true },
  { key: 'slack', title: 'Slack β', logarithmic: true },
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

/** The objective's value takes the place of the bits, where the records have it. */
function figuresOf(records: readonly IterationRecord[], named: Objective | undefined): readonly Figure[] {
  const values = records.flatMap(({ objectiveValue }) => objectiveValue ?? []);
  if (values.length === 0) return FIGURES;
  const { quantity, unit } = named ? describeObjective(named) : { quantity: "objective's value", unit: '' };
  const logarithmic = spansDecades(values) && values.every((value) => value > FLOOR);
  return [{ key: 'objectiveValue', title: quantityTitle(quantity, unit), logarithmic }, ...FIGURES.slice(1)];
}

/**
 * A solution's `history` as the text of an SVG file: the objective at each iteration, and for Algorithm 1 the
 * bound r and the slack β on logarithmic axes, unless they are 0 throughout.
 */
export async function convergenceChart(
  history: readonly IterationRecord[],
  options: ConvergenceChartOptions = {},
): Promise<string> {
  const chosen = readFields(options, 'options', { ...CHART_READERS, objective: optional(readObjective) });
  refuseOptions(chosen, ['labels', 'legend'], 'each panel has one curve');
  const records = readList(history, 'history', readRecord);
  if (records.length === 0)
    throw new InputError('invalid-value', 'history', 'is empty, so there is nothing to draw');
  const x = countAxis('iteration', 'Iteration', 1, records.length, choiceOf(chosen, 'x'));
  const panels = figuresOf(records, chosen.objective).flatMap(
    ({ key, title, logarithmic }, index): Panel[] => {
      const choice = index === 0 ? choiceOf(chosen, 'y') : {};
      const floor = isLogarithmic(choice, logarithmic) ? FLOOR : -Infinity;
      const values = records.flatMap(({ [key]: value }, at) =>
        value === undefined ? [] : [{ iteration: at + 1, value: Math.max(value, floor) }],
      );
      if (index > 0 && values.every(({ value }) => value === FLOOR)) return [];
      const y = numberAxis(
        'value',
        title,
        values.map(({ value }) => value),
        { logarithmic, padding: logarithmic ? 6 : 0 },
        choice,
      );
      const labelExpr = `(datum.value > 0 && datum.value <= ${floor > 0 ? floor : 0} ? '≤ ' : '') + ${y.axis?.labelExpr}`;
      const point = records.length <= MOST_MARKERS && { color: MAIN_COLOUR, size: 18 };
      const view = { data: { values }, mark: { type: 'line', color: MAIN_COLOUR, point } };
      return [{ aspect: index === 0 ? 0.42 : 0.28, x, y: { ...y, axis: { ...y.axis, labelExpr } }, view }];
    },
  );
  return drawPanels(panels, chosen);
}
