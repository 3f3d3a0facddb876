import type { SearchContext } from '../../problem/search.js';
import type { Allocation } from '../../problem/types.js';
import type { Candidate, Start, Steps } from '../local/descent.js';
import type { DescentSettings } from '../local/settings.js';
import { GridSearch } from './grid.js';
import { better, iteratedLocalSearch, settle } from './iterated-search.js';
import { polish } from './polish.js';
import type { Searcher } from './searcher.js';
import { byScore, successiveHalving } from './successive-halving.js';

/** One unit of effort is a multistart, with more starts where there are more links, and then iterated local search. */
const STARTS = { fixed: 14, perLink: 2.5, most: 48 };
const ITERATED_STEPS = 100;
const GRID_ITERATED_STEPS = 600;
const FINALISTS = 3;
/** A finalist is settled if it is within this share of the winner. */
const CLOSE = 0.01;
/** A search that finds no feasible point is tried this many times in all. */
const ATTEMPTS = 3;
const COLD_TOLERANCE = 1e-9;
const WARM_TOLERANCE = 1e-6;

/** The search on one precision of the channels. */
interface Stage {
  readonly searcher: Searcher;
  readonly settings: DescentSettings;
  readonly grid?: GridSearch;
  /** The phases, if they are not ours to choose. */
  readonly heldPhases?: readonly number[];
}

/** The whole search, from its starts to its polish. Its answer is the searcher's incumbent. */
export function* mainLoop(searcher: Searcher, { start, effort, fixedPhases }: SearchContext): Steps<void> {
  const { phaseBits, dimensions } = searcher.model.network.problem;
  const heldPhases = dimensions.elements === 0 ? [] : fixedPhases;
  const enter = (precision: 'rounded' | 'exact'): Stage => {
    const settings = searcher.useChannels(precision, !heldPhases && !phaseBits);
    const grid = phaseBits && !heldPhases ? new GridSearch(searcher, settings, phaseBits) : undefined;
    return { searcher, settings, grid, heldPhases };
  };
  if (start) {
    yield* refine(enter('exact'), start, effort - 1);
    if (searcher.incumbent.isUseful) return;
  }
  const first = enter('rounded');
  yield* firstDescent(first);
  for (let attempt = 0; attempt < ATTEMPTS && effort > 0; attempt++) {
    const finalists = yield* explore(attempt === 0 ? first : enter('rounded'), effort);
    const { settings } = enter('exact');
    for (const finalist of finalists) if (yield* polish(searcher, settings, finalist, COLD_TOLERANCE)) break;
    if (searcher.incumbent.isFeasible) return;
  }
}

/** One descent comes first, so that a short time limit has a fair point to return. It also scales custom constraints. */
function* firstDescent({ searcher, settings, grid, heldPhases }: Stage): Steps<void> {
  const { customs } = searcher.model;
  const brief = { ...settings, steps: customs.count > 0 ? 25 : 8 };
  let start: Start = searcher.starts.next(heldPhases);
  start = grid?.rounded(start) ?? start;
  for (let leg = 0; leg < 3; leg++) {
    start = yield* leg > 0 ? searcher.reassign(start, brief) : searcher.descend(start, brief);
    if (customs.count === 0) continue;
    customs.rescale();
    start = { point: start.point };
  }
  yield true;
}

/** Spends the effort, a unit at a time. Returns the best candidate and the last multistart's runners-up. */
function* explore(stage: Stage, effort: number): Steps<Candidate[]> {
  let finalists: Candidate[] = [];
  for (let left = effort; left > 0; left--) {
    const share = Math.min(1, left);
    const [winner, ...others] = yield* multistart(stage, share);
    // A new winner is improved before it is compared with the best so far, and then the better of the two goes on.
    const challenger = yield* iteratedLocalSearch(
      stage.searcher,
      stage.settings,
      winner,
      share * ITERATED_STEPS,
    );
    finalists = [yield* iterate(stage, better(challenger, finalists[0] ?? challenger), share), ...others];
  }
  return finalists;
}

/** Fresh starts, and then their roundings if there is a grid. Returns the finalists, best first. */
function* multistart({ searcher, settings, grid, heldPhases }: Stage, share: number): Steps<Candidate[]> {
  const { model, starts } = searcher;
  const { stations, users } = model.network.problem.dimensions;
  const count = Math.ceil(share * Math.min(STARTS.most, STARTS.fixed + STARTS.perLink * stations * users));
  const free = { ...settings, movesSurface: !heldPhases };
  const ranked = yield* successiveHalving(searcher, free, count, () => starts.next(heldPhases));
  for (let i = 0; i < Math.min(FINALISTS, ranked.length); i++) {
    if (ranked[i].score >= ranked[0].score - CLOSE * model.scale)
      ranked[i] = yield* settle(searcher, free, ranked[i]);
  }
  return grid ? yield* grid.fromFree(ranked) : ranked.slice(0, FINALISTS).sort(byScore);
}

/** A local search from the caller's allocation, and iterated local search from there with any `extraEffort`. */
function* refine(stage: Stage, allocation: Allocation, extraEffort: number): Steps<void> {
  const { searcher, settings, grid, heldPhases } = stage;
  const start = { point: searcher.starts.from({ ...allocation, phases: heldPhases ?? allocation.phases }) };
  // The start comes without its multipliers. High penalties find them before the point has moved far.
  const stiff = { ...settings, penaltyScale: 6, steps: 3, tolerance: WARM_TOLERANCE };
  let current = yield* searcher.descend(grid?.rounded(start) ?? start, stiff);
  if (grid) current = yield* grid.climb(current);
  if (extraEffort > 0)
    current = yield* iterate(stage, yield* settle(searcher, settings, current), extraEffort);
  yield* polish(searcher, settings, current, WARM_TOLERANCE);
}

function iterate({ searcher, settings, grid }: Stage, from: Candidate, effort: number): Steps<Candidate> {
  if (grid) return grid.iterate(from, effort * GRID_ITERATED_STEPS);
  return iteratedLocalSearch(searcher, settings, from, effort * ITERATED_STEPS);
}
