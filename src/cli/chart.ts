import { InputError } from '../input/error.js';
import { reworded } from '../input/rewording.js';
import { cdfChart, type CdfChartOptions } from '../plot/cdf-chart.js';
import { outageChart, sweepChart } from '../plot/sweep-chart.js';
import { readFolder } from '../study/runner/merge.js';
import { checkChartName, writeChart } from './chart-file.js';
import { flagNamed, withoutUndefined } from './flags.js';
import { checkOutputs } from './outputs.js';
import { protectJournal } from './study.js';
import { note } from './terminal.js';

interface ChartFlags extends Omit<CdfChartOptions, 'labels' | 'x'> {
  readonly out: string;
  readonly kind: 'mean' | 'outage' | 'cdf';
  readonly label?: Record<string, string>;
  readonly at?: unknown;
  readonly dpi?: number;
}

const FLAG_OF_OPTION: Readonly<Record<string, string>> = { x: '--at', labels: '--label' };

export async function chartCommand(folder: string, flags: ChartFlags): Promise<void> {
  const { out, kind, label, at, dpi, ...options } = flags;
  if (kind !== 'cdf' && (at !== undefined || options.measure))
    throw new InputError(
      'invalid-value',
      options.measure ? '--measure' : '--at',
      'is for --kind cdf; choose that kind, or leave it out',
    );
  checkChartName(out, '--out');
  protectJournal(folder);
  checkOutputs(out);
  const result = await readFolder(folder);
  const draw = { mean: sweepChart, outage: outageChart, cdf: cdfChart }[kind];
  try {
    await writeChart(
      out,
      await draw(result, { ...options, ...withoutUndefined({ labels: label, x: at }) }),
      dpi,
    );
  } catch (error) {
    throw reworded(error, (path, detail) => [
      path.replace(/^options\.(\w+)\.?/, (_, name) => `${FLAG_OF_OPTION[name] ?? flagNamed(name)} `).trim(),
      detail,
    ]);
  }
  note(`Wrote ${out}`);
}
