// Programs on which a status is easily false: each is checked against its closed form, in the user's units.
import { describe, expect, it } from 'vitest';
import {
  type ConicModel,
  conicModel,
  dot,
  exp,
  log,
  norm,
  solveConic,
  sum,
  sumSquares,
  type Triplets,
} from '../../src/conic/index.js';
import { createRandom } from '../../src/problem/random.js';
import { inner, list } from './programs.js';

const NOISE = 1e-13;
const NEARLY_ZERO = Math.cos(Math.PI / 2);

function modelOf(build: (model: ConicModel) => void): ConicModel {
  const model = conicModel();
  build(model);
  return model;
}

function expectOptimum(model: ConicModel, optimum: number, options = {}) {
  const result = model.solve(options);
  expect(result.status).toBe('optimal');
  expect(result.objective / optimum).toBeCloseTo(1, 6);
  return result;
}

/** The status, and that Aᵀz = 0 holds for each variable beside that variable's own terms. */
function expectInfeasible(model: ConicModel) {
  const program = model.program();
  const { status, z } = solveConic(program);
  expect(status).toBe('primal-infeasible');
  expect(inner(program.b, z)).toBeCloseTo(-1, 9);
  const { rows, columns, values } = program.A as Triplets;
  const terms = list(program.c.length, () => [] as number[]);
  for (let p = 0; p < values.length; p++) terms[columns[p]].push(values[p] * z[rows[p]]);
  for (const own of terms) {
    const total = own.reduce((a, b) => a + b, 0);
    expect(Math.abs(total)).toBeLessThanOrEqual(1e-8 * Math.max(0, ...own.map(Math.abs)));
  }
}

describe.each([undefined, 1, 1e5])('in watts, with a budget of %s that does not bind', (budget) => {
  const twoLinks = (gain: number, cross: number) =>
    modelOf((model) => {
      const p = model.vector(2);
      model.inCone('nonnegative', p);
      for (const i of [0, 1]) {
        if (budget) model.atMost(p[i], budget);
        model.atLeast(p[i].times(gain), dot([10 * gain * cross, 10 * NOISE], [p[1 - i], 1]));
      }
      model.minimize(sum(p));
    });

  it('two links get their least powers', () => void expectOptimum(twoLinks(1e-3, 0.05), 4e-9));

  it('two links that drown each other are infeasible', () => expectInfeasible(twoLinks(1e-5, 0.5)));

  function downlink(seed: number, antennas: number, users: number, target: number) {
    const random = createRandom(seed);
    const model = conicModel();
    const W = list(users, () => model.hermitian(antennas));
    for (const w of W) model.semidefinite(w);
    const links = W.map((own) => {
      const [re, im] = list(2, () => [list(antennas, () => 1e-3 * random.normal())]);
      const received = (w: typeof own) => w.congruence({ re, im }).trace();
      const rest = sum(W.filter((w) => w !== own).map(received)).plus(NOISE);
      model.atLeast(received(own), rest.times(target));
      return [received(own), rest];
    });
    const power = sum(W.map((w) => w.trace()));
    if (budget) model.atMost(power, budget);
    model.minimize(power);
    return { model, links };
  }

  it.each([1, 2, 3])('beamforming gives every user just its SINR (seed %d)', (seed) => {
    const { model, links } = downlink(seed, 4, 3, 10);
    const result = model.solve();
    expect(result.status).toBe('optimal');
    for (const [signal, rest] of links) expect(result.value(signal) / result.value(rest)).toBeCloseTo(10, 4);
  });

  // K·γ/(1 + γ) > N rules out every channel.
  it.each([1, 2, 3])('four users cannot share three antennas at 6 dB (seed %d)', (seed) =>
    expectInfeasible(downlink(seed, 3, 4, 4).model),
  );

  it('a contradiction is not lost between two large terms', () => {
    const model = modelOf((model) => {
      const [x, y] = model.vector(2);
      model.inCone('nonnegative', [x, y]);
      if (budget) for (const bounded of [x, y, x.plus(y)]) model.atMost(bounded, budget);
      model.atLeast(x.minus(y), 2 * NOISE);
      model.atMost(x.minus(y), NOISE);
    });
    expectInfeasible(model);
    for (const equilibrate of [true, false]) {
      const statuses = list(40, (maxIterations) => model.solve({ maxIterations, equilibrate }).status);
      expect(new Set(statuses)).toEqual(new Set(['iteration-limit', 'primal-infeasible']));
    }
  });

  it('a scalar beside a large matrix variable keeps its digits', () => {
    const model = modelOf((model) => {
      const [p, X] = [model.scalar(), model.symmetric(12)];
      if (budget) model.atMost(p, budget);
      model.semidefinite(X);
      model.atLeast(X.re(0, 1), NOISE);
      model.atLeast(p, X.trace());
      model.minimize(p);
    });
    expectOptimum(model, 2 * NOISE);
  });
});

describe.each([NEARLY_ZERO, 1e-30, 1e-200])('a constant of %d inside sumSquares changes nothing', (shift) => {
  const withSquares = (build: (model: ConicModel, x, y, squares) => void) =>
    modelOf((model) => {
      const [x, y] = model.vector(2);
      build(model, x, y, sumSquares([x.minus(shift), y]));
    });

  it('in the nearest point', () => {
    const nearest = withSquares((model, x, y, squares) => {
      for (const entry of [x, y]) model.atLeast(entry, 10);
      model.minimize(squares);
    });
    expectOptimum(nearest, 200);
  });

  it('on a disc', () => {
    const disc = withSquares((model, x, y, squares) => {
      model.atMost(squares, 1e4);
      model.maximize(x.plus(y));
    });
    expectOptimum(disc, 100 * Math.SQRT2);
  });

  it('in a parabola', () => {
    expectOptimum(
      withSquares((model, _, y, squares) => model.minimize(squares.minus(y.times(100)))),
      -2500,
    );
  });
});

it.each([0, NEARLY_ZERO])('a program with no interior solves with %d for 0', (zero) => {
  // The best bisection of a ring of eight cuts it twice, and its relaxation gives 8·(1 − cos(π/4))/2.
  const model = modelOf((model) => {
    const X = model.symmetric(8);
    model.semidefinite(
      X,
      list(8, (i) => list(8, (j) => ((i + j) % 3 === 0 ? -zero : 0))),
    );
    for (const entry of X.diagonal()) model.equal(entry, 1);
    model.equal(X.inner(list(8, () => list(8, () => 1))), zero);
    model.minimize(
      sum(
        list(8, (i) =>
          X.re(i, (i + 1) % 8)
            .times(-0.5)
            .plus(0.5),
        ),
      ),
    );
  });
  expectOptimum(model, 4 * (1 - Math.SQRT1_2));
});

describe.each([1e9, 1e15, 1e20])('two variables that are tied, with a solution of %d', (size) => {
  // Unscaled, the start is far from the solution, and the two bounds' multipliers look like a proof.
  it('are not called infeasible', () => {
    const model = modelOf((model) => {
      const [x, y] = model.vector(2);
      model.atLeast(x, y);
      model.atMost(x, y);
      model.atLeast(x, norm([model.scalar(), size]));
      model.minimize(y);
    });
    expectOptimum(model, size, { equilibrate: false });
  });

  it('are not called unbounded', () => {
    const model = modelOf((model) => {
      const [x, y, gain] = model.vector(3);
      model.inCone('nonnegative', [x, y]);
      model.atMost(sum([x, y.times(-1), gain]), 1);
      model.atLeast(x, y);
      model.maximize(gain.times(size));
    });
    expectOptimum(model, size, { equilibrate: false });
  });
});

it('a tie between two negligible constants is no proof against the constants that matter', () => {
  const model = modelOf((model) => {
    const [x, y, t] = model.vector(3);
    model.atLeast(x.minus(y), NEARLY_ZERO);
    model.atMost(x.minus(y), 2 * NEARLY_ZERO);
    model.atLeast(x, t);
    model.atLeast(t, 3);
    model.minimize(y);
  });
  expectOptimum(model, 3);
});

describe('a solution far larger than the data', () => {
  it.each([22, 23, 27.6, 40, 69])('is found for log(1 + p) ≥ %d', (nats) => {
    const model = modelOf((model) => {
      const p = model.scalar();
      model.atLeast(log(p.plus(1)), nats);
      model.minimize(p);
    });
    expectOptimum(model, Math.expm1(nats));
  });

  const leastExponential = (floor: number) =>
    modelOf((model) => {
      const x = model.scalar();
      model.atLeast(x, floor);
      model.minimize(exp(x));
    });

  it.each([24, 2 * Math.log(1e9), -40])('is found for exp(x) with x ≥ %d', (floor) => {
    expectOptimum(leastExponential(floor), Math.exp(floor));
  });

  it.each([800, 1e4])('is stalled for exp(x) with x ≥ %d, which no double holds', (floor) => {
    expect(leastExponential(floor).solve().status).toBe('stalled');
  });

  it.each([1e-6, 1e-9, 1e-12])(
    'is never called infeasible where interference comes within %d of 1',
    (room) => {
      const { status, objective } = modelOf((model) => {
        const [x, y] = model.vector(2);
        model.atLeast(x, y.plus(1));
        model.atLeast(y, x.times(1 - room));
        model.minimize(x);
      }).solve();
      expect(status).toMatch(room >= 1e-9 ? /optimal$/ : /optimal$|stalled/);
      if (status !== 'stalled') expect(objective * room).toBeCloseTo(1, 3);
    },
  );

  it.each([1e5, 1e7, 1e9])('is reached behind a reduced cost of one part in %d', (capacity) => {
    const model = modelOf((model) => {
      const [bought, sold, spare, ...others] = model.vector(23);
      model.inCone('nonnegative', [bought, sold, spare, ...others]);
      others.forEach((own, i) => model.atLeast(own.plus(others[(i + 1) % 20]), 100));
      model.equal(bought, sold);
      model.equal(bought.times(1 / capacity).plus(spare), 1);
      model.minimize(sum([...others, bought, sold.times(-1 - 1 / capacity)]));
    });
    expectOptimum(model, 1000 - 1);
  });
});

describe('an optimum of 0', () => {
  it.each(
    [1e-13, 1, 1e9].flatMap((unit) =>
      [norm, sumSquares].map((measure) => [unit, measure.name, measure] as const),
    ),
  )('is optimal for an exact nonnegative fit in units of %d by %s', (unit, _, measure) => {
    const random = createRandom(1);
    const truth = [unit, 0, 2 * unit];
    const model = conicModel();
    const x = model.vector(3);
    model.inCone('nonnegative', x);
    const rows = list(6, () => list(3, random.normal));
    model.minimize(measure(rows.map((row) => dot(row, x).minus(inner(row, truth)))));
    const result = model.solve();
    expect(result.status).toBe('optimal');
    result.value(x).forEach((value, j) => expect((value - truth[j]) / unit).toBeCloseTo(0, 6));
    expect(Math.min(...result.value(x))).toBeGreaterThanOrEqual(0);
  });
});

it('an infeasible geometric program comes with a proof that gives its objective no weight', () => {
  expectInfeasible(
    modelOf((model) => {
      const x = model.vector(2);
      for (const i of [0, 1])
        model.atMost(sum([exp(x[1 - i].minus(x[i]).plus(0.1)), exp(x[i].times(-1))]), 1);
      model.minimize(sum(x.map(exp)));
    }),
  );
});

it('a program that only comes ever nearer to feasible is not called optimal or infeasible', () => {
  const model = modelOf((model) => {
    const [t, x] = model.vector(2);
    model.atLeast(t, norm([x, 1]));
    model.atMost(t, x);
    model.minimize(t);
  });
  expect(model.solve().status).toBe('stalled');
});
