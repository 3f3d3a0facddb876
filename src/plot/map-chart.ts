import { type PowerMap, surfacePowerMap } from '../channel/power-map.js';
import type { ScenarioOptions } from '../channel/scenario-options.js';
import { readNumber, wholeNumber } from '../input/fields.js';
import { optional, readFields } from '../input/records.js';
import { rewording } from '../input/rewording.js';
import { wattsToDbm } from '../problem/decibels.js';
import type { AllocationInput } from '../problem/types.js';
import { choiceOf, numberAxis } from './axes.js';
import { drawPanels } from './draw.js';
import { CHART_READERS, type ChartOptions, refuseOptions } from './options.js';

const CELLS = 140;
/** The colours are steps of this many dB. */
const STEP_DB = 5;
/** Light to dark, so that they keep their order in grey. They are Brewer's yellow-green-blue. */
const COLOURS = ['#ffffff', '#edf8b1', '#c7e9b4', '#7fcdbb', '#41b6c4', '#1d91c0', '#225ea8', '#0c2c84'];
/** The darkest colour begins at the power that this share of the map exceeds. Beside the surface the power has no limit. */
const DARKEST_SHARE = 0.002;

/** What {@link surfaceMapChart} takes. Its ranges are in metres. */
export interface SurfaceMapChartOptions extends ChartOptions {
  /** Draws only this user's streams, from 0. Default: all. */
  readonly user?: number;
}

/** The cells as runs of one colour along each row, and the dBm at which each colour but the first begins. */
function runsOf({ xM, yM, powerW }: PowerMap, cell: number): { runs: object[]; thresholds: number[] } {
  const sorted = Float64Array.from(powerW.flat()).sort();
  const darkest = sorted[Math.floor((1 - DARKEST_SHARE) * sorted.length)] || 1e-30;
  const top = STEP_DB * Math.floor(wattsToDbm(darkest) / STEP_DB);
  const thresholds = COLOURS.slice(1).map((_, i, { length }) => top - STEP_DB * (length - 1 - i));
  const runs = powerW.flatMap((row, r) => {
    const levels = row.map((power) => thresholds.findLast((dbm) => power > 0 && wattsToDbm(power) >= dbm));
    return levels.flatMap((dbm, c) => {
      if (dbm === undefined || dbm === levels[c - 1]) return [];
      let last = c;
      while (levels[last + 1] === dbm) last++;
      // Each run reaches a little under the next ones, or a viewer would show seams.
      const [x2, y2] = [
        Math.min(xM[last] + 0.6 * cell, xM[xM.length - 1] + cell / 2),
        Math.min(yM[r] + 0.9 * cell, yM[yM.length - 1] + cell / 2),
      ];
      return [{ x: xM[c] - cell / 2, x2, y: yM[r] - cell / 2, y2, dbm }];
    });
  });
  return { runs, thresholds };
}

/** Where the surface sends the power, on the map of the scenario that the allocation is for, as the text of an SVG file. */
export async function surfaceMapChart(
  scenario: ScenarioOptions,
  allocation: AllocationInput,
  options: SurfaceMapChartOptions = {},
): Promise<string> {
  const chosen = readFields(options, 'options', {
    ...CHART_READERS,
    user: optional((value, path) => readNumber(value, path, wholeNumber(0))),
  });
  refuseOptions(chosen, ['xScale', 'yScale', 'labels', 'legend'], 'a map has linear axes and no curves');
  const map = rewording(
    () =>
      surfacePowerMap(scenario, allocation, {
        xRangeM: chosen.xRange,
        yRangeM: chosen.yRange,
        cells: CELLS,
        user: chosen.user,
      }),
    (path, detail) => [path.replace(/RangeM$/, 'Range'), detail],
  );
  const { xM, yM, cellM, stationsM, surfacesM, usersM } = map;
  const [xRange, yRange] = [xM, yM].map((centres) => [
    centres[0] - cellM / 2,
    centres[centres.length - 1] + cellM / 2,
  ]);
  const { runs, thresholds } = runsOf(map, cellM);
  const kinds = [
    { positions: stationsM, shape: 'triangle-up', name: 'Station' },
    { positions: surfacesM, shape: 'square', name: 'Surface' },
    { positions: usersM.filter((_, k) => k !== chosen.user), shape: 'circle', name: 'User' },
    { positions: usersM.filter((_, k) => k === chosen.user), shape: 'diamond', name: `User ${chosen.user}` },
  ].filter(({ positions }) => positions.length > 0);
  const sites = kinds
    .flatMap(({ positions, name }) => positions.map(([x, y]) => ({ x, y, name })))
    .filter(({ x, y }) => x >= xRange[0] && x <= xRange[1] && y >= yRange[0] && y <= yRange[1]);
  const legend = {
    title: 'dBm',
    gradientLength: 160,
    gradientThickness: 10,
    gradientStrokeColor: '#888',
    gradientStrokeWidth: 0.8,
    offset: 8,
    labelExpr: 'tickLabel(datum.value, false)',
  };
  const layer = [
    {
      data: { values: runs },
      mark: 'rect',
      encoding: {
        x2: { field: 'x2' },
        y2: { field: 'y2' },
        color: {
          field: 'dbm',
          type: 'quantitative',
          scale: { type: 'threshold', domain: thresholds, range: COLOURS },
          legend,
        },
      },
    },
    {
      mark: { type: 'point', size: 45, fill: 'white', stroke: 'black', strokeWidth: 1 },
      encoding: {
        shape: {
          field: 'name',
          type: 'nominal',
          scale: { domain: kinds.map(({ name }) => name), range: kinds.map(({ shape }) => shape) },
          legend: { title: null, orient: 'top', offset: 4, symbolFillColor: 'white', symbolStrokeWidth: 1 },
        },
      },
    },
  ];
  const [x, y] = (['x', 'y'] as const).map((name, i) => {
    const axis = numberAxis(
      name,
      `${name} (m)`,
      [],
      {},
      { ...choiceOf(chosen, name), range: [xRange, yRange][i] },
    );
    return { ...axis, axis: { ...axis.axis, grid: false } };
  });
  return drawPanels(
    [{ aspect: yM.length / xM.length, keepsAspect: true, x, y, view: { data: { values: sites }, layer } }],
    chosen,
  );
}
