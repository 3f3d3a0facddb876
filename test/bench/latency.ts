// A first call in a new process, a cold solve, and a warm one after the channels have changed by 1%.
import { execFileSync } from 'node:child_process';
import { drifted } from '../support/problems.js';
import { mean, median, printTable, target, timed } from './report.js';

const { paperScenario, problemBuilder, solveIrsUrllc } = await import('irs-urllc');
const FRAME_MS = 0.41667;

const FIRST_CALL = `
  const began = performance.now();
  const { paperScenario, solveIrsUrllc } = await import('irs-urllc');
  const loaded = performance.now();
  solveIrsUrllc(paperScenario());
  console.log(JSON.stringify([loaded - began, performance.now() - loaded]));`;
const firsts = Array.from({ length: 9 }, () =>
  JSON.parse(execFileSync(process.execPath, ['--input-type=module', '-e', FIRST_CALL], { encoding: 'utf8' })),
);

const frames = Array.from({ length: 120 }, (_, seed) => {
  const last = paperScenario({ seed });
  const start = solveIrsUrllc(last);
  const problem = problemBuilder(drifted(last, 0.01, seed)).build();
  const cold = timed(() => solveIrsUrllc(problem));
  const warm = timed(() => solveIrsUrllc(problem, { start }));
  const share = warm.result.status === 'feasible' ? warm.result.objectiveBits / cold.result.objectiveBits : 0;
  return { coldMs: cold.ms, warmMs: warm.ms, share };
}).slice(20);
const plainMs = median(
  [1, 2, 3, 4, 5].map((seed) => timed(() => solveIrsUrllc(paperScenario({ seed }), { backend: 'plain' })).ms),
);

const [coldMs, warmMs] = [
  median(frames.map((frame) => frame.coldMs)),
  median(frames.map((frame) => frame.warmMs)),
];
const rows = {
  'import, in a new process': median(firsts.map(([load]) => load)),
  'first draw and solve there': median(firsts.map(([, solve]) => solve)),
  'cold solve': coldMs,
  'cold solve without WebAssembly': plainMs,
  'warm solve': warmMs,
};
printTable(
  "The paper's scenario, medians",
  Object.entries(rows).map(([what, ms]) => ({
    what,
    ms: ms.toPrecision(3),
    frames: (ms / FRAME_MS).toPrecision(3),
  })),
);
const total = (key: 'coldMs' | 'warmMs') => mean(frames.map((frame) => frame[key]));
target('times as fast warm as cold, in total', total('coldMs') / total('warmMs'), '>=', 10);
target('worst share of the cold value', Math.min(...frames.map((frame) => frame.share)), '>=', 0.995);
