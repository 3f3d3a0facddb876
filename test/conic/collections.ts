import { readFileSync } from 'node:fs';
import { dataPath } from '../bench/report.js';

/** The files of a public collection, each with its published optimum as it was printed. */
export function collection(folder: string, extension: string) {
  const lines = readFileSync(dataPath('public', folder, 'optima.tsv'), 'utf8')
    .trim()
    .split(/\r?\n/)
    .slice(1);
  return lines.map((line) => {
    const cells = line.split('\t');
    return {
      name: cells[0],
      published: cells.at(-1)!,
      path: dataPath('public', folder, cells[0] + extension),
    };
  });
}

/** Whether a result is SDPLIB's: to 5e-6, or to the digits published, or with its kind of infeasibility. */
export function matchesSdplib(
  { status, objective }: { status: string; objective: number },
  published: string,
): boolean {
  if (published.endsWith('infeasible')) return status === published.replace(' ', '-');
  const [, decimals, exponent] = /\.(\d+)e(.+)/.exec(published)!;
  const lastDigit = 10 ** (Number(exponent) - decimals.length);
  const tolerance = Math.max(5e-6 * Math.abs(Number(published)), lastDigit / 2);
  return status.endsWith('optimal') && Math.abs(objective - Number(published)) <= tolerance;
}
