// Small complex matrices in ordinary arrays, for work outside the interior-point loop.
import { HermitianEigen } from './eigen.js';
import { algebraPool } from './pool.js';
import { SquareMatrices } from './square-matrices.js';
import type { Backend } from './workspace.js';

/** A complex matrix in row-major order. A vector is a matrix of one column. */
export interface ComplexMatrix {
  /** Rows, then columns. */
  readonly shape: readonly [number, number];
  /** Real parts. */
  readonly re: Float64Array;
  /** Imaginary parts. */
  readonly im: Float64Array;
}

export function zeroMatrix(rows: number, columns = rows): ComplexMatrix {
  return {
    shape: [rows, columns],
    re: new Float64Array(rows * columns),
    im: new Float64Array(rows * columns),
  };
}

export function identityMatrix(order: number): ComplexMatrix {
  const identity = zeroMatrix(order);
  for (let i = 0; i < order; i++) identity.re[i * order + i] = 1;
  return identity;
}

export function adjoint({ shape: [rows, columns], re, im }: ComplexMatrix): ComplexMatrix {
  const result = zeroMatrix(columns, rows);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      result.re[j * rows + i] = re[i * columns + j];
      result.im[j * rows + i] = -im[i * columns + j];
    }
  }
  return result;
}

export function product(a: ComplexMatrix, b: ComplexMatrix): ComplexMatrix {
  const [rows, depth] = a.shape;
  const columns = b.shape[1];
  const result = zeroMatrix(rows, columns);
  const { re, im } = result;
  const { re: u, im: v } = b;
  for (let i = 0; i < rows; i++) {
    for (let k = 0; k < depth; k++) {
      const x = a.re[i * depth + k];
      const y = a.im[i * depth + k];
      for (let j = 0, from = k * columns, to = i * columns; j < columns; j++, from++, to++) {
        re[to] += x * u[from] - y * v[from];
        im[to] += x * v[from] + y * u[from];
      }
    }
  }
  return result;
}

/** v·vᴴ, for a vector or a matrix v. */
export function outer(v: ComplexMatrix): ComplexMatrix {
  return product(v, adjoint(v));
}

/** R·A·Rᴴ */
export function congruence(R: ComplexMatrix, a: ComplexMatrix): ComplexMatrix {
  return product(product(R, a), adjoint(R));
}

export function scaled(weight: number, a: ComplexMatrix): ComplexMatrix {
  return combination(weight, a, 0, a);
}

/** α·A + β·B */
export function combination(alpha: number, a: ComplexMatrix, beta: number, b: ComplexMatrix): ComplexMatrix {
  const result = zeroMatrix(...a.shape);
  for (let p = 0; p < a.re.length; p++) {
    result.re[p] = alpha * a.re[p] + beta * b.re[p];
    result.im[p] = alpha * a.im[p] + beta * b.im[p];
  }
  return result;
}

/** Re tr(Aᴴ·B), which is tr(A·B) for Hermitian matrices. */
export function innerProduct(a: ComplexMatrix, b: ComplexMatrix): number {
  let sum = 0;
  for (let p = 0; p < a.re.length; p++) sum += a.re[p] * b.re[p] + a.im[p] * b.im[p];
  return sum;
}

export function frobeniusNorm(a: ComplexMatrix): number {
  return Math.sqrt(innerProduct(a, a));
}

/** The listed rows and columns; a list that is left out means all. */
export function submatrix(
  a: ComplexMatrix,
  rows?: readonly number[],
  columns?: readonly number[],
): ComplexMatrix {
  const result = zeroMatrix(rows?.length ?? a.shape[0], columns?.length ?? a.shape[1]);
  for (let i = 0, to = 0; i < result.shape[0]; i++) {
    for (let j = 0; j < result.shape[1]; j++, to++) {
      const from = (rows?.[i] ?? i) * a.shape[1] + (columns?.[j] ?? j);
      result.re[to] = a.re[from];
      result.im[to] = a.im[from];
    }
  }
  return result;
}

/** The eigenvalues of a finite Hermitian matrix, largest first, and its eigenvectors as columns. */
export function eigenpairs(
  a: ComplexMatrix,
  backend?: Backend,
): { values: number[]; vectors: ComplexMatrix } {
  const [order] = a.shape;
  const workspace = algebraPool.acquire(backend);
  try {
    const matrices = new SquareMatrices(workspace, order, true);
    const eigen = new HermitianEigen(matrices);
    const [input, rows] = [matrices.allocate(), matrices.allocate()];
    const { f64 } = workspace.heap;
    const size = a.re.reduce((most, value, p) => Math.max(most, Math.abs(value), Math.abs(a.im[p])), 1e-300);
    const unit = scaled(1 / size, a);
    f64.set(unit.re, input);
    f64.set(unit.im, input + matrices.plane);
    for (let i = 0; i < order; i++) f64[rows + i * order + i] = 1;
    eigen.decompose(input, rows);
    const plane = (from: number): Float64Array => f64.subarray(from, from + matrices.plane);
    const vectors = adjoint({ shape: a.shape, re: plane(rows), im: plane(rows + matrices.plane) });
    const sorted = [...eigen.values.keys()].sort((i, j) => eigen.values[j] - eigen.values[i]);
    return {
      values: sorted.map((i) => size * eigen.values[i]),
      vectors: submatrix(vectors, undefined, sorted),
    };
  } finally {
    workspace.release();
  }
}

/** The Hermitian square root, with any negative eigenvalues taken as 0. */
export function squareRoot(matrix: ComplexMatrix, backend: Backend): ComplexMatrix {
  const { values, vectors } = eigenpairs(matrix, backend);
  const halves = zeroMatrix(values.length);
  values.forEach((value, i) => (halves.re[i * values.length + i] = Math.max(0, value) ** 0.25));
  return outer(product(vectors, halves));
}
