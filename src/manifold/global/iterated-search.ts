import type { Candidate, Start, Steps } from '../local/descent.js';
import type { DescentSettings } from '../local/settings.js';
import type { Searcher } from './searcher.js';

const SETTLING_ROUNDS = 4;
/** The share of perturbations that turn the surface toward another link. The rest reassign subcarriers at random. */
const TURNING_SHARE = 0.6;
const MAX_NOISE = 0.15;

export const better = (a: Candidate, b: Candidate): Candidate => (b.score > a.score ? b : a);

/** Descends, and reassigns subcarriers, until neither gains. */
export function* settle(searcher: Searcher, settings: DescentSettings, start: Start): Steps<Candidate> {
  let settled = start.converged ? (start as Candidate) : yield* searcher.descend(start, settings);
  for (let round = 0; round < SETTLING_ROUNDS; round++) {
    const next = yield* searcher.reassign(settled, { ...settings, toBeat: settled.score });
    if (!searcher.gains(next, settled)) return better(settled, next);
    settled = next;
  }
  return settled;
}

/** Iterated local search: for `steps` steps, takes whatever `perturb` finds that is better. */
export function* iteratedLocalSearch(
  searcher: Searcher,
  settings: DescentSettings,
  from: Candidate,
  steps: number,
  perturb = (current: Candidate): Steps<Candidate> => perturbFreely(searcher, settings, current),
): Steps<Candidate> {
  let current = from;
  for (const end = searcher.work + steps; searcher.work < end;) {
    const next = yield* perturb(current);
    if (!searcher.gains(next, current)) continue;
    current = better(current, yield* settle(searcher, settings, next));
    yield true;
  }
  return current;
}

function* perturbFreely(searcher: Searcher, settings: DescentSettings, current: Candidate): Steps<Candidate> {
  const { random, starts } = searcher;
  const toBeat = { ...settings, toBeat: current.score };
  if (!settings.movesSurface || random.uniform() >= TURNING_SHARE) {
    return yield* searcher.reassign(current, toBeat, MAX_NOISE * random.uniform());
  }
  const turned = { point: starts.turnTowardLink(current.point), multipliers: current.multipliers };
  return yield* searcher.reassign(yield* searcher.descend(turned, { ...settings, steps: 4 }), toBeat);
}
