// Descent and subcarrier assignment in turn, until neither gains.
import type { Candidate, Start, Steps } from '../local/descent.js';
import type { DescentSettings } from '../local/settings.js';
import type { Schedule } from './assignment/annealing.js';
import { descendInStages } from './continuation.js';
import { crossDip } from './dip.js';
import type { Searcher } from './searcher.js';
import { isLarge } from './work-limit.js';

const ROUNDS = 4;
const ANNEALING = { usual: { sweeps: 10, temperature: 0.5 }, large: { sweeps: 1.5, temperature: 0.15 } };
/** The steps that find prices for the first annealing, and that judge each one. */
const STEPS = { first: 10, later: 15 };

const annealingOf = (searcher: Searcher): Schedule => ANNEALING[isLarge(searcher) ? 'large' : 'usual'];

export const better = (a: Candidate, b: Candidate): Candidate => (b.score > a.score ? b : a);
export const byScore = (a: Candidate, b: Candidate): number => b.score - a.score;

export function* settleGreedily(
  searcher: Searcher,
  settings: DescentSettings,
  start: Start,
): Steps<Candidate> {
  let settled = start.converged ? (start as Candidate) : yield* searcher.descend(start, settings);
  settled = yield* crossDip(searcher, settings, settled);
  for (let round = 0; round < ROUNDS; round++) {
    const next = yield* searcher.reassign(settled, { ...settings, toBeat: settled.score });
    if (!searcher.gains(next, settled)) return better(settled, next);
    settled = next;
  }
  return settled;
}

/** It gives up once it is not on course for the score `toBeat`. */
export function* settleByAnnealing(
  searcher: Searcher,
  settings: DescentSettings,
  start: Start,
  toBeat: number,
): Steps<Candidate> {
  let current = start.converged
    ? (start as Candidate)
    : yield* searcher.descend(start, { ...settings, steps: STEPS.first });
  for (let round = 0; round < ROUNDS; round++) {
    const annealed = yield* searcher.anneal(current, settings, annealingOf(searcher));
    if (!annealed) break;
    const next = yield* descendInStages(searcher, { ...settings, steps: STEPS.later }, annealed);
    if (!searcher.gains(next, current)) break;
    const gain = next.score - current.score;
    current = next;
    if (current.score + 3 * gain < toBeat) break;
  }
  if (!current.converged) current = yield* searcher.descend(current, { ...settings, toBeat });
  return current.converged ? yield* crossDip(searcher, settings, current) : current;
}

/** Gives subcarriers to the users whose floors a start has passed over. */
export function* serveFloors(searcher: Searcher, settings: DescentSettings, { point }: Start): Steps<Start> {
  // With two users there is one to serve, and a greedy reassignment finds its best subcarriers.
  if (searcher.model.rates.floors.length <= 2)
    return { point: (yield* searcher.reassign({ point }, { ...settings, steps: 0 })).point };
  return (yield* searcher.anneal({ point }, settings, annealingOf(searcher))) ?? { point };
}
