// Raises the power in steps of 5 dB until a stream's SINR passes 100 dB. The bits should rise, and be locally optimal.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PYTHON } from '../support/cases.js';
import { drawProblem, drawTraits } from '../support/drawn-problems.js';
import { scratch } from '../support/installed.js';
import { dataPath, percent, printTable, target } from './report.js';

const lib = await import('irs-urllc');
const DRAWS = 10;
/** SciPy goes on from every fourth answer. */
const POLISHED = 4;

const problems = [
  ["the paper's scenario", lib.paperScenario({ subcarriers: 8, maxPowerDbm: 40 })],
  [
    '1,024 elements, four users',
    lib.paperScenario({ elements: 1024, users: 4, subcarriers: 2, maxPowerDbm: 20 }),
  ],
];
for (let seed = 800_000; problems.length < 2 + DRAWS; seed++) {
  // The peer knows the paper's problem only.
  const traits = {
    ...drawTraits(seed, 2e4),
    snrDb: 10,
    phaseBits: undefined,
    masks: 'none',
    rateModel: 'finite-blocklength',
  };
  const { Q, K, N, L, M } = traits;
  const problem = lib.parseProblem(lib.serializeProblem(drawProblem(seed, traits)));
  if (K > 1 && M > 0) problems.push([`Q = ${Q}, K = ${K}, N = ${N}, L = ${L}, M = ${M}`, problem]);
}

function scipyGain(problem, solution): number {
  const files = ['problem', 'solution'].map((name) => join(scratch, `${name}.json`));
  writeFileSync(files[0], lib.serializeProblem(problem));
  writeFileSync(files[1], lib.serializeSolution(solution));
  const args = ['-B', 'test/support/scipy-gain.py', dataPath('reference'), ...files];
  return Number(execFileSync(PYTHON, args, { encoding: 'utf8' }));
}

const results = problems.map(([name, first]) => {
  const ratios: number[] = [];
  const gains: number[] = [];
  for (let step = 0, before = 0, peak = 0; peak < 1e10; step++) {
    const budgets = first.maxPowerW.map((budget) => budget * 10 ** (step / 2));
    const problem = lib.problemBuilder(first).maxPowerW(budgets).build();
    const solution = lib.solveIrsUrllc(problem);
    if (solution.status !== 'feasible') throw new Error(`${name} is ${solution.status} at step ${step}`);
    if (step > 0) ratios.push(solution.objectiveBits / before);
    if (step % POLISHED === 1) gains.push(scipyGain(problem, solution));
    before = solution.objectiveBits;
    peak = Math.max(...lib.evaluate(problem, solution).sinr.flat());
  }
  return { name, steps: ratios.length, least: Math.min(...ratios), gain: Math.max(...gains) };
});
printTable(
  'Steps of 5 dB, to an SINR of 100 dB',
  results.map(({ name, steps, least, gain }) => ({
    problem: name,
    steps,
    'least change in bits': percent(least - 1),
    'most that SciPy gains': percent(gain, 3),
  })),
);
target(
  'least ratio of bits from one step to the next',
  Math.min(...results.map(({ least }) => least)),
  '>=',
  0.99,
);
target('most that SciPy gains', Math.max(...results.map(({ gain }) => gain)), '<=', 1e-3);
