import { smoothFormOf } from '../problem/objectives/index.js';
import { createRandom } from '../problem/random.js';
import type { SearchContext } from '../problem/search.js';
import { surfaceFormOf } from '../problem/surfaces/index.js';
import type { Problem } from '../problem/types.js';
import { Searcher } from './global/searcher.js';
import type { KernelSpace } from './kernels/pool.js';
import { Model } from './model/model.js';

/** Lays a problem out in a workspace, ready to be searched. */
export function openSearcher(
  problem: Problem,
  workspace: KernelSpace,
  { seed, fixedSurface }: Pick<SearchContext, 'seed' | 'fixedSurface'>,
): Searcher {
  const surface = surfaceFormOf(problem, fixedSurface !== undefined);
  const model = new Model(problem, workspace, smoothFormOf(problem), surface);
  return new Searcher(model, createRandom(seed), fixedSurface);
}
