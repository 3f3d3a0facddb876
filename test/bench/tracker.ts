// A tracker over 1,000 frames of moving users, beside cold solves and the released main's warm ones.
import { getHeapStatistics } from 'node:v8';
import { createTracker, paperScenario, solveIrsUrllc } from 'irs-urllc';
import { releasedLibrary } from '../support/released.js';
import { mean, median, percent, printTable, target, timed } from './report.js';

const released = await releasedLibrary();
const FRAMES = 1000;
const FRAME_S = 0.41667e-3;
const SPEEDS_MPS = [1.5, 10, 30];
/** One frame in this many is also solved cold. */
const COLD_EVERY = 5;
/** The two sides take turns after this many frames, so that both meet the same load on the machine. */
const TURN = 50;
const FIRST_SEED = Number(process.env.IRS_URLLC_FIRST_DRAW ?? 1);

const bitsOf = ({ status, objectiveBits }) => (status === 'feasible' ? objectiveBits : 0);
const quantile = (values: number[], share: number) =>
  [...values].sort((a, b) => a - b)[Math.floor(share * values.length)];
const draw = (seed: number, userSpeedMps: number, count: number) =>
  Array.from({ length: count + 1 }, (_, frame) =>
    paperScenario({ seed, userSpeedMps, timeS: frame * FRAME_S }),
  );

function follow([first, ...frames]) {
  const tracker = createTracker(first);
  const forReleased = (problem) => released.problemBuilder({ ...problem }).build();
  let start = released.solveIrsUrllc(forReleased(first));
  const [tracked, warm, allocated] = [[], [], []];
  for (let from = 0; from < frames.length; from += TURN) {
    const turn = frames.slice(from, from + TURN);
    for (const { channels } of turn) {
      const before = getHeapStatistics().used_heap_size;
      const { result, ms } = timed(() => tracker.update(channels));
      allocated.push(getHeapStatistics().used_heap_size - before);
      tracked.push({ ms, bits: bitsOf(result) });
    }
    for (const problem of turn.map(forReleased)) {
      const { result, ms } = timed(() => released.solveIrsUrllc(problem, { start }));
      warm.push({ ms, bits: bitsOf((start = result)) });
    }
  }
  tracker.dispose();
  const cold = frames.map((frame, i) => (i % COLD_EVERY === 0 ? bitsOf(solveIrsUrllc(frame)) : 0));
  const shareOf = (side) => mean(cold.flatMap((bits, i) => (bits > 0 ? side[i].bits / bits : [])));
  const [ms, warmMs] = [tracked, warm].map((side) => side.map((frame) => frame.ms));
  return { ms, warmMs, share: shareOf(tracked), warmShare: shareOf(warm), bytes: median(allocated) };
}

for (const speed of SPEEDS_MPS) follow(draw(0, speed, FRAMES / 2));
const runs = SPEEDS_MPS.map((speed) => {
  const draws = [0, 1, 2].map((i) => follow(draw(FIRST_SEED + i, speed, FRAMES)));
  const [ms, warmMs] = [draws.flatMap((one) => one.ms), draws.flatMap((one) => one.warmMs)];
  const [share, warmShare, bytes] = ['share', 'warmShare', 'bytes'].map((key) =>
    mean(draws.map((one) => one[key])),
  );
  return { speed, ms, warmMs, share, warmShare, bytes, ratio: median(warmMs) / median(ms) };
});
printTable(
  "A frame of the paper's scenario",
  runs.map(({ speed, ms, warmMs, share, warmShare, bytes, ratio }) => ({
    'm/s': speed,
    'share of cold': percent(share),
    'median ms': median(ms).toFixed(3),
    '99th percentile': quantile(ms, 0.99).toFixed(2),
    'heap kB': (bytes / 1e3).toFixed(0),
    'released: share': percent(warmShare),
    'released: median ms': median(warmMs).toFixed(3),
    'released: 99th': quantile(warmMs, 0.99).toFixed(2),
    'times as fast': ratio.toFixed(1),
  })),
);
for (const { speed, share, ratio } of runs) {
  target(`share of cold solves at ${speed} m/s`, share, '>=', 0.995);
  target(`times as fast as a released warm solve at ${speed} m/s`, ratio, '>=', 3);
}

const tracker = createTracker(paperScenario({ seed: FIRST_SEED }));
const afterJumps = Array.from({ length: 20 }, (_, i) => {
  const frames = draw(FIRST_SEED + 100 + i, 10, 10);
  const [jumped] = frames.map(({ channels }) => tracker.update(channels));
  return bitsOf(jumped) / bitsOf(solveIrsUrllc(frames[0]));
});
target('worst share of a cold solve in the frame of a jump', Math.min(...afterJumps), '>=', 0.995);
