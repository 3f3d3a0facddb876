import fc from 'fast-check';
import { Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { ACCUMULATE, type Algebra, storeDoubles, storeIntegers, UPPER } from '../../src/linalg/kernels.js';
import { algebraPool } from '../../src/linalg/pool.js';
import { createRandom } from '../../src/problem/random.js';

const size = fc.integer({ min: 0, max: 23 });
const REGION = 45_000;
const random = createRandom(1);
const noise = Float64Array.from({ length: 3 * REGION }, random.normal);

/** Runs a kernel on three regions of noise, and gives all the memory afterwards, so that a stray write shows. */
function run(
  backend: 'simd' | 'plain',
  call: (algebra: Algebra, a: number, b: number, c: number) => unknown,
) {
  const workspace = algebraPool.acquire(backend);
  expect(workspace.backend).toBe(backend);
  const first = storeDoubles(workspace, noise);
  // Odd offsets leave the operands unaligned.
  const result = call(workspace, first + 1, first + REGION + 3, first + 2 * REGION + 5);
  const memory = workspace.heap.f64.slice(first, first + noise.length);
  workspace.release();
  if (typeof result === 'number') memory[0] = result;
  return memory;
}

function expectTwins(call: Parameters<typeof run>[1]) {
  const [simd, plain] = [run('simd', call), run('plain', call)];
  let worst = 0;
  for (let i = 0; i < simd.length; i++) worst = Math.max(worst, Math.abs(simd[i] - plain[i]));
  expect(worst).toBeLessThan(1e-12);
}

describe('each SIMD kernel agrees with its plain twin', () => {
  it('on vectors', () => {
    for (let n = 0; n < 12; n++) {
      expectTwins(({ kernels }, x, y) => kernels.dot(n, x, y));
      expectTwins(({ kernels }, x, y) => kernels.axpy(n, -0.7, x, y));
      expectTwins(({ kernels }, x, y) => kernels.scale(n, 1.3, x, y));
      expectTwins(({ kernels }, x, y) => kernels.rotate(n, 0.6, 0.8, x, y));
    }
  });

  it('on a matrix and vectors', () => {
    fc.assert(
      fc.property(size, size, fc.boolean(), (m, n, flag) => {
        expectTwins(({ kernels }, a, x, y) => kernels.addRows(m, n, 0.3, a, n + 3, x, flag ? 1 : 5, y));
        expectTwins(({ kernels }, a, x, y) => kernels.symv(n, -2, a, n + 1, flag ? 1 : -1, x, y));
        expectTwins(({ kernels }, a, x, y) =>
          kernels.rank2(flag ? n : m, n, a, n + 2, +flag, 2, x, y, -1, x + 50, y + 51),
        );
      }),
      { numRuns: 50 },
    );
  });

  it('on triangles, transposes and single entries', () => {
    fc.assert(
      fc.property(size, size, fc.boolean(), (m, n, flag) => {
        expectTwins(({ kernels, heap }, a, x) => {
          for (let i = 0; i < n; i++) heap.f64[a + i * (n + 2)] = 5;
          kernels.solveUpper(n, a, n + 1, +flag, x);
        });
        expectTwins(({ kernels }, a, b) => kernels.transpose(m, n, a, n + 1, b, m + 2));
        expectTwins(({ kernels }, a) => kernels.symmetrize(n, a, 0.5, flag ? 0 : -2));
        const listed = (algebra) =>
          storeIntegers(
            algebra,
            Array.from({ length: 3 * m }, (_, p) => (7 * p) % 11),
          );
        expectTwins((algebra, a, b, y) =>
          algebra.kernels.sampleProduct(m, listed(algebra), listed(algebra) + m, n, a, b, y),
        );
        expectTwins((algebra, a, b, y) =>
          algebra.kernels.addEntryProducts(m, listed(algebra), a, 0.3, b, b + 20, y),
        );
      }),
      { numRuns: 30 },
    );
  });

  it('on products in every layout, and past the block sizes', () => {
    const side = fc.oneof(size, fc.constantFrom(57, 131));
    fc.assert(
      fc.property(side, side, side, fc.nat(15), (m, n, depth, bits) => {
        const k = depth + 1;
        const [aRow, aColumn] = bits & 4 ? [1, m + 1] : [k + 2, 1];
        const [bRow, bColumn] = bits & 8 ? [1, k] : [n + 1, 1];
        expectTwins(({ kernels, heap }, a, b, c) => {
          kernels.gemm(
            m,
            n,
            k,
            -0.5,
            a,
            aRow,
            aColumn,
            b,
            bRow,
            bColumn,
            c,
            n + 1,
            bits & (ACCUMULATE | UPPER),
          );
          for (let i = 0; bits & UPPER && i < m; i++)
            heap.f64.fill(0, c + i * (n + 1), c + i * (n + 1) + Math.min(i, n));
        });
      }),
    );
  });

  it('on sparse rows, with and without runs of neighbouring columns', () => {
    const row = fc.array(fc.constantFrom(1, 1, 1, 1, 1, 1, 1, 3), { maxLength: 60, size: 'max' });
    fc.assert(
      fc.property(fc.array(row, { maxLength: 5 }), (gaps) => {
        const rows = gaps.map((steps) =>
          steps.map((_, p) => steps.slice(0, p + 1).reduce((sum, x) => sum + x)),
        );
        const starts = [0, ...rows.map((_, i) => rows.slice(0, i + 1).flat().length)];
        for (const name of ['sparseTimes', 'addSparseRows'] as const) {
          expectTwins((algebra, values, x, y) =>
            algebra.kernels[name](
              rows.length,
              storeIntegers(algebra, starts),
              storeIntegers(algebra, rows.flat()),
              values,
              x,
              y,
            ),
          );
        }
        expectTwins((algebra, x, y) =>
          algebra.kernels.scatter(rows.flat().length, 2, x, storeIntegers(algebra, rows.flat()), y),
        );
      }),
      { numRuns: 50 },
    );
  });
});

it('the product is that of ml-matrix', () => {
  const [m, n, k] = [7, 61, 133];
  const memory = run('simd', ({ kernels }, a, b, c) => kernels.gemm(m, n, k, 1, a, k, 1, b, n, 1, c, n, 0));
  const read = (from: number, rows: number, columns: number) =>
    Matrix.from1DArray(rows, columns, memory.subarray(from, from + rows * columns));
  const error = read(1, m, k)
    .mmul(read(REGION + 3, k, n))
    .sub(read(2 * REGION + 5, m, n));
  expect(error.norm()).toBeLessThan(1e-11);
});
