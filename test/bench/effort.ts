// Fresh problems, on which nothing was tuned: what each effort reaches, against the best of every run and a long one.
import { geometricMean, mean, printTable, target, timed } from './report.js';

const { paperScenario, perAntennaPower, solveIrsUrllc } = await import('irs-urllc');
const EFFORTS = [0.25, 1, 4];
const LONG_EFFORT = 25;
const DRAWS = 6;
const FAMILIES = {
  "the paper's scenario": {},
  '30 dBm': { maxPowerDbm: 30 },
  coherent: { combining: 'coherent', subcarriers: 16 },
  'M = 120': { elements: 120, subcarriers: 8 },
  'short frames': { symbolsPerFrame: 10, minBits: 50, subcarriers: 8 },
  'five users, 500 bits': { users: 5, minBits: 500, subcarriers: 16, antennas: 2 },
  'three stations, direct links': { stations: 3, users: 3, subcarriers: 8, directGainDb: -25 },
  'two surfaces': { surfaces: [{ positionM: [50, 0] }, { positionM: [25, 30] }], subcarriers: 12 },
  'per-antenna caps': { constraints: [perAntennaPower({ maxPowerW: [3, 6, 9, 12] })], subcarriers: 12 },
  '2-bit phases': { phaseBits: 2, elements: 32, subcarriers: 8 },
};

const results = Object.entries(FAMILIES).map(([family, options], index) => {
  const draws = Array.from({ length: DRAWS }, (_, draw) => {
    const problem = paperScenario({ ...options, seed: 900_000 + 100 * index + draw });
    const runs = [LONG_EFFORT, ...EFFORTS].map((effort, seed) =>
      timed(() => solveIrsUrllc(problem, { effort, seed })),
    );
    const bits = runs.map(({ result }) => (result.status === 'feasible' ? result.objectiveBits : 0));
    return runs.map(({ ms }, run) => ({ ms, share: bits[run] / Math.max(...bits) })).slice(1);
  });
  return { family, draws };
});

const cells = (draws) =>
  Object.fromEntries(
    EFFORTS.map((effort, run) => {
      const shares = draws.map((draw) => 100 * draw[run].share);
      const ms = geometricMean(draws.map((draw) => draw[run].ms));
      return [
        `effort ${effort}`,
        `${mean(shares).toFixed(2)}% (${Math.min(...shares).toFixed(1)}%), ${ms.toFixed(0)} ms`,
      ];
    }),
  );
const all = results.flatMap(({ draws }) => draws);
printTable(`Mean (worst) share of a search at effort ${LONG_EFFORT}, and time`, [
  ...results.map(({ family, draws }) => ({ family, ...cells(draws) })),
  { family: 'all', ...cells(all) },
]);
target(
  'mean share at the default effort',
  mean(all.map((draw) => draw[EFFORTS.indexOf(1)].share)),
  '>=',
  0.995,
);
