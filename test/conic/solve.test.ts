import { afterEach, describe, expect, it, vi } from 'vitest';
import { type ConicProgram, type ConicProgress, InputError, solveConic } from '../../src/conic/index.js';
import { algebraPool } from '../../src/linalg/pool.js';
import { createRandom } from '../../src/problem/random.js';
import { type DenseProgram, expectOptimal, list, randomSolvable } from './programs.js';

const zero = (size: number) => ({ type: 'zero', size }) as const;
const nonnegative = (size: number) => ({ type: 'nonnegative', size }) as const;
const sample = randomSolvable(createRandom(7)).program;

describe('equalities', () => {
  const withRightSide = (last: number): DenseProgram => ({
    c: [1, 2, 3],
    A: [
      [1, 1, 1],
      [1, 1, 1],
      [1, -1, 0],
      [3, 1, 2],
      [-1, 0, 0],
      [0, -1, 0],
      [0, 0, -1],
    ],
    b: [1, 1, 0, last, 0, 0, 0],
    cones: [zero(4), nonnegative(3)],
  });

  it('solve when they are redundant', () => {
    const result = solveConic(withRightSide(2));
    expectOptimal(withRightSide(2), result);
    expect(result.objective).toBeCloseTo(1.5, 7);
  });

  it.each([3, 2.001])('are infeasible when they contradict each other (%d for 2)', (last) => {
    expect(solveConic(withRightSide(last)).status).toBe('primal-infeasible');
  });

  it('solve with no cone beside them', () => {
    const program = {
      c: [1, 1],
      A: [
        [1, 1],
        [1, -1],
      ],
      b: [3, 1],
      cones: [zero(2)],
    };
    expectOptimal(program, solveConic(program));
  });
});

describe('empty parts', () => {
  it.each<[string, ConicProgram, string, number]>([
    ['nothing at all', { c: [], A: [], b: [], cones: [] }, 'optimal', 0],
    ['no variables', { c: [], A: [[], []], b: [1, 0], cones: [nonnegative(1), zero(1)] }, 'optimal', 0],
    [
      'no variables, and a false inequality',
      { c: [], A: [[]], b: [-1], cones: [nonnegative(1)] },
      'primal-infeasible',
      Infinity,
    ],
    [
      'no variables, and a false equality',
      { c: [], A: [[]], b: [1], cones: [zero(1)] },
      'primal-infeasible',
      Infinity,
    ],
    ['no constraints', { c: [1, 0], A: [], b: [], cones: [] }, 'dual-infeasible', -Infinity],
    ['no constraints and no objective', { c: [0, 0], A: [], b: [], cones: [] }, 'optimal', 0],
    ['a zero objective', { c: [0], A: [[-1]], b: [-2], cones: [nonnegative(1)] }, 'optimal', 0],
    [
      'empty cones',
      {
        c: [1],
        A: [[-1]],
        b: [-2],
        cones: [zero(0), { type: 'hermitian', order: 0 }, nonnegative(1), { type: 'second-order', size: 0 }],
      },
      'optimal',
      2,
    ],
  ])('%s', (_, program, status, objective) => {
    const result = solveConic(program);
    expect(result.status).toBe(status);
    expect(result.objective).toBeCloseTo(objective, 7);
  });
});

it.each([1e-6, 1, 1e6])(
  'an infeasible program is not called unbounded for an unused variable of cost %d',
  (cost) => {
    const program = {
      c: [0, cost],
      A: [
        [1, 0],
        [-1, 0],
      ],
      b: [1, -1.001],
      cones: [nonnegative(2)],
    };
    expect(solveConic(program).status).toBe('primal-infeasible');
    expect(solveConic({ ...program, b: [1, 0] }).status).toBe('dual-infeasible');
  },
);

it('one huge bound or cost does not blur the rest', () => {
  const result = solveConic({
    c: [1, 1, 1e9],
    A: [
      [-1, -2, -1],
      [-2, -1, 0],
      [1, 1, 0],
      [0, 0, -1],
    ],
    b: [-1, -1, 1e10, 0],
    cones: [nonnegative(4)],
  });
  expect(result.status).toBe('optimal');
  expect(result.objective).toBeCloseTo(2 / 3, 7);
});

describe('limits and breakdown', () => {
  const expectFinite = ({ x, s, z, objective, gap }: ReturnType<typeof solveConic>) => {
    expect([...x, ...s, ...z].every(Number.isFinite)).toBe(true);
    expect([objective, gap].some(Number.isNaN)).toBe(false);
  };

  it('reports each step, and stops at the iteration limit with the best iterate', () => {
    const seen: ConicProgress[] = [];
    const result = solveConic(sample, { maxIterations: 3, onIteration: (progress) => seen.push(progress) });
    expect(result).toMatchObject({ status: 'iteration-limit', iterations: 3 });
    expect(seen.map((progress) => progress.iterations)).toEqual([0, 1, 2, 3]);
    const error = (of: ConicProgress) => Math.max(of.gap, of.primalResidual, of.dualResidual);
    expect(error(result)).toBe(Math.min(...seen.map(error)));
  });

  it('does not call a program unbounded before it has looked for a feasible point', () => {
    const program = {
      c: [0, 1],
      A: [
        [1, 0],
        [-1, 0],
      ],
      b: [1, -2],
      cones: [nonnegative(2)],
    };
    const statuses = list(20, (maxIterations) => solveConic(program, { maxIterations }).status);
    expect(new Set(statuses)).toEqual(new Set(['iteration-limit', 'primal-infeasible']));
  });

  it('stops at the time limit', () => {
    const result = solveConic(sample, { timeLimitMs: 0 });
    expect(result.status).toBe('time-limit');
    expectFinite(result);
  });

  it('tells almost-optimal from stalled when the tolerance is out of reach', () => {
    const { objective } = solveConic(sample);
    for (const [looseTolerance, status] of [
      [1e-6, 'almost-optimal'],
      [1e-40, 'stalled'],
    ] as const) {
      const result = solveConic(sample, { tolerance: 1e-40, looseTolerance });
      expect(result.status).toBe(status);
      expect(result.objective).toBeCloseTo(objective, 6);
      expectFinite(result);
    }
  });

  it.each([true, false])('survives data that spans the range of doubles (equilibrate: %s)', (equilibrate) => {
    for (let seed = 0; seed < 60; seed++) {
      const random = createRandom(seed);
      const { c, A, b, cones } = randomSolvable(random).program;
      const wild = (values: number[]) =>
        values.map((value) => value * 10 ** ((seed % 3 ? 60 : 600) * (random.uniform() - 0.5)));
      expectFinite(solveConic({ c: wild(c), A: A.map(wild), b: wild(b), cones }, { equilibrate }));
    }
  });
});

describe('memory and platform', () => {
  afterEach(() => vi.unstubAllGlobals());

  it('reuses one heap, even when a callback throws', () => {
    const idleHeap = () => {
      const workspace = algebraPool.acquire();
      workspace.release();
      return [workspace.heap, workspace.heap.f64.length];
    };
    solveConic(sample);
    const [heap, length] = idleHeap();
    list(200, () => solveConic(sample));
    expect(() => solveConic(sample, { onIteration: () => expect.unreachable('stop') })).toThrow('stop');
    expect(idleHeap()[0]).toBe(heap);
    expect(idleHeap()[1]).toBe(length);
  });

  it('runs where WebAssembly is forbidden', async () => {
    vi.resetModules();
    vi.stubGlobal('WebAssembly', undefined);
    const result = (await import('../../src/conic/index.js')).solveConic(sample);
    expect(result.backend).toBe('plain');
    expectOptimal(sample, result);
  });
});

describe('bad input names its field', () => {
  const good = { c: [1], A: { rows: [0], columns: [0], values: [-1] }, b: [0], cones: [nonnegative(1)] };
  it.each<[object, object | undefined, string, string]>([
    [{ c: [NaN] }, undefined, 'invalid-value', 'program.c[0]'],
    [{ b: [0, 1] }, undefined, 'shape-mismatch', 'program.b'],
    [{ A: [[1, 2]] }, undefined, 'shape-mismatch', 'program.A[0]'],
    [{ A: { ...good.A, rows: [1] } }, undefined, 'invalid-value', 'program.A.rows[0]'],
    [{ cones: [{ type: 'nonnegativ', size: 1 }] }, undefined, 'invalid-value', 'program.cones[0].type'],
    [{ cones: [{ type: 'semidefinite', size: 1 }] }, undefined, 'unknown-field', 'program.cones[0].size'],
    [{ cones: [{ type: 'semidefinite', order: 1e6 }] }, undefined, 'too-large', 'program.cones'],
    [{}, { maxIteration: 3 }, 'unknown-field', 'options.maxIteration'],
    [{}, { tolerance: 0 }, 'invalid-value', 'options.tolerance'],
  ])('%j %j', (change, options, code, path) => {
    const solve = () => solveConic({ ...good, ...change }, options);
    expect(solve).toThrow(InputError);
    expect(solve).toThrow(expect.objectContaining({ code, path }));
  });
});
