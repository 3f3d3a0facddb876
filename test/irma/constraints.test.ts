import { describe, expect, it } from 'vitest';
import { norm, sum } from '../../src/conic/index.js';
import {
  type Allocation,
  type Constraint,
  defineConstraint,
  evaluate,
  harvestedPower,
  interferenceCap,
  mask,
  perAntennaPower,
  quadraticConstraint,
  sinrFloor,
  solveIrsUrllc,
  subcarrierPower,
  totalPower,
} from '../../src/index.js';
import { createRandom } from '../../src/problem/random.js';
import { randomTensor } from '../support/problems.js';
import {
  entry,
  indices,
  receivedPower as powerReceived,
  sentPower as powerSent,
  sinr as exactSinr,
  sum as total,
  totalReceived,
} from '../support/reference-model.js';
import { smallProblem, vary } from './problems.js';

const random = createRandom(11);
const probe = {
  direct: randomTensor([2, 2, 2], random, 1e-5),
  reflected: randomTensor([2, 3], random, 4e-3),
};

describe.each(['noncoherent', 'coherent'])('with %s combining', (combining) => {
  const base = smallProblem(3, { combining });
  const solve = (...constraints: Constraint[]) =>
    solveIrsUrllc(vary(base, { constraints }), { method: 'irma' });
  const free = solveIrsUrllc(base);
  const atProbe = (allocation: Allocation) => totalReceived(base, allocation, probe);

  /** The constraint holds and binds, and a local search of the default method finds little more. */
  function expectBinding(
    constraint: Constraint,
    measure: (allocation: Allocation) => number,
    bound: number,
    sense: 'atMost' | 'atLeast',
  ) {
    const inside = (allocation: Allocation) =>
      ((sense === 'atMost' ? 1 : -1) * (bound - measure(allocation))) / Math.abs(bound);
    // From a random start a floor may be met with room to spare at some other local optimum.
    const start = sense === 'atLeast' ? free : undefined;
    const solution = solveIrsUrllc(vary(base, { constraints: [constraint] }), { method: 'irma', start });
    expect(inside(free)).toBeLessThan(-0.01);
    expect(solution).toMatchObject({ status: 'feasible', stopReason: 'converged' });
    expect(inside(solution)).toBeGreaterThan(-1e-8);
    expect(inside(solution)).toBeLessThan(2e-3);
    if (constraint.type === 'custom') return;
    const polished = solveIrsUrllc(vary(base, { constraints: [constraint] }), { start: solution });
    expect(polished.objectiveBits).toBeLessThan(1.01 * solution.objectiveBits);
  }

  it('perAntennaPower binds', () => {
    const most = (a: Allocation) =>
      Math.max(...indices(4).map((i) => powerSent(a, (q, _k, _l, n) => q === i >> 1 && n === (i & 1))));
    expectBinding(perAntennaPower({ maxPowerW: 0.9 }), most, 0.9, 'atMost');
  });

  it('subcarrierPower binds', () => {
    const most = (a: Allocation) =>
      Math.max(...indices(4).map((i) => powerSent(a, (q, _k, l) => q === i >> 1 && l === (i & 1))));
    expectBinding(subcarrierPower({ maxPowerW: 1.1 }), most, 1.1, 'atMost');
  });

  it('totalPower binds', () => expectBinding(totalPower({ maxPowerW: 3 }), (a) => powerSent(a), 3, 'atMost'));

  it('interferenceCap binds', () => {
    const maxPowerW = atProbe(free) / 10;
    expectBinding(interferenceCap({ receiver: probe, maxPowerW }), atProbe, maxPowerW, 'atMost');
  });

  it('harvestedPower binds', () => {
    const minPowerW = 1.8 * atProbe(free);
    expectBinding(harvestedPower({ receiver: probe, minPowerW }), atProbe, minPowerW, 'atLeast');
  });

  it('sinrFloor binds', () => {
    const least = (a: Allocation) => Math.min(...indices(2).map((l) => exactSinr(base, a, 1, l)));
    const minSinr = 1 + 1.5 * least(free);
    expectBinding(sinrFloor({ user: 1, minSinr }), least, minSinr, 'atLeast');
  });

  it('a general sum of a matrix form and a received power binds', () => {
    const matrix = {
      re: [
        [1, 0.5],
        [0.5, 2],
      ],
      im: [
        [0, 1],
        [-1, 0],
      ],
    };
    const form = ({ beamformers: w }: Allocation, k: number, l: number) => {
      const [a, b] = indices(2).map((n) => entry(w, 1, k, l, n));
      return a.abs() ** 2 + 2 * b.abs() ** 2 + 2 * a.conjugate().mul(0.5, 1).mul(b).re;
    };
    const measure = (a: Allocation) =>
      total(indices(4).map((i) => form(a, i >> 1, i & 1))) + 1e7 * powerReceived(base, a, 0, 0, 1);
    const terms = [
      { kind: 'transmit', stations: [1], matrix },
      { kind: 'received', at: 0, users: [0], subcarriers: [1], weight: 1e7 },
    ] as const;
    const atMostW = measure(free) / 3;
    expectBinding(quadraticConstraint({ terms, atMostW }), measure, atMostW, 'atMost');
  });

  it('an equality and a null are met to rounding', () => {
    const exact = solve(
      quadraticConstraint({ terms: [{ kind: 'transmit', users: [0] }], atLeastW: 1, atMostW: 1 }),
    );
    expect(exact.status).toBe('feasible');
    expect(powerSent(exact, (_q, k) => k === 0)).toBeCloseTo(1, 8);
    const nulled = solve(interferenceCap({ receiver: probe, maxPowerW: 0 }));
    expect(nulled.status).toBe('feasible');
    expect(atProbe(nulled)).toBeLessThan(1e-9 * base.noisePowerW);
  });

  it('a mask leaves exact zeros', () => {
    const solution = solve(mask({ users: [0], subcarriers: [1] }), mask({ stations: [1], users: [1] }));
    expect(solution.status).toBe('feasible');
    expect(powerSent(solution, (q, k, l) => (k === 0 && l === 1) || (q === 1 && k === 1))).toBe(0);
    expect(powerSent(solution)).toBeGreaterThan(4);
  });

  it('a constraint that does not bind costs nothing', () => {
    const loose = solve(
      totalPower({ maxPowerW: 50 }),
      interferenceCap({ receiver: probe, maxPowerW: 100 * atProbe(free) }),
    );
    expect(loose.objectiveBits).toBeGreaterThan(0.999 * solve().objectiveBits);
  });

  it('contradictory constraints end as not-found, and are named', () => {
    const solution = solve(
      totalPower({ maxPowerW: 3 }),
      quadraticConstraint({ name: 'loud', terms: [{ kind: 'transmit' }], atLeastW: 4 }),
    );
    expect(solution.status).toBe('not-found');
    expect(solution.violations.some(({ name }) => name === 'loud' || name === 'totalPower')).toBe(true);
    expect(solution.history.at(-1)!.slack).toBeGreaterThan(1);
  });

  it('phaseBits gives phases on the grid, and beams that suit them', () => {
    const problem = vary(base, { phaseBits: 1 });
    const solution = solveIrsUrllc(problem, { method: 'irma' });
    expect(solution.status).toBe('feasible');
    expect(solution.phases.every((phase) => phase === 0 || phase === Math.PI)).toBe(true);
    const unrounded = solve();
    const justRounded = {
      ...unrounded,
      phases: unrounded.phases.map((phase) => Math.PI * Math.round(phase / Math.PI)),
    };
    expect(solution.objectiveBits).toBeGreaterThan(1.01 * evaluate(problem, justRounded).objectiveBits);
    const polished = solveIrsUrllc(problem, { start: solution, fixedPhases: solution.phases });
    expect(polished.objectiveBits).toBeLessThan(1.005 * solution.objectiveBits);
  });

  describe('a lifted custom constraint binds', () => {
    const custom = (
      measure: (a: Allocation) => number,
      bound: number,
      sense: 'atMost' | 'atLeast',
      side: (context) => unknown,
    ) => {
      const check = (a: Allocation) => (sense === 'atMost' ? bound - measure(a) : measure(a) - bound);
      const lifted = (context) => context[sense](side(context), bound);
      expectBinding(defineConstraint({ name: 'mine', check, lifted }), measure, bound, sense);
    };

    it('on a norm of sent powers', () => {
      const measure = (a: Allocation) =>
        Math.hypot(...indices(2).map((user) => powerSent(a, (_q, k) => k === user)));
      custom(measure, 2, 'atMost', ({ sentPower }) => norm(indices(2).map((k) => sentPower({ users: [k] }))));
    });

    it('on entries of the beam matrices', () => {
      const measure = (a: Allocation) => powerSent(a, (q, _k, _l, n) => q === 1 && n === 0);
      custom(measure, measure(free) / 2, 'atMost', ({ beamMatrix }) =>
        sum(indices(4).map((i) => beamMatrix(1, i >> 1, i & 1).re(0, 0))),
      );
    });

    it('on the power at a probe', () => {
      custom(atProbe, atProbe(free) / 4, 'atMost', ({ receivedPower }) => receivedPower({ at: probe }).upper);
    });

    it('on the phases', () => {
      const turn = free.phases[0] + 2;
      const measure = ({ phases }: Allocation) => Math.cos(phases[0] - turn);
      custom(measure, 0.9, 'atLeast', ({ phaseMatrix }) =>
        phaseMatrix()
          .re(3, 0)
          .times(Math.cos(turn))
          .plus(phaseMatrix().im(3, 0).times(Math.sin(turn))),
      );
    });

    it("on a user's bits and SINR", () => {
      const bits = (a: Allocation) => evaluate(base, a).userBits[1];
      custom(bits, 1.1 * bits(free), 'atLeast', (context) => context.bits(1));
      const sinr = (a: Allocation) => exactSinr(base, a, 0, 1);
      custom(sinr, 1 + 1.3 * sinr(free), 'atLeast', (context) => context.sinr(0, 1));
    });
  });
});

describe('a faulty lifted form', () => {
  const solveWith = (lifted, check = () => 1) =>
    solveIrsUrllc(smallProblem(3, { constraints: [defineConstraint({ name: 'mine', check, lifted })] }), {
      restarts: 0,
    });

  it.each([
    (context) => context.atMost(context.sentPower(), NaN),
    (context) => context.atLeast(norm([context.sentPower()]), 1),
    (context) => context.sentPower({ users: [5] }),
    () => expect.unreachable('broken'),
  ])('is reported under its name (%#)', (lifted) => {
    expect(() => solveWith(lifted)).toThrow(
      expect.objectContaining({ code: 'callback-failed', path: 'constraints["mine"].lifted' }),
    );
  });

  it('never overrules the exact check', () => {
    expect(
      solveWith(
        () => {},
        () => -1,
      ),
    ).toMatchObject({ method: 'irma', status: 'not-found', violations: [{ name: 'mine' }] });
  });
});
