import { describe, expect, it } from 'vitest';
import { paperScenario, solveIrsUrllc } from '../../src/index.js';
import { runToEnd } from '../../src/linalg/run-to-end.js';
import { LinkMatchings } from '../../src/manifold/global/link-matching.js';
import { mainLoop } from '../../src/manifold/global/main-loop.js';
import { matchedStarts } from '../../src/manifold/global/matched-starts.js';
import { Population } from '../../src/manifold/global/population.js';
import { isLarge, stepsInEffort, stepsWhenSmall } from '../../src/manifold/global/work-limit.js';
import { searcherFor } from '../support/searcher.js';

/** A searcher that stands at its first start. */
function begun(scenario, options = {}) {
  const parts = searcherFor(paperScenario(scenario), options);
  parts.searcher.descent.begin(parts.searcher.starts.next(), parts.settings);
  return parts;
}

function matchingsOf(scenario) {
  const { model, searcher } = begun(scenario);
  return new LinkMatchings(model, searcher.starts.aligned);
}

describe('matchings of stations to users', () => {
  it('use no station or user twice, and are all different', () => {
    const all = matchingsOf({ stations: 3, users: 5, subcarriers: 4, elements: 64 }).best();
    expect(new Set(all.map(({ length }) => length))).toEqual(new Set([1, 2, 3]));
    expect(new Set(all.map(String)).size).toBe(all.length);
    for (const links of all) {
      expect(new Set(links.map((link) => link % 3)).size).toBe(links.length);
      expect(new Set(links.map((link) => Math.floor(link / 3))).size).toBe(links.length);
    }
  });

  it('pair users that the surface can tell apart, and not two in one direction', () => {
    const userPositionsM = [
      [25, 2],
      [24.9, 2.008],
      [40, -20],
    ];
    const [best] = matchingsOf({ userPositionsM, subcarriers: 4, elements: 100, ricianFactor: 1e4 }).best();
    const users = best.map((link) => link >> 1);
    expect(users).toHaveLength(2);
    expect(users).toContain(2);
  });

  it('have as neighbours those that differ in one link', () => {
    const neighbours = matchingsOf({ stations: 3, users: 3, subcarriers: 4 }).neighbours([0, 4]);
    // Link 3·k + q runs from station q to user k.
    const expected = ['0,4', '0,5', '0,7', '0,8', '2,4', '4,6', '4,8'];
    expect([...new Set(neighbours.map(String))].sort()).toEqual(expected);
  });

  it.each(['simd', 'plain'])('get phases that null the links across them, on the %s kernels', (backend) => {
    const userPositionsM = [
      [25, 2],
      [40, -20],
    ];
    const scenario = { userPositionsM, subcarriers: 4, elements: 99, ricianFactor: 1e6, directLinks: false };
    const { model, searcher } = begun(scenario, { backend });
    searcher.starts.setSurface(new LinkMatchings(model, searcher.starts.aligned).aim([0, 3], 3).phases);
    const [first, second] = [0, 1].map((user) => {
      const gains = new Float64Array(4 * 2);
      model.network.channels.stationGains(user, gains);
      return gains;
    });
    expect(Math.min(first[0] / first[1], second[1] / second[0])).toBeGreaterThan(100);
  });

  it.each([512, 513, 514])('keep their nulls while a third user gets its floor: seed %i', (seed) => {
    const problem = paperScenario({ seed, users: 3, subcarriers: 16 });
    const [short, long] = [1, 4].map((effort) => solveIrsUrllc(problem, { effort }).objectiveBits);
    expect(short).toBeGreaterThan(0.98 * long);
  });

  it.each([1, 2, 3])('are not trusted at a very high SNR: seed %i', (seed) => {
    const problem = paperScenario({ seed, subcarriers: 8, maxPowerDbm: 125 });
    const [short, long] = [1, 2].map((effort) => solveIrsUrllc(problem, { effort }).objectiveBits);
    expect(short).toBeGreaterThan(0.97 * long);
  });

  it('measure how much of the gain is line of sight', () => {
    expect(matchingsOf({ ricianFactor: 1e6 }).lineOfSightShare()).toBeCloseTo(1, 2);
    expect(matchingsOf({ ricianFactor: 0 }).lineOfSightShare()).toBeLessThan(0.2);
  });

  it.each([
    ['Rayleigh fading', { ricianFactor: 0 }],
    ['another objective', { objective: 'max-min' }],
    ['one subcarrier', { subcarriers: 1 }],
  ])('give no starts to a small problem with %s', (_, scenario) => {
    const starts = (options) => {
      const { searcher, settings } = begun(options);
      return runToEnd(matchedStarts(searcher, settings, 1)).entrants;
    };
    expect(starts({}).length).toBeGreaterThan(1);
    expect(starts(scenario)).toEqual([]);
  });

  it.each([11, 12, 13])('lead to the value of a far longer search: seed %i', (seed) => {
    const problem = paperScenario({ seed, subcarriers: 16, elements: 36 });
    const [short, long] = [1, 4].map((effort) => solveIrsUrllc(problem, { effort }).objectiveBits);
    expect(short).toBeGreaterThan(0.99 * long);
  });
});

describe('the limit on work', () => {
  it('is the same for all small problems', () => {
    const { searcher } = searcherFor(paperScenario());
    expect(isLarge(searcher)).toBe(false);
    expect(stepsInEffort(searcher)).toBe(stepsWhenSmall(searcher));
  });

  it('is far lower on a large network, where the search keeps near it and meets every floor', () => {
    const problem = paperScenario({ stations: 3, users: 8, subcarriers: 64, elements: 128 });
    const { searcher, model } = searcherFor(problem);
    expect(stepsInEffort(searcher)).toBeLessThan(0.1 * stepsWhenSmall(searcher));
    runToEnd(mainLoop(searcher, { effort: 1 }, new Population(model.network.points)));
    expect(searcher.incumbent.isFeasible).toBe(true);
    expect(searcher.work).toBeLessThan(3 * stepsInEffort(searcher));
  });

  it('leaves a search that is cut short at half its work with most of the bits', () => {
    const problem = paperScenario({ stations: 3, users: 8, subcarriers: 64, elements: 128, seed: 11 });
    const { searcher, model } = searcherFor(problem);
    const { incumbent } = searcher;
    const progress = Array.from(
      mainLoop(searcher, { effort: 1 }, new Population(model.network.points)),
      () => ({
        work: searcher.work,
        value: incumbent.isFeasible ? incumbent.objective : 0,
      }),
    );
    const halfway = progress.find(({ work }) => work > searcher.work / 2);
    expect(halfway.value).toBeGreaterThan(0.9 * incumbent.objective);
  });
});
