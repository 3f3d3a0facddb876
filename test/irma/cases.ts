// Algorithm 1 on the reference cases, judged by the reference checker.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as source from '../../src/index.js';
import { dataPath, mean, percent, printTable, target, timed } from '../bench/report.js';
import { PYTHON, referenceCases } from '../support/cases.js';

export const caseNamed = (wanted: string) => referenceCases().find(({ name }) => name === wanted)!;

function passesReference(path: string, solution: source.Solution): boolean {
  const folder = mkdtempSync(join(tmpdir(), 'irma-'));
  try {
    const file = join(folder, 'solution.json');
    writeFileSync(file, source.serializeSolution(solution));
    const { status, error } = spawnSync(PYTHON, ['-B', dataPath('reference', 'check.py'), path, file]);
    if (error) throw error;
    return status === 0;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function runCase(name: string, { parseProblem, solveIrsUrllc } = source) {
  const { path, best } = caseNamed(name);
  const problem = parseProblem(readFileSync(path));
  const { result: solution, ms } = timed(() => solveIrsUrllc(problem, { method: 'irma' }));
  return {
    name,
    feasible: solution.status === 'feasible' && passesReference(path, solution),
    stopReason: solution.stopReason,
    iterations: solution.history.length,
    rankResidual: solution.history.at(-1)!.rankResidual!,
    startShare:
      solveIrsUrllc(problem, { method: 'irma', maxIterations: 0 }).objectiveBits / best.objectiveBits,
    share: solution.objectiveBits / best.objectiveBits,
    localGain: solveIrsUrllc(problem, { start: solution }).objectiveBits / solution.objectiveBits - 1,
    seconds: ms / 1000,
  };
}

export function reportCases(
  runs: (ReturnType<typeof runCase> & { released?: { share: number; seconds: number } })[],
): void {
  printTable(
    'Algorithm 1; shares are of the best known',
    runs.map((run) => ({
      case: run.name,
      end: run.feasible ? run.stopReason : 'NOT FEASIBLE',
      iterations: run.iterations,
      'rank residual': run.rankResidual.toExponential(0),
      'at the start': percent(run.startShare),
      share: percent(run.share),
      seconds: run.seconds.toFixed(1),
      ...(run.released && {
        released: percent(run.released.share),
        'times as fast': (run.released.seconds / run.seconds).toFixed(1),
      }),
    })),
  );
  target('cases that are not feasible', runs.filter((run) => !run.feasible).length, '<=', 0);
  target('largest final rank residual', Math.max(...runs.map((run) => run.rankResidual)), '<=', 1e-5);
  target('mean share of the best known', mean(runs.map((run) => run.share)), '>=', 0.98);
  target('worst share', Math.min(...runs.map((run) => run.share)), '>=', 0.9);
  target('most that a local search gains', Math.max(...runs.map((run) => run.localGain)), '<=', 0.01);
}
