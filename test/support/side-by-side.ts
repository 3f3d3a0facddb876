// This build and the released main on the same problems, in turn, in one process.
import { mean, timed } from '../bench/report.js';
import { releasedLibrary } from './released.js';

const libraries = { now: await import('irs-urllc'), released: await releasedLibrary() };

// The first solves of a process wait for the compiler; the latency benchmark reports that.
for (let seed = 0; seed < 60; seed++) {
  const scenario = { seed, users: 2 + (seed % 3), subcarriers: 4, phaseBits: seed % 10 ? undefined : 2 };
  for (const { paperScenario, solveIrsUrllc } of Object.values(libraries))
    solveIrsUrllc(paperScenario(scenario));
}

/** Each side's bits at each seed, NaN where it found no feasible point, and its mean time. */
export function sideBySide(problem, seeds: number[]) {
  const text = libraries.now.serializeProblem(problem);
  const sides = [libraries.now, libraries.released].map((library) => ({
    library,
    own: library.parseProblem(text),
  }));
  const runs = seeds.map((seed) =>
    sides.map(({ library, own }) => timed(() => library.solveIrsUrllc(own, { seed }))),
  );
  const [now, released] = [0, 1].map((side) => ({
    bits: runs.map((run) => (run[side].result.status === 'feasible' ? run[side].result.objectiveBits : NaN)),
    ms: mean(runs.map((run) => run[side].ms)),
  }));
  return { now, released };
}

export const found = (values: number[]) => values.filter((value) => !Number.isNaN(value));
export const missed = (values: number[]) => values.length - found(values).length;
