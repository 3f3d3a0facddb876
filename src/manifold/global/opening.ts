// How a search fills its first population.
import type { Candidate, Start, Steps } from '../local/descent.js';
import type { DescentSettings } from '../local/settings.js';
import { onOffAssignments } from './assignment/on-off.js';
import { discretise, gridMoves, refineRounding, type Rounding } from './grid/moves.js';
import { rounded } from './grid/rounding.js';
import { IteratedLocalSearch } from './iterated-search.js';
import { perturbationMoves, startMoves } from './moves.js';
import { AGREEMENT, isWithin, Population } from './population.js';
import type { Searcher } from './searcher.js';
import { better, byScore } from './settle.js';
import { isLightlyConstrained, rankStarts, settleRanked } from './standings.js';
import { searchUntilAgreed, startsToAgree } from './stopping.js';
import { hasRoom } from './work-limit.js';

/** A runner-up of the multistart is followed to its optimum if it is within this share of the winner. */
const CLOSE = 0.02;
/** This many schedules of links that are on or off are followed to their optima. */
const SCHEDULES = 6;
/** Two users count as separated above this many `streams` on a subcarrier. An SNR counts as high above `snr`. */
const PAIR = { streams: 1.8, snr: 100 };
/** With a grid, the share of the effort that goes to free phases. */
const FREE_SHARE = 0.2;
const ROUNDINGS: Readonly<Record<'best' | 'others', readonly Rounding[]>> = {
  best: [
    { gradually: false, turn: 'none' },
    { gradually: true, turn: 'none' },
    { gradually: false, turn: 'closest' },
  ],
  others: [
    { gradually: false, turn: 'random' },
    { gradually: true, turn: 'random' },
  ],
};

/** One descent comes first, so that a short time limit has a fair point to return. It also scales custom constraints. */
export function* firstDescent(searcher: Searcher, settings: DescentSettings): Steps<void> {
  const { customs } = searcher.model;
  const brief = { ...settings, steps: customs.count > 0 ? 25 : 4 };
  let start: Start = searcher.starts.next(searcher.heldSurface);
  if (searcher.grid) start = rounded(searcher, start);
  for (let leg = 0; leg < (customs.count > 0 ? 3 : 2); leg++) {
    start = yield* leg > 0 ? searcher.reassign(start, brief) : searcher.descend(start, brief);
    if (customs.count === 0) continue;
    customs.rescale();
    start = { point: start.point };
  }
  yield true;
}

/** The best optimum that on-off schedules lead to, if nothing can make a null. */
function* scheduledStart(
  searcher: Searcher,
  settings: DescentSettings,
  effort: number,
): Steps<Candidate | undefined> {
  const { model, starts, heldSurface } = searcher;
  const { users, antennas } = model.network.problem.dimensions;
  if (!heldSurface || antennas > 1 || model.network.groups === 1 || users === 1) return undefined;
  starts.setSurface(heldSurface);
  const optima: Candidate[] = [];
  for (const assignment of onOffAssignments(model, Math.ceil(Math.min(1, effort) * SCHEDULES)))
    optima.push(yield* searcher.descend({ point: starts.serving(assignment, heldSurface) }, settings));
  return optima.sort(byScore)[0];
}

/**
 * Matchings have tried all that two users can share. But at a high SNR their brief separation may have failed, and they
 * do not know that stations which combine coherently can make the nulls themselves.
 */
function isPairInDoubt(searcher: Searcher, settings: DescentSettings, best: Candidate): boolean {
  const { groups, problem } = searcher.model.network;
  if (groups > 1 && best.streams > PAIR.streams * problem.dimensions.subcarriers) return false;
  return searcher.peakSnrAt(best, settings) > PAIR.snr;
}

/** Fills a population by successive halving, and from one start that multiplexes all it can. */
export function* multistart(
  searcher: Searcher,
  settings: DescentSettings,
  population: Population,
  effort: number,
): Steps<IteratedLocalSearch> {
  const { users } = searcher.model.network.problem.dimensions;
  const began = searcher.work;
  const standings = yield* rankStarts(searcher, settings, effort);
  const { candidates, overrated } = standings;
  const [winner, ...others] = [...candidates].sort(byScore);
  const betterHalf = candidates.slice(0, Math.ceil(candidates.length / 2));
  const waiting = new Set(betterHalf.filter((one) => one !== winner && !overrated.has(one)));
  population.add(yield* settleRanked(searcher, settings, standings, winner, -Infinity));
  // Only now is it known what floors that have waited cost.
  const isPredicted = standings.isPredicted && isLightlyConstrained(searcher, population.leader.best);
  const moves = {
    starts: startMoves(searcher, settings, waiting),
    perturbations: perturbationMoves(searcher, settings),
  };
  const search = new IteratedLocalSearch(searcher, settings, population, moves, isPredicted);
  const mayMultiplex = (): boolean =>
    hasRoom(searcher, began, effort) &&
    (users > 2 || isPairInDoubt(searcher, settings, population.leader.best));
  if (users > 1 && (!isPredicted || mayMultiplex())) yield* search.addStart();
  const scheduled = yield* scheduledStart(searcher, settings, effort);
  if (scheduled) population.add(scheduled);
  const wanted = startsToAgree(users, Math.min(1, effort));
  for (const [rank, other] of others.entries()) {
    const { best } = population.leader;
    // A start that has not converged overrates itself where it misses floors, so one above the best is settled too.
    const ahead = !isWithin(AGREEMENT, best.score, other.score);
    const needed =
      ahead || (population.countWithin(AGREEMENT) < wanted && isWithin(CLOSE, other.score, best.score));
    const worthSettling = rank <= wanted && needed && hasRoom(searcher, began, effort);
    const agrees = !ahead && !overrated.has(other) && isWithin(AGREEMENT, other.score, best.score);
    if (!agrees && !worthSettling) continue;
    waiting.delete(other);
    const toBeat = searcher.lowered(best, CLOSE);
    population.add(agrees ? other : yield* settleRanked(searcher, settings, standings, other, toBeat));
  }
  return search;
}

/** Searches with free phases, and fills a population with the best roundings of what that finds. */
export function* multistartOnGrid(
  searcher: Searcher,
  settings: DescentSettings,
  population: Population,
  effort: number,
): Steps<IteratedLocalSearch> {
  const began = searcher.work;
  const free = yield* multistart(
    searcher,
    { ...settings, movesSurface: true },
    new Population(searcher.model.network.points),
    effort,
  );
  yield* searchUntilAgreed(searcher, free, FREE_SHARE * effort, began);
  const rounding = searcher.work;
  for (const [rank, optimum] of free.population.candidates.entries()) {
    if (rank > 0 && !hasRoom(searcher, rounding, effort)) break;
    const roundings: Candidate[] = [];
    for (const how of rank > 0 ? ROUNDINGS.others : ROUNDINGS.best)
      roundings.push(yield* discretise(searcher, settings, optimum, how));
    const best = roundings.reduce(better);
    population.add(rank > 0 ? best : yield* refineRounding(searcher, settings, best));
    yield true;
  }
  return new IteratedLocalSearch(searcher, settings, population, gridMoves(searcher, settings));
}
