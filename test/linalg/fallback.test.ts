import { afterEach, beforeEach, expect, it, vi } from 'vitest';

const SMALL = { subcarriers: 2, antennas: 2, elements: 4, minBits: 0 };
const METHODS = [{ method: 'manifold' }, { method: 'irma', maxIterations: 2 }] as const;

// Each test needs pools that have no memory yet.
beforeEach(() => void vi.resetModules());
afterEach(() => void vi.restoreAllMocks());

/** Lets `count` reservations succeed. */
function limitReservations(count: number) {
  const { Memory } = WebAssembly;
  return vi.spyOn(WebAssembly, 'Memory').mockImplementation(function (pages) {
    if (count-- > 0) return new Memory(pages);
    throw new RangeError('WebAssembly.Memory(): could not allocate memory');
  });
}

const refuseGrowth = () =>
  vi.spyOn(WebAssembly.Memory.prototype, 'grow').mockImplementation(() => {
    throw new RangeError('WebAssembly.Memory.grow(): Unable to grow instance memory');
  });

it.each(METHODS)(
  '%j gives the plain answer where no memory can be reserved, and asks once',
  async (options) => {
    const reserve = limitReservations(0);
    const { paperScenario, solveIrsUrllc } = await import('../../src/index.js');
    const solve = (changes = {}) => solveIrsUrllc(paperScenario(SMALL), { ...options, ...changes });
    const plain = solve({ backend: 'plain' });
    expect([solve(), solve()]).toEqual([plain, plain]);
    expect(reserve).toHaveBeenCalledTimes(1);
  },
);

it.each(METHODS)('%j starts again on the plain kernels where memory cannot grow', async (options) => {
  refuseGrowth();
  const { paperScenario, solveIrsUrllc } = await import('../../src/index.js');
  const problem = paperScenario(SMALL);
  expect(solveIrsUrllc(problem, options)).toEqual(solveIrsUrllc(problem, { ...options, backend: 'plain' }));
});

it.each([
  ['be reserved', () => limitReservations(0)],
  ['grow', refuseGrowth],
])('solves a conic program and a model where no memory can %s', async (_, limitMemory) => {
  limitMemory();
  const { conicModel, solveConic } = await import('../../src/conic/index.js');
  const model = conicModel();
  const x = model.scalar();
  model.atLeast(x, 2);
  model.minimize(x);
  const solved = { status: 'optimal', objective: expect.closeTo(2, 6) };
  expect(model.solve()).toMatchObject(solved);
  expect(solveConic(model.program())).toMatchObject({ ...solved, backend: 'plain' });
});

it('keeps using the memory that it has after another is refused', async () => {
  limitReservations(1);
  const { algebraPool } = await import('../../src/linalg/pool.js');
  const held = [algebraPool.acquire(), algebraPool.acquire()];
  held.forEach((workspace) => workspace.release());
  expect([...held, algebraPool.acquire()].map(({ backend }) => backend)).toEqual(['simd', 'plain', 'simd']);
});

it('names the mend where a heap cannot grow', async () => {
  refuseGrowth();
  const { heap } = (await import('../../src/linalg/pool.js')).algebraPool.acquire();
  expect(() => heap.allocate(1e6)).toThrow(
    expect.objectContaining({ code: 'too-large', message: expect.stringContaining("backend 'plain'") }),
  );
});
