import type { Descent, Seed, Steps } from './descent.js';
import type { Candidate } from './local-search.js';
import { T } from './tune.js';

/** The steps that each round of a race gives its survivors. Half are dropped after each. */
const ROUNDS = [T.r0 ?? 5, T.r1 ?? 6, T.r2 ?? 12, T.r3 ?? 30];
export const FULL_DESCENT = 100;
export const wins = { heat: [0, 0, 0], deflect: [0, 0, 0] };

export function best(a: Candidate, b: Candidate): Candidate {
  return b.score > a.score ? b : a;
}

/** Races `count` seeds by successive halving, and returns the last round's runners, best first. */
export function* race(descent: Descent, count: number, nextSeed: () => Seed): Steps<Candidate[]> {
  let runners: Candidate[] = [];
  for (const [round, steps] of ROUNDS.entries()) {
    const entrants = Math.ceil(count / 2 ** round);
    const next: Candidate[] = [];
    for (let i = 0; i < entrants; i++) {
      const seed = round === 0 ? nextSeed() : runners[i];
      descent.merit.opening = seed.multipliers === undefined && i % 2 === 0;
      let runner = yield* descent.from(seed, { steps, heat: round === 0 ? undefined : 0 });
      if (descent.merit.opening) runner = descent.rescored(runner);
      next.push(runner);
    }
    runners = next.sort((a, b) => b.score - a.score);
    yield true;
  }
  return runners;
}

/** Descends, and hands subcarriers over, until neither gains. */
export function* settle(descent: Descent, seed: Seed): Steps<Candidate> {
  let settled = seed.converged ? (seed as Candidate) : yield* descent.from(seed, { steps: FULL_DESCENT });
  for (let round = 0; round < 4; round++) {
    const next = yield* descent.from(settled, { steps: FULL_DESCENT, heat: 0, toBeat: settled.score });
    if (!gains(descent, next, settled)) return best(settled, next);
    settled = next;
  }
  return settled;
}

/** Iterated local search: kicks the best candidate out of its optimum for `steps` steps, and keeps what is better. */
export function* wander(descent: Descent, from: Candidate, steps: number): Steps<Candidate> {
  const { random, merit, starts } = descent;
  let current = from;
  for (const end = descent.steps + steps; descent.steps < end;) {
    const deflects = merit.movesSurface && random.uniform() < (T.pd ?? 0.3);
    const leg = { steps: FULL_DESCENT, toBeat: current.score };
    const before = descent.steps;
    let next: Candidate;
    if (deflects) {
      const seed = { point: starts.deflect(current.point), multipliers: current.multipliers };
      next = yield* descent.from(yield* descent.from(seed, { steps: T.ds ?? 4 }), { ...leg, heat: 0 });
    } else {
      next = yield* descent.from(current, { ...leg, heat: (T.heat ?? 0.15) * random.uniform() });
    }
    const w = wins[deflects ? 'deflect' : 'heat'];
    w[0] += descent.steps - before;
    if (!gains(descent, next, current)) continue;
    next = yield* settle(descent, next);
    w[1]++;
    w[2] += Math.min(0.02, (next.score - current.score) / Math.abs(current.score));
    current = next;
    yield true;
  }
  return current;
}

/** Whether `next` is better by more than two descents to the same optimum would differ. */
export function gains({ merit }: Descent, next: Candidate, current: Candidate): boolean {
  return next.score > current.score + 2e-5 * merit.size;
}
