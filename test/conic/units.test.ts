import fc from 'fast-check';
import { expect, it } from 'vitest';
import { FAMILIES } from './units/families.js';
import { falsehood, isDecided, solveTwins } from './units/twins.js';

const RUNS = 80;

it.each(Object.keys(FAMILIES))('%s in physical units agrees with its twin at unit scale', (family) => {
  let decided = 0;
  fc.assert(
    fc.property(fc.noShrink(fc.nat()), (seed) => {
      const twins = solveTwins(family, seed);
      expect(falsehood(twins)).toBeUndefined();
      decided += Number(isDecided(twins.physical.result));
    }),
    { numRuns: RUNS },
  );
  // A solver that always said `stalled` would never be false.
  expect(decided / RUNS).toBeGreaterThanOrEqual(0.95);
});
