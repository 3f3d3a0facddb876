import { extname } from 'node:path';
import { InputError } from '../input/error.js';
import { CHART_FORMATS, type ChartFormat, encodeChart } from '../plot/encode-chart.js';
import type { Allocation, Problem } from '../problem/types.js';
import { writeOutput } from './outputs.js';
import type { PlotFlags } from './shared-flags.js';

const formatOf = (path: string): ChartFormat => extname(path).slice(1).toLowerCase() as ChartFormat;

export function checkChartName(path: string | undefined, flag: string): void {
  if (path === undefined || CHART_FORMATS.includes(formatOf(path))) return;
  throw new InputError(
    'invalid-value',
    flag,
    'charts are drawn as SVG, PDF or PNG; give a name that ends in .svg, .pdf or .png',
  );
}

/** Refuses a chart's flags before any work is done. */
export function checkPlotFlags({ plot, map, style }: PlotFlags): void {
  checkChartName(plot, '--plot');
  checkChartName(map, '--map');
  if (style && !plot && !map)
    throw new InputError('invalid-value', '--style', 'is for a chart; give --plot too, or leave it out');
}

export function refusePlots({ plot, map }: PlotFlags): void {
  if (plot ?? map)
    throw new InputError(
      'unsupported',
      plot ? '--plot' : '--map',
      'draws one allocation; pick it with --trial 0, or leave this out',
    );
}

export async function writeChart(path: string, svg: string, dpi?: number): Promise<void> {
  writeOutput(path, await encodeChart(svg, formatOf(path), { dpi }));
}

export async function writeSolutionChart(
  { plot, style }: PlotFlags,
  problem: Problem,
  allocation: Allocation,
): Promise<void> {
  if (!plot) return;
  const { solutionChart } = await import('../plot/solution-chart.js');
  await writeChart(plot, await solutionChart(problem, allocation, { style }));
}
