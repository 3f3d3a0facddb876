// The share of a solve that is spent in the kernels, and the speed of the largest beside that of a matrix product.
import { Session } from 'node:inspector/promises';
import { paperScenario, solveIrsUrllc } from 'irs-urllc';
import { algebraPool } from '../../src/linalg/pool.js';
import { searcherFor } from '../support/searcher.js';
import { gflops, product } from './flops.js';
import { percent, printTable } from './report.js';
import { LARGE, ONE_LINK, ONE_SUBCARRIER } from './sizes.js';

const PROFILED_MS = 3000;
const session = new Session();
session.connect();
await session.post('Profiler.enable');

/** The shares of the profiler's samples that fall in WebAssembly and in the garbage collector. */
async function profile(problem) {
  const solveAWhile = () => {
    for (let seed = 1, end = performance.now() + PROFILED_MS; performance.now() < end; seed++)
      solveIrsUrllc(problem, { seed });
  };
  solveAWhile();
  await session.post('Profiler.start');
  solveAWhile();
  const { nodes } = (await session.post('Profiler.stop')).profile;
  const hits = (counts) => nodes.reduce((sum, node) => sum + (counts(node.callFrame) ? node.hitCount : 0), 0);
  const all = hits(({ url }) => url !== 'node:inspector');
  return {
    'in kernels': percent(hits(({ url }) => url.startsWith('wasm:')) / all, 0),
    'collecting garbage': percent(
      hits(({ functionName }) => functionName === '(garbage collector)') / all,
      0,
    ),
  };
}

/** The kernel that finds the effective channels. Rounded channels have it work in single precision. */
function cascadeGflops(problem, precision): string {
  const { workspace, model, searcher, settings } = searcherFor(problem);
  searcher.useChannels(precision);
  searcher.descent.begin(searcher.starts.next(), settings);
  // It does nothing at the coefficients that it last saw, so two points take turns.
  const turns = [searcher.descent.position, model.network.points.allocate()];
  const { stations: Q, users: K, antennas: N, subcarriers: L, elements: M } = problem.dimensions;
  const speed = gflops(2 * L * M * K * (8 * Q * N + 6), () => turns.forEach((at) => model.setSurface(at)));
  workspace.release();
  return speed.toFixed(1);
}

const algebra = algebraPool.acquire('simd');
const rows = [];
for (const [name, scenario] of Object.entries({
  "The paper's scenario": {},
  ...LARGE,
  ...ONE_LINK,
  ...ONE_SUBCARRIER,
})) {
  const problem = paperScenario(scenario);
  rows.push({
    problem: name,
    ...(await profile(problem)),
    double: cascadeGflops(problem, 'exact'),
    single: cascadeGflops(problem, 'rounded'),
    'matrix product': product(41, true)(algebra).toFixed(1),
  });
}
printTable('Where a solve spends its time, and GFLOP/s', rows);
