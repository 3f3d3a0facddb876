import { describe, expect, it } from 'vitest';
import * as lib from '../../src/index.js';
import { customPowerCap, refusal, scaled } from '../support/problems.js';
import { entry, indices, sentPower, sinr, sum, totalReceived, userBits } from '../support/reference-model.js';

const options = { subcarriers: 6, antennas: 3, elements: 12, maxPowerDbm: 46, seed: 2 };
const base = lib.paperScenario(options);
const receiver = lib.scenarioProbe([30, 12], options);
const free = lib.solveIrsUrllc(base);
const withConstraints = (...constraints) =>
  lib
    .problemBuilder(base)
    .constrain(...constraints)
    .build();

/** Solves, and checks the budgets and the floors with the reference model. */
function solveWith(...constraints) {
  const solution = lib.solveIrsUrllc(withConstraints(...constraints));
  expect(solution.status).toBe('feasible');
  const bits = userBits(base, solution);
  expect(Math.min(...bits)).toBeGreaterThan(160 - 1e-6);
  expect(sum(bits)).toBeCloseTo(solution.objectiveBits, 6);
  for (const q of [0, 1])
    expect(sentPower(solution, (at) => at === q)).toBeLessThan(base.maxPowerW[q] * (1 + 1e-9));
  return solution;
}

/** `used` is the share of its bound that a constraint takes up. */
function expectBinding(used) {
  expect(used).toBeLessThan(1 + 1e-9);
  expect(used).toBeGreaterThan(0.999);
}

describe('a constraint that binds', () => {
  it('perAntennaPower', () => {
    const caps = [[3, 9, 30], [12, 5, 7]]; // prettier-ignore
    const solution = solveWith(lib.perAntennaPower({ maxPowerW: caps }));
    const used = caps.flatMap((row, q) =>
      row.map((cap, n) => sentPower(solution, (a, _k, _l, b) => a === q && b === n) / cap),
    );
    expectBinding(Math.max(...used));
  });

  it('subcarrierPower', () => {
    const caps = [2, 3, 4, 5, 6, 7];
    const solution = solveWith(lib.subcarrierPower({ maxPowerW: caps }));
    const used = [0, 1].flatMap((q) =>
      caps.map((cap, l) => sentPower(solution, (a, _k, b) => a === q && b === l) / cap),
    );
    expectBinding(Math.max(...used));
  });

  it('totalPower', () => expectBinding(sentPower(solveWith(lib.totalPower({ maxPowerW: 25 }))) / 25));

  it.each([0.2, 1e-5])('interferenceCap at %s of what the free optimum sends', (share) => {
    const maxPowerW = share * totalReceived(base, free, receiver);
    expectBinding(
      totalReceived(base, solveWith(lib.interferenceCap({ receiver, maxPowerW })), receiver) / maxPowerW,
    );
  });

  it('interferenceCap at 0, at little more cost than a deep one', () => {
    const solution = solveWith(lib.interferenceCap({ receiver, maxPowerW: 0 }));
    expect(totalReceived(base, solution, receiver)).toBeLessThan(1e-9 * base.noisePowerW);
    const deep = solveWith(lib.interferenceCap({ receiver, maxPowerW: 1e-4 * base.noisePowerW }));
    expect(solution.objectiveBits).toBeGreaterThan(0.98 * deep.objectiveBits);
  });

  it('harvestedPower', () => {
    const minPowerW = 4 * totalReceived(base, free, receiver);
    expectBinding(
      minPowerW / totalReceived(base, solveWith(lib.harvestedPower({ receiver, minPowerW })), receiver),
    );
  });

  it('sinrFloor', () => {
    const minSinr = 1.5 * Math.max(...indices(6).map((l) => sinr(base, free, 0, l)));
    const solution = solveWith(lib.sinrFloor({ user: 0, minSinr, subcarriers: [1, 4] }));
    expectBinding(minSinr / Math.min(sinr(base, solution, 0, 1), sinr(base, solution, 0, 4)));
  });

  it('a quadratic form', () => {
    // wᴴ·A·w = |w₀ + j·w₁|²
    const matrix = { re: [[1, 0, 0], [0, 1, 0], [0, 0, 0]], im: [[0, 1, 0], [-1, 0, 0], [0, 0, 0]] }; // prettier-ignore
    const form = ({ beamformers: w }) =>
      sum(indices(24).map((i) => {
        const beam = [Math.floor(i / 12), Math.floor(i / 6) % 2, i % 6];
        return entry(w, ...beam, 0).add(entry(w, ...beam, 1).mul(0, 1)).abs() ** 2;
      })); // prettier-ignore
    const atMostW = 0.3 * form(free);
    expectBinding(
      form(solveWith(lib.quadraticConstraint({ terms: [{ kind: 'transmit', matrix }], atMostW }))) / atMostW,
    );
  });

  it('an equality', () => {
    const terms = [{ kind: 'transmit', users: [0] }];
    const solution = solveWith(lib.quadraticConstraint({ terms, atMostW: 12, atLeastW: 12 }));
    expect(sentPower(solution, (_q, k) => k === 0)).toBeCloseTo(12, 7);
  });

  it('masks, whose beams are exactly zero', () => {
    const solution = solveWith(
      lib.mask({ users: [0], stations: [1] }),
      lib.mask({ users: [1], subcarriers: [0, 3] }),
    );
    const masked = (q, k, l) => (k === 0 && q === 1) || (k === 1 && l % 3 === 0);
    expect(sentPower(free, masked)).toBeGreaterThan(1);
    expect(sentPower(solution, masked)).toBe(0);
  });

  it('several at once', () => {
    const minPowerW = 3 * totalReceived(base, free, receiver);
    const solution = solveWith(
      lib.totalPower({ maxPowerW: 60 }),
      lib.harvestedPower({ receiver, minPowerW }),
    );
    expectBinding(sentPower(solution) / 60);
    expectBinding(minPowerW / totalReceived(base, solution, receiver));
  });
});

it('loses nothing to constraints that do not bind', () => {
  const loose = [
    lib.totalPower({ maxPowerW: 500 }),
    lib.perAntennaPower({ maxPowerW: 45 }),
    customPowerCap(500),
  ];
  expect(solveWith(...loose).objectiveBits / free.objectiveBits).toBeCloseTo(1, 4);
});

it('beats the free optimum scaled down to fit a cap', () => {
  const cap = lib.perAntennaPower({ maxPowerW: [5, 10, 20] });
  const overshoot = Math.max(
    ...lib.evaluate(withConstraints(cap), free).violations.map(({ value, bound }) => value / bound),
  );
  const shrunk = { ...free, beamformers: scaled(free.beamformers, overshoot ** -0.5) };
  expect(solveWith(cap).objectiveBits).toBeGreaterThan(1.05 * sum(userBits(base, shrunk)));
});

it('names what is missed when constraints contradict each other', () => {
  const atLeast = lib.quadraticConstraint({ name: 'busy', terms: [{ kind: 'transmit' }], atLeastW: 30 });
  const solution = lib.solveIrsUrllc(
    withConstraints(lib.totalPower({ name: 'frugal', maxPowerW: 10 }), atLeast),
  );
  expect(solution.status).toBe('not-found');
  expect(solution.violations.length).toBeGreaterThan(0);
  for (const { name, margin } of solution.violations) {
    expect(margin).toBeCloseTo(name === 'busy' ? sentPower(solution) - 30 : 10 - sentPower(solution), 9);
  }
});

describe('a custom constraint', () => {
  it('reaches what the built-in does', () => {
    const solution = solveWith(customPowerCap(25));
    expectBinding(sentPower(solution) / 25);
    expect(solution.objectiveBits / solveWith(lib.totalPower({ maxPowerW: 25 })).objectiveBits).toBeCloseTo(
      1,
      3,
    );
  });

  it('can bound the phases', () => {
    const margin = ({ phases }) =>
      Math.cos(phases[0] - phases[1] - (free.phases[0] - free.phases[1]) - Math.PI) - 0.5;
    const slope = ({ phases }) =>
      -Math.sin(phases[0] - phases[1] - (free.phases[0] - free.phases[1]) - Math.PI);
    const smooth = (at) => ({
      value: margin(at),
      phaseGradient: indices(12).map((m) => [1, -1][m] * slope(at) || 0),
    });
    const constraint = lib.defineConstraint({ name: 'coupled', check: margin, smooth });
    expect(lib.checkGradient(constraint, base).ok).toBe(true);
    expect(margin(free)).toBeLessThan(0);
    expect(margin(solveWith(constraint))).toBeGreaterThanOrEqual(0);
  });

  it('is judged by its check, even where its smooth form is laxer', () => {
    const solution = solveWith(customPowerCap(25, { check: (allocation) => 24 - sentPower(allocation) }));
    expectBinding(sentPower(solution) / 24);
  });

  it('has a wrong gradient caught', () => {
    const smooth = (at) => ({ value: 25 - sentPower(at), beamGradient: scaled(at.beamformers, -1) });
    expect(lib.checkGradient(customPowerCap(25, { smooth }), base)).toMatchObject({
      ok: false,
      phaseError: 0,
    });
  });

  it.each([
    ['check', { check: () => NaN }, /NaN/],
    ['smooth', { smooth: () => ({ value: 1, phaseGradient: [1] }) }, /1 entries/],
    ['smooth', { smooth: (allocation) => allocation.beams.re }, /undefined/],
  ])('has a fault in its %s reported under its name', (form, change, message) => {
    const error = refusal(() => lib.solveIrsUrllc(withConstraints(customPowerCap(25, change))));
    expect(error).toMatchObject({ code: 'callback-failed', path: `constraints["my cap"].${form}` });
    expect(error.message).toMatch(message);
  });

  it('is never ignored by a method that lacks its form', () => {
    const liftedOnly = withConstraints(customPowerCap(25, { smooth: undefined, lifted: () => {} }));
    expect(refusal(() => lib.solveIrsUrllc(liftedOnly, { method: 'manifold' })).path).toBe(
      'constraints["my cap"].smooth',
    );
    const smoothOnly = withConstraints(customPowerCap(25));
    expect(refusal(() => lib.solveIrsUrllc(smoothOnly, { method: 'irma' })).path).toBe(
      'constraints["my cap"].lifted',
    );
  });
});
