import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  capacityBits,
  cascadeMatrix,
  dispersionBits,
  f1,
  f2,
  f3,
  f4,
  f5,
  f6,
  liftBeam,
  liftedGain,
  liftedPower,
  liftPhases,
  maxDispersionBits,
  monotonicSlackBits,
  recoverPhases,
} from '../../src/dc/index.js';
import { createRandom } from '../../src/problem/random.js';
import { normalApproximation } from '../../src/rate/index.js';
import { randomAllocation } from '../support/problems.js';
import { indices, receivedPower as powerReceived, sum as total } from '../support/reference-model.js';
import { smallProblem } from '../irma/problems.js';
import { balance, frame, hermitians, sinrs } from './arbitraries.js';

it.each(['noncoherent', 'coherent'])(
  'the lifted powers equal the exact ones with %s combining',
  (combining) => {
    const size = fc.integer({ min: 1, max: 3 });
    fc.assert(
      fc.property(
        fc.nat(),
        fc.record({ Q: size, K: size, L: size, N: size, M: fc.nat(4) }),
        (seed, sizes) => {
          const problem = smallProblem(seed, { combining }, sizes);
          const random = createRandom(seed, 1);
          const allocation = randomAllocation(problem, seed);
          const [k, j, subcarrier] = [sizes.K, sizes.K, sizes.L].map(random.index);
          const V = liftPhases(allocation.phases);
          const powers = (combining === 'coherent' ? [undefined] : indices(sizes.Q).map((q) => q)).map(
            (station) =>
              liftedPower(
                liftBeam(problem, allocation, { station, user: j, subcarrier }),
                liftedGain(cascadeMatrix(problem, { station, user: k, subcarrier }), V),
              ),
          );
          expect(total(powers) / powerReceived(problem, allocation, k, j, subcarrier)).toBeCloseTo(1, 9);
        },
      ),
    );
  },
);

it('recovering undoes lifting', () => {
  fc.assert(
    fc.property(fc.array(fc.double({ min: 0.001, max: 6.28, noNaN: true })), (phases) => {
      expect(recoverPhases(liftPhases(phases))).toEqual(phases.map((phase) => expect.closeTo(phase, 9)));
    }),
  );
});

it('each split is an identity, at any balance', () => {
  const positive = fc.double({ min: 0, max: 50, noNaN: true });
  fc.assert(
    fc.property(positive, positive, hermitians, balance, (chi, I, [W, X], alpha) => {
      const product = total([...W.re].map((re, p) => re * X.re[p] + W.im[p] * X.im[p]));
      expect(f1(chi, I, alpha) - f2(chi, I, alpha)).toBeCloseTo(chi * I, 7);
      expect((f3(W, X, alpha) - f4(W, X, alpha)) / 2).toBeCloseTo(product, 7);
      expect((f5(W, X, alpha) - f6(W, X, alpha)) / 2).toBeCloseTo(product, 7);
    }),
  );
  expect([f1(2, 3), f2(2, 3), f3([[2]], [[3]]), f4([[2]], [[3]])]).toEqual([12.5, 6.5, 25, 13]);
});

it('the monotonic form gives the bits of the normal approximation', () => {
  fc.assert(
    fc.property(sinrs, frame, (sinr, given) => {
      const bits =
        capacityBits(sinr, given) + monotonicSlackBits(sinr, given) - maxDispersionBits(sinr.length, given);
      expect(Math.max(0, bits)).toBeCloseTo(Math.max(0, normalApproximation({ ...given, sinr })), 7);
      expect(monotonicSlackBits(sinr, given)).toBeGreaterThanOrEqual(0);
      expect(
        dispersionBits(
          sinr.map((x) => 2 * x),
          given,
        ),
      ).toBeGreaterThanOrEqual(dispersionBits(sinr, given));
    }),
  );
});

it('refuses indices and shapes that do not fit', () => {
  expect(() => cascadeMatrix(smallProblem(1), { user: 2, subcarrier: 0 })).toThrow('link.user');
  expect(() =>
    f3(
      [[1]],
      [
        [1, 0],
        [0, 1],
      ],
    ),
  ).toThrow('X: is 2 × 2, but must be 1 × 1');
  expect(() => f1(1, 1, 0)).toThrow('balance');
});
