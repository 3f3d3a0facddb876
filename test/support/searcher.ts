import { Searcher } from '../../src/manifold/global/searcher.js';
import { kernelPool } from '../../src/manifold/kernels/pool.js';
import { Model } from '../../src/manifold/model/model.js';
import { idealSurface } from '../../src/manifold/model/surfaces/ideal.js';
import { smoothFormOf } from '../../src/problem/objectives/index.js';
import { createRandom } from '../../src/problem/random.js';

/** The default method's parts for a problem, on its exact channels. */
export function searcherFor(
  problem,
  { backend = 'simd', objective = smoothFormOf, surface = idealSurface, fixedPhases = undefined } = {},
) {
  const workspace = kernelPool.acquire(backend);
  const model = new Model(problem, workspace, objective(problem), surface(problem));
  const searcher = new Searcher(model, createRandom(1), fixedPhases);
  return { workspace, model, searcher, settings: searcher.useChannels('exact') };
}
