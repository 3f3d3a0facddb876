import { readFields } from '../input/records.js';
import { readAllocation } from '../problem/allocation.js';
import { linearToDb } from '../problem/decibels.js';
import { evaluateChecked } from '../problem/evaluate.js';
import { describeObjective } from '../problem/objectives/index.js';
import { readProblem } from '../problem/read-problem.js';
import type { AllocationInput, Problem } from '../problem/types.js';
import { type AxisChoice, choiceOf, countAxis, numberAxis } from './axes.js';
import { ASPECT, drawPanels, type Panel } from './draw.js';
import { CHART_READERS, type ChartOptions, refuseOptions } from './options.js';
import { type Series, seriesEncodings, seriesOf } from './series.js';
import { surfacePanels } from './surface-panels.js';

/** A subcarrier this far below a user's best is one that the user does not use. */
const SINR_RANGE_DB = 40;
/** Past this many points, markers only hide the lines and swell the file. */
const MOST_MARKERS = 20_000;

/** One series for each user, from `[k][l]`; `null` leaves a gap. */
function subcarrierPanel(
  byUser: readonly (readonly (number | null)[])[],
  series: readonly Series[],
  vertical: { title: string; zero: boolean; choice?: AxisChoice },
  options: ChartOptions,
): Panel {
  const { color, shape, strokeDash } = seriesEncodings(series);
  const { title, zero, choice } = vertical;
  const y = numberAxis(
    'value',
    title,
    byUser.flat().flatMap((value) => value ?? []),
    { zero, padding: 6 },
    choice,
  );
  const values = byUser.flatMap((row, k) =>
    row.map((value, subcarrier) => ({
      subcarrier,
      value: value === 0 && y.scale?.type === 'log' ? null : value,
      series: k,
    })),
  );
  const markers = { mark: { type: 'point', size: byUser[0].length > 100 ? 10 : 28 }, encoding: { shape } };
  const layer = [
    {
      mark: { type: 'line', strokeWidth: 1.2, invalid: 'break-paths-filter-domains' },
      encoding: { strokeDash },
    },
    ...(values.length <= MOST_MARKERS ? [markers] : []),
  ];
  const x = countAxis('subcarrier', 'Subcarrier (from 0)', 0, byUser[0].length - 1, choiceOf(options, 'x'));
  return {
    aspect: ASPECT.stacked,
    x,
    y: { ...y, axis: { tickCount: 4, ...y.axis } },
    view: { data: { values }, encoding: { color }, layer },
  };
}

/** Names any objective that the problem has, with its value, and any surface and channel error. */
function caption({ objective, surface, channelError }: Problem, value: number): string {
  const { name, unit } = describeObjective(objective);
  const parts = [
    objective && `${name}: ${Number(value.toPrecision(5))} ${unit}`,
    surface && `${surface.type} surface`,
    channelError && `${channelError.model} channel error`,
  ].filter(Boolean);
  return parts.join(', ');
}

function usedSinrDb(sinr: readonly number[]): (number | null)[] {
  const least = linearToDb(Math.max(...sinr)) - SINR_RANGE_DB;
  return sinr.map(linearToDb).map((db) => (db > least ? db : null));
}

/**
 * An allocation as the text of an SVG file: the surface's settings, and each user's power and SINR by subcarrier.
 * A SINR more than 40 dB below that user's best is left out, as a subcarrier that the user does not use. So is
 * any panel after the first that would be all zero.
 */
export async function solutionChart(
  problem: Problem,
  allocation: AllocationInput,
  options: ChartOptions = {},
): Promise<string> {
  const checked = readProblem(problem);
  const point = readAllocation(allocation, 'allocation', checked);
  const { userPowerW, sinr, objectiveValue } = evaluateChecked(checked, point);
  const chosen = readFields(options, 'options', CHART_READERS);
  refuseOptions(chosen, ['xScale'], 'subcarriers are counted from 0');
  const series = seriesOf(
    sinr.map((_, k) => ({ name: `User ${k}` })),
    chosen,
  );
  const power = { title: 'Power sent (W)', zero: true, choice: choiceOf(chosen, 'y') };
  const sinrDb = {
    title: checked.channelError ? 'SINR counted on (dB)' : 'SINR where used (dB)',
    zero: false,
  };
  const panels = [
    { ...subcarrierPanel(userPowerW, series, power, chosen), caption: caption(checked, objectiveValue) },
    ...(sinr.flat().some((value) => value > 0)
      ? [subcarrierPanel(sinr.map(usedSinrDb), series, sinrDb, chosen)]
      : []),
    ...surfacePanels(checked, point),
  ];
  return drawPanels(panels, chosen, series);
}
