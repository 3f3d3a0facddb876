import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { CENTRE, shadowOf } from '../../src/conic/cones/exponential-barrier.js';
import { dualize } from '../../src/conic/dualize.js';
import { type Cone, solveConic } from '../../src/conic/index.js';
import { readProgram } from '../../src/conic/program.js';
import { createRandom, type Random } from '../../src/problem/random.js';
import {
  aroundOptimum,
  type DenseProgram,
  expectInCones,
  expectOptimal,
  inner,
  interior,
  list,
  peak,
  randomCones,
  randomMatrix,
  randomSolvable,
  rowsIn,
  rowsOf,
  times,
  timesTransposed,
} from './programs.js';

const forRandom = (numRuns: number, check: (random: Random) => void) =>
  fc.assert(
    fc.property(fc.noShrink(fc.nat()), (seed) => check(createRandom(seed))),
    { numRuns },
  );
const expectNear = (value: number, wanted: number) =>
  expect(Math.abs(value - wanted)).toBeLessThan(1e-6 * (1 + Math.abs(wanted)));

function expectProofOfInfeasibility(program: DenseProgram) {
  const { status, z, objective } = solveConic(program);
  expect([status, objective]).toEqual(['primal-infeasible', Infinity]);
  expect(inner(program.b, z)).toBeCloseTo(-1, 6);
  expect(peak(timesTransposed(program.A, program.c.length, z))).toBeLessThan(1e-6);
  expectInCones(program.cones, z, true);
}

function expectRay(program: DenseProgram) {
  const { status, x, s, objective } = solveConic(program);
  expect([status, objective]).toEqual(['dual-infeasible', -Infinity]);
  expect(inner(program.c, x)).toBeCloseTo(-1, 6);
  expect(peak(times(program.A, x).map((value, i) => value + s[i]))).toBeLessThan(1e-6);
  expectInCones(program.cones, s, false);
}

describe('random programs over mixed cones', () => {
  it.each(['simd', 'plain'] as const)('meet the optimality conditions on the %s kernels', (backend) => {
    forRandom(150, (random) => {
      const { program, optimum } = randomSolvable(random);
      const result = solveConic(program, { backend });
      expect(result.backend).toBe(backend);
      expectOptimal(program, result);
      expectNear(result.objective, optimum);
    });
  });

  it('give the same answer with rows and columns scaled by 1e-8 to 1e8', () => {
    forRandom(150, (random) => {
      const { program, optimum } = randomSolvable(random);
      const factor = () => 10 ** (16 * random.uniform() - 8);
      const rows = program.cones.flatMap((cone) => {
        const shared = factor();
        return list(rowsOf(cone), () =>
          cone.type === 'zero' || cone.type === 'nonnegative' ? factor() : shared,
        );
      });
      const columns = program.c.map(factor);
      const result = solveConic({
        c: program.c.map((value, j) => value * columns[j]),
        A: program.A.map((row, i) => row.map((value, j) => rows[i] * value * columns[j])),
        b: program.b.map((value, i) => value * rows[i]),
        cones: program.cones,
      });
      expect(result.status).toBe('optimal');
      expectNear(result.objective, optimum);
    });
  });

  it('are not misled by rounding noise in place of zeros', () => {
    forRandom(100, (random) => {
      const cones = randomCones(random);
      const n = 1 + random.index(rowsIn(cones) / 2);
      const A = randomMatrix(rowsIn(cones), n, random, 0.4).map((row) =>
        row.map((value) => value || 1e-17 * random.normal()),
      );
      const { program, optimum } = aroundOptimum(cones, A, n, random);
      const result = solveConic(program);
      expect(result.status).toBe('optimal');
      expectNear(result.objective, optimum);
    });
  });

  it('come with a proof when they are infeasible', () => {
    forRandom(100, (random) => {
      const cones: Cone[] = [...randomCones(random), { type: 'nonnegative', size: 1 }];
      const [m, n] = [rowsIn(cones), 1 + random.index(8)];
      const z = [...interior(cones, random).z.slice(0, -1), 1];
      const A = randomMatrix(m - 1, n, random);
      const b = list(m - 1, random.normal);
      A.push(timesTransposed(A, n, z).map((value) => -value));
      b.push(-1 - inner(b, z));
      expectProofOfInfeasibility({ c: list(n, random.normal), A, b, cones });
    });
  });

  it('come with a ray when they are unbounded', () => {
    forRandom(100, (random) => {
      const cones = randomCones(random);
      const [m, n] = [rowsIn(cones), 1 + random.index(8)];
      const [ray, { s }] = [list(n, random.normal), interior(cones, random)];
      const A = randomMatrix(m, n, random).map((row, i) => [...row, -s[i] - inner(row, ray)]);
      const c = list(n, random.normal);
      c.push(-1 - inner(c, ray));
      const b = times(A, list(n + 1, random.normal)).map((value, i) => value + s[i]);
      expectRay({ c, A, b, cones });
    });
  });
});

describe('programs with structure', () => {
  it('in a matrix variable are solved through their dual', () => {
    forRandom(40, (random) => {
      const matrix: Cone = { type: random.index(2) ? 'hermitian' : 'semidefinite', order: 11 };
      const others = [...randomCones(random).slice(0, 2), { type: 'exponential' } as const];
      const n = rowsOf(matrix) + random.index(3);
      const own = list(rowsOf(matrix), (i) => list(n, (j) => (i === j ? -0.5 - random.uniform() : 0)));
      const { program, optimum } = aroundOptimum(
        [...others, matrix],
        [...randomMatrix(rowsIn(others), n, random), ...own],
        n,
        random,
      );
      expect(dualize(readProgram(program))).toBeDefined();
      const result = solveConic(program);
      expectOptimal(program, result);
      expectNear(result.objective, optimum);
    });
  });

  it('keep the meaning of each certificate through the dual', () => {
    const order = 4;
    const trace = list(order, (i) => list(order - i, (d) => +(d === 0))).flat();
    const A = trace.map((_, i) => trace.map((_, j) => -(i === j)));
    const [b, cones] = [trace.map(() => 0), [{ type: 'semidefinite', order } as const]];
    expectProofOfInfeasibility({
      c: trace,
      A: [trace, ...A],
      b: [-1, ...b],
      cones: [{ type: 'zero', size: 1 }, ...cones],
    });
    expectRay({
      c: trace.map((x) => -x),
      A: [A[1], ...A],
      b: [-1, ...b],
      cones: [{ type: 'zero', size: 1 }, ...cones],
    });
  });

  it('that are large and sparse solve, with long rows and a long second-order cone', () => {
    forRandom(3, (random) => {
      const n = 400;
      const cones: Cone[] = [
        { type: 'nonnegative', size: 500 },
        { type: 'zero', size: 60 },
        { type: 'second-order', size: 450 },
        ...list(20, () => ({ type: 'exponential' }) as const),
      ];
      const A = list(rowsIn(cones), (i) => randomMatrix(1, n, random, i % 80 === 0 ? 0.5 : 0.008)[0]);
      const { program, optimum } = aroundOptimum(cones, A, n, random);
      const result = solveConic(program);
      expectOptimal(program, result);
      expectNear(result.objective, optimum);
    });
  });

  it('with sparse, dense and in-between matrices in one large cone solve', () => {
    forRandom(6, (random) => {
      const cone: Cone = { type: random.index(2) ? 'hermitian' : 'semidefinite', order: 24 };
      const densities = list(40, (j) => [1, 0.15, 0.005][j % 3]);
      const A = list(rowsOf(cone), () =>
        densities.map((density) => (random.uniform() < density ? random.normal() : 0)),
      );
      const { program } = aroundOptimum([cone], A, 40, random);
      expectOptimal(program, solveConic(program));
    });
  });
});

it("the exponential cone's shadow inverts the barrier's gradient, and its centre is its own shadow", () => {
  shadowOf(CENTRE).forEach((value, i) => expect(value).toBeCloseTo(CENTRE[i], 12));
  forRandom(50, (random) => {
    const [y, z, psi] = list(3, () => Math.exp(2 * random.normal()));
    const log = Math.log(z / y);
    const shadow = shadowOf([-1 / psi, (log - 1) / psi + 1 / y, y / z / psi + 1 / z]);
    [y * log - psi, y, z].forEach((value, i) => expectNear(shadow[i], value));
  });
});
