// Algorithm 1: its quality and time on the reference cases beside the released main, and how an iteration's cost grows.
// Each measurement runs in a process of its own, so that the peak memory is that measurement's.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { caseNamed, reportCases, runCase } from '../irma/cases.js';
import { referenceCases } from '../support/cases.js';
import { releasedLibrary } from '../support/released.js';
import { geometricMean, median, printTable, target, timed } from './report.js';

const library = await import('irs-urllc');

function runIterations({ maxIterations = 500, ...scenario }) {
  const ends: number[] = [];
  const onIteration = () => ends.push(performance.now());
  const problem = library.paperScenario(scenario);
  const { stopReason, objectiveBits } = library.solveIrsUrllc(problem, {
    method: 'irma',
    maxIterations,
    onIteration,
  });
  return {
    ms: median(ends.slice(1).map((end, i) => end - ends[i])),
    peakMb: process.resourceUsage().maxRSS / 1024,
    end: stopReason === 'converged' ? `converged in ${ends.length}` : '',
    share: objectiveBits / library.solveIrsUrllc(problem).objectiveBits,
  };
}

/** A process compiles its code during its first solve, which would outweigh the solve of a small case. */
function warmedUp(build) {
  build.solveIrsUrllc(build.paperScenario({ antennas: 2, subcarriers: 8, elements: 8, seed: 99 }), {
    method: 'irma',
  });
  return build;
}

async function runReleased(name: string) {
  const { parseProblem, solveIrsUrllc } = warmedUp(await releasedLibrary());
  const { path, best } = caseNamed(name);
  const { result, ms } = timed(() => solveIrsUrllc(parseProblem(readFileSync(path)), { method: 'irma' }));
  return {
    seconds: ms / 1000,
    iterations: result.history.length,
    share: result.objectiveBits / best.objectiveBits,
  };
}

const JOBS = { runCase: (name: string) => runCase(name, warmedUp(library)), runIterations, runReleased };

function apart(job: keyof typeof JOBS, input: unknown) {
  const args = [...process.execArgv, process.argv[1], '--job', job, JSON.stringify(input)];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' }));
}

if (process.argv[2] === '--job') {
  console.log(JSON.stringify(await JOBS[process.argv[3]](JSON.parse(process.argv[4]))));
} else {
  const sizes = [
    { antennas: 4, subcarriers: 8, elements: 20, maxIterations: 4 },
    { antennas: 4, subcarriers: 80, elements: 20, maxIterations: 4 },
    { antennas: 2, subcarriers: 16, elements: 30, maxPowerDbm: 40 },
    { antennas: 2, subcarriers: 16, elements: 100, maxPowerDbm: 40 },
  ].map((size) => ({ ...size, ...apart('runIterations', size) }));
  printTable(
    'One iteration at Q = 2 and K = 2',
    sizes.map(({ antennas, subcarriers, elements, ms, peakMb, end }) => ({
      N: antennas,
      L: subcarriers,
      M: elements,
      'median ms': ms.toFixed(0),
      'peak MB': peakMb.toFixed(0),
      end,
    })),
  );
  const [few, many, small, large] = sizes;
  target('time at L = 80 over L = 8', many.ms / few.ms, '<=', 12);
  target('time at M = 100 over M = 30', large.ms / small.ms, '<=', 30);
  target('peak MB at M = 100', large.peakMb, '<=', 1500);
  target(
    "share of the default method's bits at M = 100, once converged",
    large.end ? large.share : 0,
    '>=',
    0.98,
  );

  await releasedLibrary();
  const runs = referenceCases()
    .filter(({ problem }) => problem.dimensions.elements <= 30)
    .map(({ name }) => ({ ...apart('runCase', name), released: apart('runReleased', name) }));
  reportCases(runs);
  const speedUp = (of) => geometricMean(runs.map((run) => of(run.released) / of(run)));
  console.log(
    `An iteration is ${speedUp(({ seconds, iterations }) => seconds / iterations).toFixed(2)} times as fast as the released main's.`,
  );
  target(
    'times as fast as the released main',
    speedUp(({ seconds }) => seconds),
    '>=',
    5,
  );
}
