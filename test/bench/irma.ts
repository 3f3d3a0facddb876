// Algorithm 1: its quality and time on the reference cases, and how an iteration's cost grows.
// Each measurement runs in a process of its own, so that the peak memory is that measurement's.
import { execFileSync } from 'node:child_process';
import { type ScenarioOptions, paperScenario, solveIrsUrllc } from '../../src/index.js';
import { reportCases, runCase } from '../irma/cases.js';
import { referenceCases } from '../support/cases.js';
import { median, printTable, target } from './report.js';

const megabytes = () => process.resourceUsage().maxRSS / 1024;

function runIterations(scenario: ScenarioOptions & { iterations: number }) {
  const { iterations, ...options } = scenario;
  // A small solve comes first, so that compiling the code is not counted.
  solveIrsUrllc(paperScenario({ subcarriers: 2, antennas: 2, elements: 3, minBits: 0 }), {
    method: 'irma',
    maxIterations: 5,
  });
  const before = megabytes();
  const ends: number[] = [];
  const onIteration = () => ends.push(performance.now());
  solveIrsUrllc(paperScenario(options), { method: 'irma', maxIterations: iterations, onIteration });
  return { ms: median(ends.slice(1).map((end, i) => end - ends[i])), addedMb: megabytes() - before };
}

const JOBS = { runCase, runIterations };

function apart<Name extends keyof typeof JOBS>(
  job: Name,
  input: Parameters<(typeof JOBS)[Name]>[0],
): ReturnType<(typeof JOBS)[Name]> {
  const args = [...process.execArgv, process.argv[1], '--job', job, JSON.stringify(input)];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' }));
}

if (process.argv[2] === '--job') {
  console.log(JSON.stringify(JOBS[process.argv[3]](JSON.parse(process.argv[4]))));
} else {
  const sizes = [
    { subcarriers: 8, elements: 20, iterations: 8 },
    { subcarriers: 32, elements: 20, iterations: 8 },
    { subcarriers: 80, elements: 20, iterations: 8 },
    { subcarriers: 32, elements: 40, iterations: 3 },
  ].map((size) => ({ ...size, ...apart('runIterations', size) }));
  printTable(
    'One iteration at Q = 2, K = 2, N = 4',
    sizes.map(({ subcarriers, elements, ms, addedMb }) => ({
      L: subcarriers,
      M: elements,
      'median ms': ms.toFixed(0),
      'added MB': addedMb.toFixed(0),
    })),
  );
  target('time at L = 80 over L = 8', sizes[2].ms / sizes[0].ms, '<=', 12);
  target('memory at L = 80 over L = 8', sizes[2].addedMb / sizes[0].addedMb, '<=', 12);

  const runs = referenceCases()
    .filter(({ problem }) => problem.dimensions.elements <= 30)
    .map(({ name }) => apart('runCase', name));
  reportCases(runs);
  const paper = runs.find((run) => run.name === 'power-45dbm')!;
  target('power-45dbm, seconds', paper.seconds, '<=', 120);
  target('power-45dbm, peak MB of the process', paper.peakMb, '<=', 500);
}
