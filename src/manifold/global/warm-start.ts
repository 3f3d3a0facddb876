import type { Allocation } from '../../problem/types.js';
import type { Candidate, Steps } from '../local/descent.js';
import type { DescentSettings } from '../local/settings.js';
import { climb, gridMoves } from './grid/moves.js';
import { rounded } from './grid/rounding.js';
import { IteratedLocalSearch } from './iterated-search.js';
import { perturbationMoves } from './moves.js';
import { polish } from './polish.js';
import { Population } from './population.js';
import { descendToScale } from './scale.js';
import type { Searcher } from './searcher.js';
import { settleGreedily } from './settle.js';

const TOLERANCE = 1e-6;
/** The work that a unit of effort above 1 adds to a warm start, in steps of descent. */
const WARM_STEPS = { free: 100, grid: 600 };

/** An allocation comes without its multipliers. High penalties find them before the point has moved far. */
export function* pricedStart(
  searcher: Searcher,
  settings: DescentSettings,
  allocation: Allocation,
): Steps<Candidate> {
  const start = { point: searcher.starts.from(allocation) };
  const scaled = yield* descendToScale(searcher, settings, searcher.grid ? rounded(searcher, start) : start);
  return yield* searcher.descend(scaled, { ...settings, penaltyScale: 6, steps: 3, tolerance: TOLERANCE });
}

/** A local search from the caller's allocation, and iterated local search from there with any `extraEffort`. */
export function* refine(
  searcher: Searcher,
  settings: DescentSettings,
  allocation: Allocation,
  extraEffort: number,
): Steps<void> {
  const { grid } = searcher;
  let current = yield* pricedStart(searcher, settings, allocation);
  if (grid) current = yield* climb(searcher, settings, current);
  if (extraEffort > 0) {
    const population = new Population(searcher.model.network.points);
    population.add(yield* settleGreedily(searcher, settings, current));
    const perturbations = grid
      ? gridMoves(searcher, settings).perturbations
      : perturbationMoves(searcher, settings);
    const search = new IteratedLocalSearch(searcher, settings, population, { starts: [], perturbations });
    const end = searcher.work + extraEffort * (grid ? WARM_STEPS.grid : WARM_STEPS.free);
    while (searcher.work < end) yield* search.perturb(population.leader);
    current = population.leader.best;
  }
  yield* polish(searcher, settings, current, TOLERANCE);
}
