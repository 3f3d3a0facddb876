import type { Steps } from '../local/descent.js';
import { countStreams } from './assignment/assignment.js';
import type { IteratedLocalSearch } from './iterated-search.js';
import { separableStreams } from './multiplexing.js';
import { haveLikePhases } from './likeness.js';
import { AGREEMENT, isWithin } from './population.js';
import type { Searcher } from './searcher.js';
import { hasRoom, stepsInEffort, stepsWhenSmall } from './work-limit.js';

/** By the time that one unit of effort is spent, starts within this share count as agreeing. */
const LAST_AGREEMENT = 0.012;
/** The best must withstand this many steps of perturbation for each user after the second. */
const PATIENCE_FOR_USER = 45;
/** And at least this many on a grid, whose optima lie close together. */
const GRID_PATIENCE = 500;
/** An optimum that matchings predicted must stand for this many steps times K³. */
const CONFIRMING_STEPS = 5;
/** It stands while no other is better by the first share, nor one with like phases by the second. */
const STANDING = { any: 0.005, alike: 0.02 };

/** Whether such an optimum has stood for long enough to end the search without agreement. More effort asks for that. */
function isConfirmed(
  { model, work }: Searcher,
  { predicted, population }: IteratedLocalSearch,
  effort: number,
): boolean {
  const { points, problem } = model.network;
  if (
    !predicted ||
    effort > 1 ||
    work - predicted.work <= effort * CONFIRMING_STEPS * problem.dimensions.users ** 3
  )
    return false;
  const { best } = population.leader;
  const stands = (share: number): boolean => isWithin(share, predicted.best.score, best.score);
  return stands(STANDING.any) || (stands(STANDING.alike) && haveLikePhases(points, predicted.best, best));
}

/**
 * At a high SNR one more stream is worth far more than anything else, and a null for it is hard to find. So where the
 * surface may yet separate more, the effort is multiplied: by 1 up to 45 dB, and by 1 more for each 15 dB, up to 4.
 */
export function effortForSnr(searcher: Searcher, { population, settings }: IteratedLocalSearch): number {
  const { model, descent } = searcher;
  if (!settings.movesSurface) return 1;
  descent.begin(population.leader.best, settings);
  const snrDb = 10 * Math.log10(model.network.streams.peakSnr());
  const served = countStreams(model.network);
  const separable = separableStreams(model, true) * model.network.problem.dimensions.subcarriers;
  return separable >= Math.max(served + 1, 1.02 * served) ? Math.min(Math.max(1, (snrDb - 30) / 15), 4) : 1;
}

/** How many starts must agree. More users make more optima, and so more chance agreements. */
export const startsToAgree = (users: number, effort: number): number =>
  Math.ceil(effort * Math.min(2.3 + users ** 2 / 10, 16));

/**
 * Searches until enough starts agree on the best value and the best has withstood some perturbations, or until the
 * effort is spent. So easy problems take little of it. What further search can gain is about the spread among the best
 * starts, so the more has been spent, the wider the spread that is accepted.
 */
export function* searchUntilAgreed(
  searcher: Searcher,
  search: IteratedLocalSearch,
  effort: number,
  began = searcher.work,
): Steps<void> {
  const { population, settings } = search;
  const { users } = searcher.model.network.problem.dimensions;
  const steps = PATIENCE_FOR_USER * (users - 2);
  // With many users, a start that is still far behind may need many changes of assignment to show its worth.
  const other = effort * steps * Math.min(2.5, (users / 7) ** 2);
  const onGrid = searcher.grid && !settings.movesSurface;
  const patience = { leader: effort * Math.max(steps, onGrid ? GRID_PATIENCE : 0), other };
  for (let spent; (spent = (searcher.work - began) / (effort * stepsInEffort(searcher))) < 1;) {
    if (!hasRoom(searcher, began, effort) || isConfirmed(searcher, search, effort)) return;
    const spread = Math.max(AGREEMENT, (LAST_AGREEMENT * spent) / Math.max(1, effort));
    const untested = population.untested(patience, 2 * spread);
    if (population.countWithin(spread) < startsToAgree(users, effort)) yield* search.next();
    else if (untested) yield* search.perturb(untested);
    else return;
  }
}

/** While no feasible point is known, the search goes on for between these numbers of further units of effort. */
const FURTHER_UNITS = { least: 1, whenNear: 4, most: 24 };
/** The constraints are nearly met at this violation for each user. */
const NEAR = 0.02;
/** Feasibility is within reach if the least violation is under this many times the spread among the best optima. */
const REACH = 4;
/** It is given up once this many times the usual number of starts agree on a point that is not feasible. */
const AGREEMENT_TO_GIVE_UP = 4;
/** They do if their scores are within this share of what the best one loses to its penalties. */
const SAME_PENALTY = 0.1;

/** Searches for one more unit of effort, if that may yet find a feasible point. Returns whether it did. */
export function* searchFurther(
  searcher: Searcher,
  search: IteratedLocalSearch,
  effort: number,
  unitsSoFar: number,
): Steps<boolean> {
  const { population } = search;
  const { users } = searcher.model.network.problem.dimensions;
  const isAgreed = (): boolean => {
    const { objective, score } = population.leader.best;
    const share = Math.max(AGREEMENT, (SAME_PENALTY * (objective - score)) / Math.abs(score) || 0);
    return population.countWithin(share) >= AGREEMENT_TO_GIVE_UP * startsToAgree(users, effort);
  };
  const violations = population.candidates.map(({ violation }) => violation);
  const least = Math.min(...violations);
  const withinReach = unitsSoFar < FURTHER_UNITS.most && least < REACH * (Math.max(...violations) - least);
  if (unitsSoFar >= (least < NEAR * users ? FURTHER_UNITS.whenNear : FURTHER_UNITS.least) && !withinReach)
    return false;
  if (isAgreed()) return false;
  // The polish has left the exact channels loaded.
  searcher.useChannels('rounded');
  const end = searcher.work + Math.min(effort, 1) * effortForSnr(searcher, search) * stepsWhenSmall(searcher);
  while (searcher.work < end && !isAgreed()) yield* search.next();
  return true;
}
