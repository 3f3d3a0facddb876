import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  blocklengthForBits,
  dispersion,
  errorProbabilityForBits,
  normalApproximation,
  qFunction,
  qInverse,
  sinrForBits,
} from '../../src/rate/index.js';
import { fixture, refusal } from '../support/problems.js';
import { sum } from '../support/reference-model.js';

const values = JSON.parse(fixture('rate-values.json'));
const decades = (from, to) => fc.double({ min: from, max: to, noNaN: true }).map((x) => 10 ** x);
const packets = fc.record({
  sinr: fc.array(decades(-12, 9), { minLength: 1, maxLength: 8 }),
  symbolsPerFrame: decades(0, 5),
  errorProbability: decades(-15, -0.5),
  rateModel: fc.constantFrom('finite-blocklength', 'gaussian-codebook'),
});
const relativeError = (value, exact) => (value === exact ? 0 : Math.abs(value / exact - 1));

describe('values computed to 400 digits', () => {
  it.each(values.qInverse)('Q⁻¹($p)', ({ p, x }) => {
    expect(relativeError(qInverse(p), x)).toBeLessThan(1e-14);
    // Q's relative slope is about x², which multiplies the rounding of x.
    expect(relativeError(qFunction(x), p)).toBeLessThan(1e-15 * (2 + x * x));
  });

  it.each(values.normalApproximation)('bits at SINR $sinr', ({ bits, ...packet }) => {
    expect(relativeError(normalApproximation(packet), bits)).toBeLessThan(1e-13);
  });
});

it('keeps the dispersion exact at both ends of the SINR range', () => {
  expect(relativeError(dispersion(1e-12), 2e-12 - 3e-24)).toBeLessThan(1e-15);
  expect(dispersion(1e9)).toBeCloseTo(1, 15);
  expect(dispersion(3, 'gaussian-codebook')).toBe(1.5);
  expect(dispersion(3, 'shannon')).toBe(0);
});

describe('the normal approximation', () => {
  it("stays below Shannon's rate", () => {
    fc.assert(
      fc.property(packets, (packet) => {
        const capacity = (packet.symbolsPerFrame * sum(packet.sinr.map(Math.log1p))) / Math.LN2;
        expect(normalApproximation(packet)).toBeLessThan(capacity);
      }),
    );
  });

  it('rises with the error probability everywhere', () => {
    fc.assert(
      fc.property(packets, (packet) => {
        const laxer = { ...packet, errorProbability: 1.5 * packet.errorProbability };
        expect(normalApproximation(laxer)).toBeGreaterThan(normalApproximation(packet));
      }),
    );
  });

  it('rises with the blocklength wherever it is positive', () => {
    fc.assert(
      fc.property(packets, decades(0.001, 2), (packet, factor) => {
        fc.pre(normalApproximation(packet) >= 0);
        const longer = { ...packet, symbolsPerFrame: factor * packet.symbolsPerFrame };
        expect(normalApproximation(longer)).toBeGreaterThan(normalApproximation(packet));
      }),
    );
  });

  it('rises with one SINR just where (1+γ)^p·√(Nₚ·ΣV) is above Q⁻¹(ε)', () => {
    const moderate = fc.array(decades(-4, 3), { minLength: 1, maxLength: 4 });
    const signs = new Set();
    fc.assert(
      fc.property(packets, moderate, (base, sinr) => {
        const packet = { ...base, sinr };
        const spread = Math.sqrt(
          packet.symbolsPerFrame * sum(sinr.map((x) => dispersion(x, packet.rateModel))),
        );
        const power = packet.rateModel === 'gaussian-codebook' ? 1 : 2;
        const ratio = ((1 + sinr[0]) ** power * spread) / qInverse(packet.errorProbability);
        fc.pre(Math.abs(ratio - 1) > 0.01);
        const raised = { ...packet, sinr: sinr.with(0, 1.0001 * sinr[0]) };
        const sign = Math.sign(normalApproximation(raised) - normalApproximation(packet));
        expect(sign).toBe(Math.sign(ratio - 1));
        signs.add(sign);
      }),
    );
    expect(signs.size).toBe(2);
  });

  it('rises with equal SINRs wherever it is positive', () => {
    fc.assert(
      fc.property(packets, decades(0.001, 2), (packet, factor) => {
        const at = (scale) =>
          normalApproximation({ ...packet, sinr: packet.sinr.map(() => scale * packet.sinr[0]) });
        fc.pre(at(1) >= 0);
        expect(at(factor)).toBeGreaterThan(at(1));
      }),
    );
  });
});

describe('its inverses', () => {
  const carrying = packets
    .map((packet) => ({ ...packet, bits: normalApproximation(packet) }))
    .filter(({ bits }) => bits > 0);

  it('give back the error probability and the blocklength', () => {
    fc.assert(
      fc.property(carrying, (packet) => {
        expect(relativeError(errorProbabilityForBits(packet), packet.errorProbability)).toBeLessThan(1e-9);
        expect(relativeError(blocklengthForBits(packet), packet.symbolsPerFrame)).toBeLessThan(1e-12);
      }),
    );
  });

  it.each([1e-12, 1e-3, 1, 1e9])('give back a SINR of %s', (sinr) => {
    const frame = { symbolsPerFrame: 1e3 / Math.min(1, sinr), errorProbability: 1e-6 };
    const bits = normalApproximation({ ...frame, sinr: [sinr, sinr, sinr] });
    expect(relativeError(sinrForBits({ ...frame, bits, subcarriers: 3 }), sinr)).toBeLessThan(1e-12);
  });
});

it.each([
  [{ sinr: -3 }, 'sinr', /not dB/],
  [{ sinr: [1, NaN] }, 'sinr[1]', /NaN/],
  [{ errorProbability: 0.7 }, 'errorProbability', /at most 0.5/],
  [{ symbolPerFrame: 7 }, 'symbolPerFrame', /did you mean "symbolsPerFrame"/],
])('refuses %j', (change, path, message) => {
  const error = refusal(() =>
    normalApproximation({ sinr: 1, symbolsPerFrame: 100, errorProbability: 1e-6, ...change }),
  );
  expect(error.path).toBe(path);
  expect(error.message).toMatch(message);
});
