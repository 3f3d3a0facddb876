// Makes the paper's figures with the built command, and the manual's own, and checks their trends. With --manual it uses
// more trials and both methods, and copies the charts to docs/figures.
import assert from 'node:assert/strict';
import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, Workplace } from '../cli/command.js';
import { tradeChart, tradeCurves } from '../support/trade-chart.js';

const forManual = process.argv.includes('--manual');
const MANUAL_TRIALS = 10;
const place = new Workplace();

function keepChart(chart: string, name: string): void {
  // A renderer that is not ours must accept the file.
  place.execute('rsvg-convert', [chart, '--output', `${name}.png`]);
  if (forManual) copyFileSync(place.path(chart), join(ROOT, 'docs/figures', `${name}.svg`));
}

function checkSweep(figure: string, xs: number[]): void {
  console.log(
    place.command(
      `reproduce ${figure} --out ${figure} ${forManual ? `--both-methods --trials ${MANUAL_TRIALS}` : '--trials 8'}`,
    ),
  );
  const rows = place.csv(`${figure}/summary.csv`);
  assert.deepEqual([...new Set(rows.map(({ x }) => Number(x)))], xs);
  assert(
    place.csv(`${figure}/trials.csv`).every(({ status }) => status !== 'failed'),
    'a trial failed',
  );
  const [shannon, proposed, random, without] = ['shannon', 'proposed', 'random-phases', 'no-irs'].map(
    (scheme) => rows.filter((row) => row.scheme === scheme).map(({ meanBits }) => Number(meanBits)),
  );
  xs.forEach((x, i) => {
    const ordered = shannon[i] >= proposed[i] && proposed[i] >= random[i] && random[i] >= without[i];
    assert(ordered, `${figure}: the schemes are out of order at ${x}`);
    assert(i === 0 || proposed[i] > proposed[i - 1], `${figure}: proposed does not rise at ${x}`);
  });
  keepChart(`${figure}/chart.svg`, figure);
}

function checkConvergence(): void {
  console.log(place.command('reproduce convergence --out convergence'));
  const rows = place.csv('convergence/convergence.csv');
  const [first, last] = [rows[0], rows[rows.length - 1]];
  assert(Number(last.objectiveBits) > Number(first.objectiveBits), 'the objective did not rise');
  assert(last.r !== '' && Number(last.rankResidual) <= 1e-5, 'V did not reach rank one');
  assert(Number(first.slack) > Number(rows[1].slack) && Number(rows[1].slack) > 0, 'the slack did not fall');
  assert(last.slack !== '' && Number(last.slack) <= 1e-6, 'the slack did not vanish');
  keepChart('convergence/convergence.svg', 'convergence');
}

async function checkTrade(): Promise<void> {
  const curves = tradeCurves(forManual ? 50 : 4);
  const [sum, fair, even] = ['sum-bits', 'proportional-fair', 'max-min'].map((type) => curves[type]);
  sum.forEach((_, i) => {
    assert(sum[i].bits > fair[i].bits && fair[i].bits > even[i].bits, 'fairness did not cost bits');
    assert(sum[i].weakest < fair[i].weakest && fair[i].weakest < even[i].weakest, 'the weakest did not gain');
  });
  assert(
    curves['min-power'][0].powerW < curves['energy-efficiency'][0].powerW,
    'the least power is not the least',
  );
  writeFileSync(place.path('objectives.svg'), await tradeChart(curves));
  keepChart('objectives.svg', 'objectives');
}

try {
  await checkTrade();
  checkSweep('power', [25, 30, 35, 40, 45, 50]);
  checkSweep('elements', [10, 20, 30, 40, 50, 60]);
  place.command('solve --plot solution.svg');
  keepChart('solution.svg', 'solution');
  checkConvergence();
} finally {
  place.remove();
}
