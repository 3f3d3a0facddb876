import { type Descent, FULL_DESCENT, type Seed, type Steps } from './descent.js';
import type { Candidate } from './local-search.js';

const SETTLING_ROUNDS = 4;
/** The share of kicks that turn the surface toward another link. The rest hand subcarriers over at random. */
const DEFLECTING_SHARE = 0.6;
const MAX_HEAT = 0.15;
const POLISH_ATTEMPTS = 10;

export const better = (a: Candidate, b: Candidate): Candidate => (b.score > a.score ? b : a);

/** Descends, and hands subcarriers over, until neither gains. */
export function* settle(descent: Descent, seed: Seed): Steps<Candidate> {
  let settled = seed.converged ? (seed as Candidate) : yield* descent.from(seed, { steps: FULL_DESCENT });
  for (let round = 0; round < SETTLING_ROUNDS; round++) {
    const next = yield* descent.from(settled, { steps: FULL_DESCENT, heat: 0, toBeat: settled.score });
    if (!descent.gains(next, settled)) return better(settled, next);
    settled = next;
  }
  return settled;
}

/** Iterated local search: for `steps` steps, takes whatever `kick` finds that is better. */
export function* wander(
  descent: Descent,
  from: Candidate,
  steps: number,
  kick: (current: Candidate) => Steps<Candidate> = (current) => freeKick(descent, current),
): Steps<Candidate> {
  let current = from;
  for (const end = descent.steps + steps; descent.steps < end;) {
    const next = yield* kick(current);
    if (!descent.gains(next, current)) continue;
    current = better(current, yield* settle(descent, next));
    yield true;
  }
  return current;
}

function* freeKick(descent: Descent, current: Candidate): Steps<Candidate> {
  const { random, merit, starts } = descent;
  const leg = { steps: FULL_DESCENT, toBeat: current.score };
  if (!merit.movesSurface || random.uniform() >= DEFLECTING_SHARE) {
    return yield* descent.from(current, { ...leg, heat: MAX_HEAT * random.uniform() });
  }
  const deflected = { point: starts.deflect(current.point), multipliers: current.multipliers };
  return yield* descent.from(yield* descent.from(deflected, { steps: 4 }), { ...leg, heat: 0 });
}

/** Converges on a seed's optimum, then stiffens the penalties until it is feasible. Returns whether it is. */
export function* polish(descent: Descent, seed: Seed, tolerance: number): Steps<boolean> {
  const { penalties, customs } = descent.merit;
  // A merit within the tolerance leaves the shortfalls within about its square root.
  penalties.margin = 0.1 * Math.sqrt(tolerance);
  let current = yield* descent.from(seed, { steps: 2 * FULL_DESCENT, tolerance });
  let violation = descent.incumbent.presentViolation();
  for (let attempt = 0; attempt < POLISH_ATTEMPTS && violation > 0; attempt++) {
    if (attempt > 2 && penalties.violation(0) > 0.01) break;
    // Bounds that leave no room between them can be met only by aiming right at them.
    if (attempt > 2) penalties.margin /= 10;
    penalties.stiffening *= 5;
    customs.tighten();
    current = yield* descent.from(current, { steps: FULL_DESCENT / 2, tolerance, untilFeasible: true });
    violation = descent.incumbent.presentViolation();
  }
  penalties.stiffening = 1;
  yield true;
  return violation === 0;
}
