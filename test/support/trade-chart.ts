// The manual's chart of the trade between bits, fairness and power.
import { evaluate, paperScenario, solveIrsUrllc } from '../../src/index.js';
import { numberAxis } from '../../src/plot/axes.js';
import { drawPanels } from '../../src/plot/draw.js';
import { seriesEncodings, seriesOf } from '../../src/plot/series.js';
import { mean } from '../bench/report.js';
import { sum } from './reference-model.js';

const SCENARIO = {
  subcarriers: 16,
  elements: 40,
  userPositionsM: [
    [45, 3],
    [30, -5],
    [15, 5],
  ],
};
const BUDGETS_DBM = [35, 40, 45, 50];
const EFFICIENCY = { type: 'energy-efficiency', amplifierEfficiency: 0.4, staticPowerW: 20 };

function meanPoint(objective, maxPowerDbm, draws) {
  const evaluations = Array.from({ length: draws }, (_, seed) => {
    const problem = paperScenario({ ...SCENARIO, objective, maxPowerDbm, seed });
    const evaluation = evaluate(problem, solveIrsUrllc(problem));
    if (!evaluation.feasible) throw new Error(`draw ${seed} is not feasible at ${maxPowerDbm} dBm`);
    return evaluation;
  });
  return {
    powerW: mean(evaluations.map(({ stationPowerW }) => sum(stationPowerW))),
    bits: mean(evaluations.map(({ objectiveBits }) => objectiveBits)),
    weakest: mean(evaluations.map(({ userBits }) => Math.min(...userBits))),
  };
}

/** The objectives that spend the budgets get a point for each budget, and the others one under the largest. */
export function tradeCurves(draws) {
  const curve = (type) => BUDGETS_DBM.map((dbm) => meanPoint(type, dbm, draws));
  return {
    'sum-bits': curve('sum-bits'),
    'proportional-fair': curve('proportional-fair'),
    'max-min': curve('max-min'),
    'energy-efficiency': [meanPoint(EFFICIENCY, 50, draws)],
    'min-power': [meanPoint('min-power', 50, draws)],
  };
}

export function tradeChart(curves) {
  const names = Object.keys(curves);
  const series = seriesOf(
    names.map((name) => ({ name })),
    {},
  );
  const { color, shape, strokeDash } = seriesEncodings(series);
  const values = names.flatMap((name, index) => curves[name].map((point) => ({ ...point, series: index })));
  const axis = (field, title, usual) =>
    numberAxis(
      field,
      title,
      values.map((point) => point[field]),
      usual,
    );
  const layer = [
    { mark: 'line', encoding: { strokeDash } },
    { mark: { type: 'point', size: 70 }, encoding: { shape } },
  ];
  const panel = (field, title) => ({
    aspect: 0.42,
    x: axis('powerW', 'Power sent (W)', { logarithmic: true }),
    y: axis(field, title, { zero: true }),
    view: { data: { values }, encoding: { color }, layer },
  });
  return drawPanels(
    [panel('bits', "All users' bits in a frame"), panel('weakest', "The weakest user's bits")],
    {},
    series,
  );
}
