// The linear-algebra kernels in GFLOP/s, on SIMD and on their plain twins, beside ml-matrix.
import { Matrix } from 'ml-matrix';
import { HermitianEigen } from '../../src/linalg/eigen.js';
import { type Algebra, storeDoubles } from '../../src/linalg/kernels.js';
import { Pattern } from '../../src/linalg/pattern.js';
import { algebraPool } from '../../src/linalg/pool.js';
import { SparseLdl } from '../../src/linalg/sparse-ldl.js';
import { SquareMatrices } from '../../src/linalg/square-matrices.js';
import { entries, gflops, product } from './flops.js';
import { printTable } from './report.js';

const cholesky = (n: number) => (algebra: Algebra) => {
  const pattern = new Pattern(n);
  pattern.addClique(Int32Array.from({ length: n }, (_, i) => i));
  const matrix = new SparseLdl(algebra, pattern);
  const fill = () => {
    for (let i = 0; i < n; i++)
      for (let j = i; j < n; j++) algebra.heap.f64[matrix.slot(i, j)] = i === j ? n : 0.5;
  };
  return gflops(n ** 3 / 3, () => matrix.factor(0), fill);
};

const eigenvectors = (n: number) => (algebra: Algebra) => {
  const eigen = new HermitianEigen(new SquareMatrices(algebra, n, false));
  const values = entries(n * n);
  const [a, b] = [0, 1].map(() => storeDoubles(algebra, values));
  return gflops(
    9 * n ** 3,
    () => eigen.decompose(a, b),
    () => algebra.heap.f64.set(values, a),
  );
};

const peer = (n: number) => {
  const a = Matrix.from1DArray(n, n, entries(n * n));
  return gflops(2 * n ** 3, () => a.mmul(a)).toFixed(1);
};

const cases: [string, (algebra: Algebra) => number, string?][] = [
  ['Real product, n = 20', product(20, false), peer(20)],
  ['Real product, n = 250', product(250, false), peer(250)],
  ['Complex product, n = 4', product(4, true)],
  ['Complex product, n = 41', product(41, true)],
  ['Cholesky, n = 1000', cholesky(1000)],
  ['Eigenvectors, n = 250 (as 9n³)', eigenvectors(250)],
];

printTable(
  'Linear-algebra kernels, GFLOP/s',
  cases.map(([operation, measure, mlMatrix = '']) => {
    const [SIMD, plain] = (['simd', 'plain'] as const).map((backend) => {
      const workspace = algebraPool.acquire(backend);
      const speed = measure(workspace);
      workspace.release();
      return speed.toFixed(1);
    });
    return { operation, SIMD, plain, 'ml-matrix': mlMatrix };
  }),
);
