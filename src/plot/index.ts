/**
 * Charts as SVG text, drawn by Vega-Lite. It is loaded when the first chart is drawn, and needs no canvas.
 *
 * @example
 * ```js
 * import { writeFileSync } from 'node:fs';
 * import { paperScenario, solveIrsUrllc } from 'irs-urllc';
 * import { solutionChart } from 'irs-urllc/plot';
 *
 * const problem = paperScenario({ seed: 1 });
 * writeFileSync('solution.svg', await solutionChart(problem, solveIrsUrllc(problem)));
 * ```
 *
 * @module irs-urllc/plot
 */
export { convergenceChart, type ConvergenceChartOptions } from './convergence-chart.js';
export type { ChartOptions } from './draw.js';
export { solutionChart } from './solution-chart.js';
export { sweepChart, type SweepData, type SweepPoint } from './sweep-chart.js';
