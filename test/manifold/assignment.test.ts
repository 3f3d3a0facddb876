import { expect, it } from 'vitest';
import { runToEnd } from '../../src/linalg/run-to-end.js';
import * as lib from '../../src/index.js';
import { OFF, presentAssignment } from '../../src/manifold/global/assignment/assignment.js';
import {
  addStream,
  changeStation,
  dropStream,
  swapStream,
} from '../../src/manifold/global/assignment/stream-moves.js';
import { StreamPricing } from '../../src/manifold/global/assignment/stream-pricing.js';
import { StreamSet } from '../../src/manifold/global/assignment/stream-set.js';
import { createRandom } from '../../src/problem/random.js';
import { gaussianProblem } from '../support/problems.js';
import { indices, sinr } from '../support/reference-model.js';
import { searcherFor } from '../support/searcher.js';

const MASKS = [lib.mask({ users: [0], stations: [1] }), lib.mask({ users: [2], subcarriers: [1] })];

function descended(builder) {
  const problem = builder.build();
  const parts = searcherFor(problem);
  const { searcher, settings } = parts;
  const optimum = runToEnd(searcher.descend(searcher.starts.next(), settings));
  searcher.descent.begin(optimum, settings);
  return { problem, optimum, ...parts };
}

it.each([
  ['noncoherent', [], 1e2],
  ['noncoherent', [], 1e9],
  ['coherent', [], 1e2],
  ['coherent', MASKS, 1e2],
])('prices a set of streams at the SINRs that its beams then give: %s, %#', (combining, masks, powerW) => {
  const builder = gaussianProblem({ Q: 2, K: 5, L: 3, N: 2, M: 4 }).combining(combining).maxPowerW(powerW);
  const { problem, model, optimum } = descended(builder.constrain(...masks));
  const { points, closedFormBeams, groups } = model.network;
  const pricing = new StreamPricing(model);
  pricing.load();
  const set = new StreamSet(5);
  for (const user of [0, 3, 4]) set.add(user, user % groups);
  pricing.shareEvenly(set, 2);
  const leakPrices = new Float64Array(15);
  indices(3).forEach((j) => (leakPrices[10 + set.users[j]] = set.leakPrices[j]));
  pricing.price(set, 2);

  const point = points.allocate();
  points.settings(point).set(points.phasesOf(optimum.point));
  closedFormBeams.factorAt(leakPrices);
  // At a hundredth of the power, no budget cuts a beam short.
  indices(3).forEach((j) =>
    closedFormBeams.addStream(point, set.groups[j], set.users[j], 2, set.snrs[j] / 100),
  );
  points.scaleSubcarrier(point, 2, 10);
  const allocation = model.toAllocation(points.save(point));
  expect(Math.max(...set.sinrs)).toBeGreaterThan(1);
  indices(3).forEach((j) => {
    expect(Math.abs(sinr(problem, allocation, set.users[j], 2) - set.sinrs[j])).toBeLessThanOrEqual(
      1e-4 * set.sinrs[j],
    );
  });
});

it('anneals its way to the best matching of users to subcarriers, which takes a cycle of trades', () => {
  // User k hears subcarrier k best and the next one second best, and each needs one to itself.
  const direct = [
    indices(6).map((k) => indices(6).map((l) => [l === k ? 1 : l === (k + 1) % 6 ? 0.6 : 0.1])),
  ];
  const builder = lib
    .problemBuilder()
    .channels({ direct })
    .noisePowerW(1)
    .maxPowerW(6000)
    .symbolsPerFrame(100);
  const { searcher, settings, model } = searcherFor(
    builder.users({ minBits: 300, errorProbability: 1e-6 }).build(),
  );
  const second = Int16Array.from(indices(36), (i) => (Math.floor(i / 6) === ((i % 6) + 1) % 6 ? 0 : OFF));
  const trapped = runToEnd(searcher.descend({ point: searcher.starts.serving(second, []) }, settings));
  expect(presentAssignment(model.network)).toEqual(second);
  searcher.descent.begin(
    runToEnd(searcher.anneal(trapped, settings, { sweeps: 40, temperature: 1 })),
    settings,
  );
  expect([...presentAssignment(model.network)]).toEqual(indices(36).map((i) => (i % 7 === 0 ? 0 : OFF)));
});

it.each([
  [addStream, 1],
  [dropStream, -1],
  [swapStream, 0],
  [changeStation, 0],
])('changes streams within the masks: %o', (move, added) => {
  const { model } = descended(gaussianProblem({ Q: 2, K: 4, L: 3, N: 2, M: 0 }).constrain(...MASKS));
  const first = Int16Array.of(0, OFF, 1, OFF, OFF, 1, OFF, 0, OFF, 0, 1, OFF);
  const random = createRandom(1);
  const results = indices(100).map(() => {
    const assignment = first.slice();
    move(assignment, model, random);
    expect(assignment.filter((group) => group !== OFF).length).toBe(6 + added);
    expect([assignment[0], assignment[4], assignment[8]]).not.toContain(1);
    expect(assignment[6]).toBe(OFF);
    return String(assignment);
  });
  expect(new Set(results).size).toBeGreaterThan(3);
});
