import { Searcher } from '../../src/manifold/global/searcher.js';
import { acquireKernels } from '../../src/manifold/kernels/pool.js';
import { Model } from '../../src/manifold/model/model.js';
import { smoothFormOf } from '../../src/problem/objectives/index.js';
import { createRandom } from '../../src/problem/random.js';
import { surfaceFormOf } from '../../src/problem/surfaces/index.js';

/** The default method's parts for a problem, on its exact channels. */
export function searcherFor(
  problem,
  { backend = 'simd', objective = smoothFormOf, fixedPhases = undefined } = {},
) {
  const workspace = acquireKernels(problem, { backend });
  const model = new Model(problem, workspace, objective(problem), surfaceFormOf(problem));
  const searcher = new Searcher(model, createRandom(1), fixedPhases && { phases: fixedPhases });
  return { workspace, model, searcher, settings: searcher.useChannels('exact') };
}
