/**
 * Charts for the screen or for print, as SVG text that `encodeChart` turns into PDF or PNG. None needs a browser.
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
export { cdfChart, type CdfChartOptions, type CdfData, type CdfRow } from './cdf-chart.js';
export { convergenceChart, type ConvergenceChartOptions } from './convergence-chart.js';
export { type ChartFormat, encodeChart, type EncodeChartOptions } from './encode-chart.js';
export { surfaceMapChart, type SurfaceMapChartOptions } from './map-chart.js';
export type { ChartOptions, Corner } from './options.js';
export { solutionChart } from './solution-chart.js';
export { outageChart, sweepChart, type SweepData, type SweepPoint } from './sweep-chart.js';
