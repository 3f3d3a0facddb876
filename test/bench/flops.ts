// Measures a kernel in GFLOP/s, and gives the matrix product to compare it with.
import { type Algebra, storeDoubles } from '../../src/linalg/kernels.js';
import { SquareMatrices } from '../../src/linalg/square-matrices.js';
import { timed } from './report.js';

/** The best of many short runs, since the worst ones measure the machine's other work. */
export function gflops(flops: number, work: () => void, reset = () => {}): number {
  const repeats = Math.ceil(2e6 / flops);
  let best = Infinity;
  for (const end = performance.now() + 400; performance.now() < end;) {
    reset();
    const { ms } = timed(() => {
      for (let i = 0; i < repeats; i++) work();
    });
    best = Math.min(best, ms / repeats);
  }
  return flops / best / 1e6;
}

export const entries = (count: number) => Float64Array.from({ length: count }, (_, i) => Math.sin(i * i));

export const product = (n: number, complex: boolean) => (algebra: Algebra) => {
  const matrices = new SquareMatrices(algebra, n, complex);
  const [a, b, c] = [0, 1, 2].map(() => storeDoubles(algebra, entries(matrices.length)));
  return gflops((complex ? 8 : 2) * n ** 3, () => matrices.multiply(a, false, b, false, c));
};
