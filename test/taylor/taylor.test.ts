import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { conicModel, identity, sumSquares } from '../../src/conic/index.js';
import { dispersionBits, f1, f2, f3, f4, f5, f6 } from '../../src/dc/index.js';
import {
  linearizeDispersion,
  linearizeF2,
  linearizeF3,
  linearizeF6,
  powerAbove,
  powerBelow,
  type ProductBound,
  sinrProductAbove,
} from '../../src/taylor/index.js';
import { balance, frame, hermitians, sinrs } from '../dc/arbitraries.js';

const ROUNDING = 1e-7;

describe('each linearizer touches its function and bounds it', () => {
  it('the dispersion term, from above', () => {
    fc.assert(
      fc.property(sinrs, sinrs, frame, (point, other, given) => {
        const tangent = linearizeDispersion(point, given);
        if (point.some((chi) => chi > 0))
          expect(tangent.at(point)).toBeCloseTo(dispersionBits(point, given), 9);
        for (const share of [1, 1e-3]) {
          const sinr = point.map((chi, l) => chi + share * (other[l] - chi));
          expect(tangent.at(sinr)).toBeGreaterThanOrEqual(dispersionBits(sinr, given) - ROUNDING);
        }
      }),
    );
  });

  it('the dispersion term where every SINR is 0', () => {
    const given = { symbolsPerFrame: 100, errorProbability: 1e-6 };
    const tangent = linearizeDispersion([0, 0], given);
    expect(tangent.gradient.every(Number.isFinite)).toBe(true);
    expect(tangent.constant).toBeLessThan(1e-4);
    for (const chi of [0, 1e-15, 1e-12, 1])
      expect(tangent.at([chi, 0])).toBeGreaterThanOrEqual(dispersionBits([chi, 0], given));
  });

  it('f2, from below', () => {
    fc.assert(
      fc.property(sinrs, balance, ([chi0, I0, chi, I], alpha) => {
        const tangent = linearizeF2(chi0, I0, alpha);
        expect(tangent.at([chi0, I0])).toBeCloseTo(f2(chi0, I0, alpha), 7);
        expect(f2(chi, I, alpha) - tangent.at([chi, I])).toBeCloseTo(f2(chi - chi0, I - I0, alpha), 6);
      }),
    );
  });

  it.each([
    ['f3', f3, linearizeF3],
    ['f6', f6, linearizeF6],
  ])('%s, from below', (_, f, linearize) => {
    fc.assert(
      fc.property(hermitians, balance, ([W0, X0, W, X], alpha) => {
        const tangent = linearize(W0, X0, alpha);
        expect(tangent.at(W0, X0)).toBeCloseTo(f(W0, X0, alpha), 7);
        expect(tangent.at(W, X)).toBeLessThanOrEqual(f(W, X, alpha) + ROUNDING);
      }),
    );
  });
});

it("the subproblem's bounds are the paper's convexified constraints", () => {
  const constants = conicModel().solve();
  const valueOf = ({ tangent, step }: ProductBound, sign: number) =>
    constants.value(tangent.plus(sumSquares(step).times(sign / 2)));
  fc.assert(
    fc.property(hermitians, sinrs, balance, ([W0, X0, W, X], [chi0, I0, chi, I], alpha) => {
      const zero = identity(W.shape[0], 0);
      const factors = { variables: [zero.plus(W), zero.plus(X)], point: [W0, X0], balance: alpha } as const;
      expect(valueOf(powerBelow(factors), -1)).toBeCloseTo(
        (linearizeF3(W0, X0, alpha).at(W, X) - f4(W, X, alpha)) / 2,
        6,
      );
      expect(valueOf(powerAbove(factors), 1)).toBeCloseTo(
        (f5(W, X, alpha) - linearizeF6(W0, X0, alpha).at(W, X)) / 2,
        6,
      );
      const product = sinrProductAbove({ variables: [chi, I], point: [chi0, I0], balance: alpha });
      expect(valueOf(product, 1)).toBeCloseTo(
        f1(chi, I, alpha) - linearizeF2(chi0, I0, alpha).at([chi, I]),
        6,
      );
    }),
  );
});
