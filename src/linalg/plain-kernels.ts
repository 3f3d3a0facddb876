import type { Heap } from './heap.js';
import { ACCUMULATE, type Kernels, UPPER } from './kernels.js';

/** The twins of the SIMD kernels, for platforms that forbid WebAssembly. */
export function plainKernels(heap: Heap): Kernels {
  const axpy: Kernels['axpy'] = (n, alpha, x, y) => {
    const { f64 } = heap;
    for (let i = 0; i < n; i++) f64[y + i] += alpha * f64[x + i];
  };
  const dot: Kernels['dot'] = (n, x, y) => {
    const { f64 } = heap;
    let sum = 0;
    for (let i = 0; i < n; i++) sum += f64[x + i] * f64[y + i];
    return sum;
  };
  return {
    axpy,
    dot,
    gemm: plainGemm(heap),
    scale(n, alpha, x, y) {
      const { f64 } = heap;
      for (let i = 0; i < n; i++) f64[y + i] = alpha * f64[x + i];
    },
    rotate(n, cos, sin, x, y) {
      const { f64 } = heap;
      for (let i = 0; i < n; i++) {
        const u = f64[x + i];
        f64[x + i] = cos * u - sin * f64[y + i];
        f64[y + i] = sin * u + cos * f64[y + i];
      }
    },
    addRows(m, n, alpha, a, rowStep, x, xStep, y) {
      for (let i = 0; i < m; i++) axpy(n, alpha * heap.f64[x + i * xStep], a + i * rowStep, y);
    },
    symv(n, alpha, a, rowStep, mirror, x, y) {
      const { f64 } = heap;
      for (let i = 0; i < n; i++) {
        const diagonal = a + i * rowStep + i;
        const own = mirror > 0 ? f64[diagonal] * f64[x + i] : 0;
        f64[y + i] += alpha * (own + dot(n - i - 1, diagonal + 1, x + i + 1));
        axpy(n - i - 1, alpha * mirror * f64[x + i], diagonal + 1, y + i + 1);
      }
    },
    rank2(m, n, a, rowStep, upper, alpha, x, y, beta, u, v) {
      const { f64 } = heap;
      for (let i = 0; i < m; i++) {
        const ofY = alpha * f64[x + i];
        const ofV = beta * f64[u + i];
        for (let j = upper ? i : 0; j < n; j++)
          f64[a + i * rowStep + j] += ofY * f64[y + j] + ofV * f64[v + j];
      }
    },
    solveUpper(n, u, rowStep, transposed, x) {
      const { f64 } = heap;
      for (let step = 0; step < n; step++) {
        const i = transposed ? step : n - 1 - step;
        const diagonal = u + i * rowStep + i;
        if (!transposed) f64[x + i] -= dot(n - i - 1, diagonal + 1, x + i + 1);
        f64[x + i] /= f64[diagonal];
        if (transposed) axpy(n - i - 1, -f64[x + i], diagonal + 1, x + i + 1);
      }
    },
    transpose(m, n, a, aRowStep, b, bRowStep) {
      const { f64 } = heap;
      for (let i = 0; i < m; i++)
        for (let j = 0; j < n; j++) f64[b + j * bRowStep + i] = f64[a + i * aRowStep + j];
    },
    symmetrize(n, a, upper, lower) {
      const { f64 } = heap;
      for (let i = 0; i < n; i++) {
        for (let j = i; j < n; j++)
          f64[a + i * n + j] = f64[a + j * n + i] =
            upper * f64[a + i * n + j] + (lower && lower * f64[a + j * n + i]);
      }
    },
    sampleProduct(count, rows, columns, depth, a, b, y) {
      const { f64, i32 } = heap;
      for (let p = 0; p < count; p++)
        f64[y + p] = dot(depth, a + i32[rows + p] * depth, b + i32[columns + p] * depth);
    },
    addEntryProducts(count, entries, values, alpha, x, y, out) {
      const { f64, i32 } = heap;
      for (let e = 0, p = entries; e < count; e++, p += 3) {
        const product = f64[x + i32[p]] * f64[y + i32[p + 1]] + f64[y + i32[p]] * f64[x + i32[p + 1]];
        f64[out + i32[p + 2]] += alpha * f64[values + e] * product;
      }
    },
    sparseTimes(rows, starts, indices, values, x, y) {
      const { f64, i32 } = heap;
      for (let i = 0; i < rows; i++) {
        let sum = 0;
        for (let p = i32[starts + i], end = i32[starts + i + 1]; p < end; p++) {
          sum += f64[values + p] * f64[x + i32[indices + p]];
        }
        f64[y + i] = sum;
      }
    },
    addSparseRows(rows, starts, indices, values, x, y) {
      const { f64, i32 } = heap;
      for (let i = 0; i < rows; i++) {
        const weight = f64[x + i];
        for (let p = i32[starts + i], end = i32[starts + i + 1]; p < end; p++) {
          f64[y + i32[indices + p]] += weight * f64[values + p];
        }
      }
    },
    scatter(n, alpha, x, indices, y) {
      const { f64, i32 } = heap;
      for (let p = 0; p < n; p++) f64[y + i32[indices + p]] += alpha * f64[x + p];
    },
  };
}

/** Works on 2 × 2 tiles; at an odd edge the tile's second row or column repeats its first. */
function plainGemm(heap: Heap): Kernels['gemm'] {
  return (m, n, k, alpha, a, aRowStep, aColumnStep, b, bRowStep, bColumnStep, c, cRowStep, flags) => {
    const { f64 } = heap;
    const add = (flags & ACCUMULATE) !== 0;
    for (let i = 0; i < m; i += 2) {
      const below = i + 1 < m ? aRowStep : 0;
      for (let j = flags & UPPER ? i : 0; j < n; j += 2) {
        const beside = j + 1 < n ? bColumnStep : 0;
        let c00 = 0;
        let c01 = 0;
        let c10 = 0;
        let c11 = 0;
        let p = a + i * aRowStep;
        let q = b + j * bColumnStep;
        for (let left = k; left > 0; left--, p += aColumnStep, q += bRowStep) {
          const top = f64[p];
          const bottom = f64[p + below];
          const first = f64[q];
          const second = f64[q + beside];
          c00 += top * first;
          c01 += top * second;
          c10 += bottom * first;
          c11 += bottom * second;
        }
        const to = c + i * cRowStep + j;
        f64[to] = (add ? f64[to] : 0) + alpha * c00;
        if (j + 1 < n) f64[to + 1] = (add ? f64[to + 1] : 0) + alpha * c01;
        if (i + 1 === m) continue;
        const next = to + cRowStep;
        f64[next] = (add ? f64[next] : 0) + alpha * c10;
        if (j + 1 < n) f64[next + 1] = (add ? f64[next + 1] : 0) + alpha * c11;
      }
    }
  };
}
