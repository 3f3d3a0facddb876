import type { SearchContext } from '../../problem/search.js';
import type { Steps } from '../local/descent.js';
import { isEnumerable, tryEverySetting } from './grid/exhaustive.js';
import { firstDescent, multistart, multistartOnGrid } from './opening.js';
import { polish } from './polish.js';
import type { Population } from './population.js';
import { findScale } from './scale.js';
import type { Searcher } from './searcher.js';
import { effortForSnr, searchFurther, searchUntilAgreed } from './stopping.js';
import { refine } from './warm-start.js';

const FINALISTS = 3;
const TOLERANCE = 1e-9;

/** The whole search, in the steps of docs/default-method.md. Its answer is the searcher's incumbent. */
export function* mainLoop(
  searcher: Searcher,
  { start, fixedSurface, effort }: SearchContext,
  population: Population,
): Steps<void> {
  const { incumbent, model, grid } = searcher;
  const { problem } = model.network;
  if (start) {
    yield* refine(searcher, searcher.useChannels('exact'), { ...start, ...fixedSurface }, effort - 1);
    if (incumbent.isUseful) return;
  }

  // 1. One short descent, and more until the objective's scale is known.
  const settings = searcher.useChannels('rounded');
  yield* firstDescent(searcher, settings);
  if (effort === 0) return;
  yield* findScale(searcher, settings);

  // 2. Multistart with successive halving. On a grid, its optima are then rounded.
  const began = searcher.work;
  const search = yield* (grid ? multistartOnGrid : multistart)(searcher, settings, population, effort);

  // 3. Iterated local search, until the starts agree.
  yield* searchUntilAgreed(
    searcher,
    search,
    effort * effortForSnr(searcher, search),
    grid ? searcher.work : began,
  );

  // 4. For one user on a small grid, every setting.
  const enumerable = effort >= 1 && isEnumerable(searcher);
  const oneUser = problem.dimensions.users === 1;
  if (enumerable && oneUser)
    population.conclude(yield* tryEverySetting(searcher, settings, population.leader.best));

  // 5. The polish.
  yield* polishBest(searcher, population, FINALISTS);

  // 6. While no point is feasible, more search.
  for (
    let units = 0;
    !incumbent.isFeasible && (yield* searchFurther(searcher, search, effort, units));
    units++
  ) {
    yield* polishBest(searcher, population, 1);
  }
  if (incumbent.isFeasible || !enumerable || oneUser) return;
  population.conclude(
    yield* tryEverySetting(searcher, searcher.useChannels('rounded'), population.leader.best),
  );
  yield* polishBest(searcher, population, 1);
}

/** Polishes up to `count` of the best in turn, until one ends feasible. */
function* polishBest(searcher: Searcher, { candidates }: Population, count: number): Steps<void> {
  const settings = searcher.useChannels('exact');
  for (const finalist of candidates.slice(0, count))
    if (yield* polish(searcher, settings, finalist, TOLERANCE)) return;
}
