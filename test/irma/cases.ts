// Algorithm 1 on the reference cases, judged by the reference checker.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { serializeSolution, type Solution, solveIrsUrllc } from '../../src/index.js';
import { dataPath, mean, printTable, target, timed } from '../bench/report.js';
import { PYTHON, referenceCases } from '../support/cases.js';

const caseNamed = (wanted: string) => referenceCases().find(({ name }) => name === wanted)!;

function passesReference(path: string, solution: Solution): boolean {
  const folder = mkdtempSync(join(tmpdir(), 'irma-'));
  try {
    const file = join(folder, 'solution.json');
    writeFileSync(file, serializeSolution(solution));
    const { status, error } = spawnSync(PYTHON, ['-B', dataPath('reference', 'check.py'), path, file]);
    if (error) throw error;
    return status === 0;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function runCase(name: string) {
  const { problem, path, best } = caseNamed(name);
  const irma = timed(() => solveIrsUrllc(problem, { method: 'irma' }));
  const peakMb = process.resourceUsage().maxRSS / 1024;
  const manifold = timed(() => solveIrsUrllc(problem));
  const solution = irma.result;
  return {
    name,
    feasible: solution.status === 'feasible' && passesReference(path, solution),
    stopReason: solution.stopReason,
    iterations: solution.history.length,
    rankResidual: solution.history.at(-1)!.rankResidual!,
    beamRankResidual: solution.history.at(-1)!.beamRankResidual!,
    share: solution.objectiveBits / best.objectiveBits,
    localGain: solveIrsUrllc(problem, { start: solution }).objectiveBits / solution.objectiveBits - 1,
    seconds: irma.ms / 1000,
    peakMb,
    manifoldShare: manifold.result.objectiveBits / best.objectiveBits,
    manifoldSeconds: manifold.ms / 1000,
  };
}

export function reportCases(runs: ReturnType<typeof runCase>[]): void {
  const percent = (share: number) => `${(100 * share).toFixed(2)}%`;
  printTable(
    'Algorithm 1 from a random start, beside the default method; shares are of the best known',
    runs.map((run) => ({
      case: run.name,
      end: run.feasible ? run.stopReason : 'NOT FEASIBLE',
      iterations: run.iterations,
      'V residual': run.rankResidual.toExponential(0),
      'W residual': run.beamRankResidual.toExponential(0),
      'local search gains': percent(run.localGain),
      irma: percent(run.share),
      'irma, s': run.seconds.toFixed(1),
      manifold: percent(run.manifoldShare),
      'manifold, s': run.manifoldSeconds.toFixed(3),
    })),
  );
  target('cases that are not feasible', runs.filter((run) => !run.feasible).length, '<=', 0);
  target('largest final rank residual', Math.max(...runs.map((run) => run.rankResidual)), '<=', 1e-5);
  target('mean share of the best known', mean(runs.map((run) => run.share)), '>=', 0.9);
  target('most that a local search gains', Math.max(...runs.map((run) => run.localGain)), '<=', 0.01);
}
