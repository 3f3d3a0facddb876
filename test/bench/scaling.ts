// How the default method's time and memory grow with the problem, and with the number of solves.
import { execFileSync } from 'node:child_process';
import { paperScenario } from '../../src/channel/index.js';
import { searcherFor } from '../support/searcher.js';
import { median, printTable, target, timed } from './report.js';

/** The heap's first page, which holds no data. */
const RESERVED_BYTES = 65536;

/** The time of one step of descent, and the memory that it works in. */
function iteration(subcarriers: number, elements: number) {
  // The power is set for the same SNR at every size, so that the steps are alike.
  const maxPowerDbm = 45 + 10 * Math.log10((subcarriers / 32) * (20 / elements) ** 2);
  const problem = paperScenario({ subcarriers, elements, maxPowerDbm });
  const { workspace, searcher, settings: exact } = searcherFor(problem);
  const { descent, starts } = searcher;
  const settings = { ...exact, steps: 10, tolerance: 0 };
  const repeats = Math.max(5, Math.round(2e5 / (subcarriers * elements)));
  const times = Array.from({ length: repeats }, () => {
    descent.begin(starts.next(), settings);
    const { result: steps, ms } = timed(() => [...descent.finish()]);
    return ms / steps.length;
  });
  const megabytes = (8 * workspace.heap.top - RESERVED_BYTES) / 1e6;
  workspace.release();
  return { subcarriers, elements, ms: median(times), megabytes };
}

iteration(32, 20);
const sizes = [
  iteration(32, 20),
  iteration(320, 20),
  iteration(32, 200),
  iteration(32, 2000),
  iteration(3200, 20),
];
printTable(
  'One step of descent (Q = 2, K = 2, N = 4)',
  sizes.map(({ subcarriers, elements, ms, megabytes }) => ({
    L: subcarriers,
    M: elements,
    ms: ms.toPrecision(3),
    MB: megabytes.toPrecision(3),
  })),
);
for (const [what, larger] of [
  ['subcarriers', sizes[1]],
  ['elements', sizes[2]],
] as const) {
  target(`time at ten times the ${what}`, larger.ms / sizes[0].ms, '<=', 12);
  target(`memory at ten times the ${what}`, larger.megabytes / sizes[0].megabytes, '<=', 12);
}

function inNewProcess(code: string, ...flags: string[]) {
  const script = `import { paperScenario, solveIrsUrllc } from 'irs-urllc';\n${code}`;
  return JSON.parse(
    execFileSync(process.execPath, [...flags, '--input-type=module', '-e', script], {
      encoding: 'utf8',
    }),
  );
}

const large = inNewProcess(`
  const problem = paperScenario({ stations: 4, users: 16, antennas: 8, subcarriers: 64, elements: 256 });
  console.log(JSON.stringify([1, 4].map((effort) => {
    const began = performance.now();
    const { status, objectiveBits } = solveIrsUrllc(problem, { effort });
    const seconds = ((performance.now() - began) / 1000).toFixed(1);
    return { effort, status, bits: Math.round(objectiveBits), seconds, 'peak MB': process.resourceUsage().maxRSS >> 10 };
  })));`);
printTable('Q = 4, K = 16, N = 8, L = 64, M = 256', large);
target(
  'share of those that are feasible',
  large.filter(({ status }) => status === 'feasible').length / 2,
  '>=',
  1,
);

// V8 grows its young generation by some 30 MB in the first few thousand solves, so here it starts at full size.
const memory = inNewProcess(
  `
  const rows = [];
  for (let solves = 1; solves <= 10000; solves++) {
    solveIrsUrllc(paperScenario({ seed: solves, subcarriers: 2 + (solves % 7), elements: 8 + (solves % 13) }), { effort: 0.3 });
    if (![1000, 5000, 10000].includes(solves)) continue;
    gc();
    await new Promise((resume) => setTimeout(resume, 50));
    gc();
    const { rss, heapUsed, external } = process.memoryUsage();
    const megabytes = (bytes) => (bytes / 1e6).toFixed(1);
    rows.push({ solves, resident: megabytes(rss), heap: megabytes(heapUsed), 'arrays and WebAssembly': megabytes(external) });
  }
  console.log(JSON.stringify(rows));`,
  '--expose-gc',
  '--min-semi-space-size=16',
);
printTable('Memory in MB over many solves', memory);
for (const part of ['resident', 'heap', 'arrays and WebAssembly']) {
  target(`${part} at 10,000 solves over 1,000`, memory[2][part] / memory[0][part], '<=', 1.15);
}
