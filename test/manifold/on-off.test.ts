import { expect, it } from 'vitest';
import * as lib from '../../src/index.js';
import { onOffAssignments } from '../../src/manifold/global/assignment/on-off.js';
import { indices } from '../support/reference-model.js';
import { searcherFor } from '../support/searcher.js';

/** Twenty links that jam each other. Link 0 is best alone, but on each subcarrier two weaker ones hardly couple. */
const PAIRS = [
  [7, 13],
  [19, 4],
];
const links = indices(20);
const amplitude = (q, k, pair) => {
  if (q === k) return q === 0 ? 1.3 : 0.5;
  return pair.includes(q) && pair.includes(k) ? 0.01 : 1;
};
const problem = lib
  .problemBuilder()
  .channels({ direct: links.map((q) => links.map((k) => PAIRS.map((pair) => [amplitude(q, k, pair)]))) })
  .noisePowerW(0.01)
  .symbolsPerFrame(1)
  .maxPowerW(1)
  .users({ minBits: 0, errorProbability: 0.5 })
  .rateModel('shannon')
  .constrain(...links.map((q) => lib.mask({ stations: [q], users: links.filter((k) => k !== q) })))
  .build();

it('ranks the weakly coupled pair of each subcarrier first, and the strongest link alone second', () => {
  const { workspace, model, searcher } = searcherFor(problem);
  searcher.starts.setSurface([]);
  const served = onOffAssignments(model, 2).map((assignment) =>
    PAIRS.map((_, l) => links.filter((k) => assignment[20 * l + k] === k)),
  );
  workspace.release();
  expect(served).toEqual([
    [
      [7, 13],
      [4, 19],
    ],
    [[0], [0]],
  ]);
});

it('serves those pairs at the least effort', () => {
  const { objectiveBits } = lib.solveIrsUrllc(problem, { effort: 0.01 });
  expect(objectiveBits).toBeCloseTo(4 * Math.log2(1 + 0.25 / 0.0101), 3);
});
