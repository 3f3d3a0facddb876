import { readAllocation, wrapPhase } from '../problem/allocation.js';
import { linearToDb } from '../problem/decibels.js';
import { evaluateChecked } from '../problem/evaluate.js';
import { describeObjective } from '../problem/objectives/index.js';
import { readProblem } from '../problem/read-problem.js';
import type { AllocationInput, Problem } from '../problem/types.js';
import { type ChartOptions, countAxis, drawPanels, type Panel, plainText, WIDTH } from './draw.js';
import { MAIN_COLOUR, seriesEncodings } from './series.js';

/** A subcarrier this far below a user's best is one that the user does not use. */
const SINR_RANGE_DB = 40;
/** Past this many points, markers only hide the lines and swell the file. */
const MOST_MARKERS = 20_000;
const HEIGHT = 170;

function phasePanel(phases: readonly number[]): Panel {
  return {
    width: WIDTH,
    height: HEIGHT,
    data: {
      values: phases.map((phase, element) => ({ element, quarters: wrapPhase(phase) / (Math.PI / 2) })),
    },
    mark: { type: 'point', color: MAIN_COLOUR, size: phases.length > 200 ? 8 : 40 },
    encoding: {
      x: countAxis('element', 'Reflecting element (from 0)', 0, phases.length - 1),
      y: {
        field: 'quarters',
        type: 'quantitative',
        title: 'Phase θ (rad)',
        scale: { domain: [0, 4], padding: 6, nice: false },
        axis: { values: [0, 1, 2, 3, 4], labelExpr: "['0', 'π/2', 'π', '3π/2', '2π'][datum.value]" },
      },
    },
  };
}

/** One series for each user, from `[k][l]`; `null` leaves a gap. */
function subcarrierPanel(
  byUser: readonly (readonly (number | null)[])[],
  title: string,
  zero: boolean,
): Panel {
  const names = byUser.map((_, k) => `User ${k}`);
  const { color, shape, strokeDash } = seriesEncodings(names);
  const values = byUser.flatMap((row, k) =>
    row.map((value, subcarrier) => ({ subcarrier, value, series: k })),
  );
  const markers = { mark: { type: 'point', size: byUser[0].length > 100 ? 10 : 32 }, encoding: { shape } };
  return {
    width: WIDTH,
    height: HEIGHT,
    data: { values },
    encoding: {
      x: countAxis('subcarrier', 'Subcarrier (from 0)', 0, byUser[0].length - 1),
      y: {
        field: 'value',
        type: 'quantitative',
        title,
        scale: { zero, padding: 6, nice: false },
        axis: { format: '.4~g', tickCount: 5 },
      },
      color,
    },
    layer: [
      {
        mark: { type: 'line', strokeWidth: 1.2, invalid: 'break-paths-filter-domains' },
        encoding: { strokeDash },
      },
      ...(values.length <= MOST_MARKERS ? [markers] : []),
    ],
  };
}

/** Names any objective that the problem has, with its value. */
function caption({ objective }: Problem, value: number): Panel {
  if (!objective) return {};
  const { name, unit } = describeObjective(objective);
  const text = plainText(`${name}: ${Number(value.toPrecision(5))} ${unit}`);
  return { title: { text, fontSize: 13, fontWeight: 'normal' } };
}

function usedSinrDb(sinr: readonly number[]): (number | null)[] {
  const least = linearToDb(Math.max(...sinr)) - SINR_RANGE_DB;
  return sinr.map(linearToDb).map((db) => (db > least ? db : null));
}

/**
 * An allocation as the text of an SVG file: the surface's phases, and each user's power and SINR by subcarrier.
 * A SINR more than 40 dB below that user's best is left out, as a subcarrier that the user does not use.
 */
export async function solutionChart(
  problem: Problem,
  allocation: AllocationInput,
  options: ChartOptions = {},
): Promise<string> {
  const checked = readProblem(problem);
  const point = readAllocation(allocation, 'allocation', checked.dimensions);
  const { userPowerW, sinr, objectiveValue } = evaluateChecked(checked, point);
  const panels = [
    { ...subcarrierPanel(userPowerW, 'Power sent (W)', true), ...caption(checked, objectiveValue) },
    subcarrierPanel(sinr.map(usedSinrDb), 'SINR where used (dB)', false),
    ...(point.phases.length > 0 ? [phasePanel(point.phases)] : []),
  ];
  return drawPanels(panels, options);
}
