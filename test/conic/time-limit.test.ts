// The clock is replaced by a count, so that nothing here depends on the machine's speed.
import { afterEach, expect, it, vi } from 'vitest';
import { conicModel, solveConic, sum } from '../../src/conic/index.js';
import { algebraPool } from '../../src/linalg/pool.js';
import { SparseLdl } from '../../src/linalg/sparse-ldl.js';
import { createRandom } from '../../src/problem/random.js';
import { list, randomMatrix, randomSolvable } from './programs.js';

afterEach(() => vi.restoreAllMocks());

/** Makes each reading of the clock take 1 ms. */
function tickingClock() {
  let now = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => now++);
  return () => now;
}

it('a limit that passes during the set-up ends the solve before any factorisation', () => {
  const model = conicModel();
  const x = model.vector(400);
  x.forEach((entry, i) => model.atLeast(entry.plus(x[(7 * i + 1) % 400]), 1));
  model.minimize(sum(x));
  const factor = vi.spyOn(SparseLdl.prototype, 'factor');
  tickingClock();
  expect(model.solve({ timeLimitMs: 100 })).toMatchObject({ status: 'time-limit', iterations: 0 });
  expect(factor).not.toHaveBeenCalled();
});

it('the limit is read inside a factorisation', () => {
  const n = 300;
  const program = {
    c: list(n, () => 1),
    A: randomMatrix(2 * n, n, createRandom(1), 1),
    b: list(2 * n, () => 1),
    cones: [{ type: 'nonnegative', size: 2 * n } as const],
  };
  let late = false;
  vi.spyOn(performance, 'now').mockImplementation(() => (late ? 1e9 : 0));
  const { factor } = SparseLdl.prototype;
  const spy = vi.spyOn(SparseLdl.prototype, 'factor').mockImplementation(function (this: SparseLdl, shift) {
    late = true;
    return factor.call(this, shift);
  });
  expect(solveConic(program, { timeLimitMs: 100 }).status).toBe('time-limit');
  expect(spy.mock.results.map(({ type }) => type)).toEqual(['throw']);
});

it('wherever the limit falls, the result is finite and the memory is given back', () => {
  const { program, optimum } = randomSolvable(createRandom(7));
  const read = tickingClock();
  solveConic(program, { timeLimitMs: 1e9 });
  const readings = read();
  const idle = algebraPool.acquire();
  idle.release();
  const results = list(60, (i) => solveConic(program, { timeLimitMs: (i * readings) / 58 }));
  expect(new Set(results.map(({ status }) => status))).toEqual(new Set(['time-limit', 'optimal']));
  for (const { x, s, z } of results) expect([...x, ...s, ...z].every(Number.isFinite)).toBe(true);
  expect(results.findLast(({ status }) => status === 'time-limit')!.objective).toBeCloseTo(optimum, 3);
  const reused = algebraPool.acquire();
  expect(reused.heap).toBe(idle.heap);
  reused.release();
});
