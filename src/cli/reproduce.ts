import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../input/error.js';
import { convergenceChart } from '../plot/convergence-chart.js';
import { csvLines } from '../study/csv.js';
import { paperStudy } from '../study/paper-studies.js';
import { onDisk } from '../study/runner/disk.js';
import { readManifest } from '../study/runner/manifest.js';
import { checkOutputs, writeOutput } from './outputs.js';
import { drawScenario } from './scenario.js';
import { solverOptionsOf, type StudyFlags } from './shared-flags.js';
import { type Interruption, interruptibly } from './signals.js';
import { solveWithProgress } from './solve.js';
import { studyCommand } from './study.js';
import { note, print } from './terminal.js';

/** The paper's first figure has two antennas at each station. The floors are high enough for a random start to miss them. */
const CONVERGENCE_SCENARIO = { antennas: 2, minBits: 3000 };
const BOTH_METHODS = [
  'proposed',
  { name: 'Algorithm 1', solver: { method: 'irma' } },
  'shannon',
  'random-phases',
  'no-irs',
] as const;

async function reproduceConvergence(flags: StudyFlags, interruption: Interruption): Promise<void> {
  const { out, seed, shard, trials, quiet } = flags;
  if (shard)
    throw new InputError('invalid-value', '--shard', 'convergence is a single solve, which cannot be split');
  if (readManifest(out))
    throw new InputError('file-access', out, 'holds a different study; choose another folder');
  if (trials !== undefined)
    note('Convergence is shown for one draw, so --trials has no effect; --seed picks the draw.');
  const problem = drawScenario({ seed, ...CONVERGENCE_SCENARIO });
  const [csv, chart] = ['convergence.csv', 'convergence.svg'].map((name) => join(out, name));
  onDisk(out, 'written', () => mkdirSync(out, { recursive: true }));
  checkOutputs(csv, chart);

  const given = { method: 'irma' as const, ...solverOptionsOf(flags), seed };
  const options = given.method === 'irma' ? { startDraws: 1, ...given } : given;
  const { solution, table } = await solveWithProgress(problem, options, interruption, { quiet });
  if (solution.interrupted && solution.history.length === 0) {
    print(table);
    return note('No iteration had ended, so nothing was written.');
  }
  const rows = solution.history.map((record, index) => ({ iteration: index + 1, ...record }));
  writeOutput(
    csv,
    [...csvLines(['iteration', 'objectiveBits', 'r', 'slack', 'rankResidual'], rows)].join(''),
  );
  writeOutput(chart, await convergenceChart(solution.history, { style: flags.style }));
  print(table);
  note(`Wrote convergence.csv, convergence.svg in ${out}`);
}

export function reproduceCommand(
  figure: 'convergence' | 'power' | 'elements',
  flags: StudyFlags & { readonly bothMethods?: boolean },
): Promise<void> {
  if (flags.bothMethods && (figure === 'convergence' || flags.method))
    throw new InputError(
      'invalid-value',
      '--both-methods',
      'is for the figures power and elements, without --method; leave one out',
    );
  if (figure !== 'convergence')
    return studyCommand(
      { ...paperStudy(figure), ...(flags.bothMethods && { schemes: BOTH_METHODS }) },
      flags,
    );
  return interruptibly((interruption) => reproduceConvergence(flags, interruption));
}
