import type { Embedding } from './embedding.js';
import type { Point } from './program.js';

const PASSES = 3;

/**
 * The nearest point to an iterate, in the cones' scaling, at which A·x + s = τ·b and Aᵀz + τ·c = 0 hold to
 * rounding; τ = 0 gives rays. The path cuts all residuals alike, and so leaves one in a row whose own terms are
 * far below the rest. This removes it. The result may lie outside a cone.
 */
export function projection(iterate: Embedding, tau: number): Point {
  const { algebra, system, b, c } = iterate;
  const { kernels, heap } = algebra;
  const { n, m } = system;
  system.factor();
  const { top } = heap;
  const [x, right, step, rows] = [n + 2 * m, n + m, n + 2 * m, m].map((length) => heap.allocate(length));
  const [s, z] = [x + n, x + n + m];
  kernels.scale(n + 2 * m, 1, iterate.x, x);
  const writeSlack = (out: number): void => {
    system.times(x, out);
    kernels.scale(m, -1, out, out);
    kernels.axpy(m, tau, b, out);
  };
  writeSlack(rows);
  for (let pass = 0; pass < PASSES; pass++) {
    kernels.axpy(m, -1, s, rows);
    system.scale(rows, right + n);
    system.solve(right, step);
    kernels.axpy(n, 1, step, x);
    writeSlack(rows);
    kernels.scale(m, 1, rows, s);
    system.clearEqualities(s);
  }
  heap.f64.fill(0, right + n, right + n + m);
  for (let pass = 0; pass < PASSES; pass++) {
    kernels.scale(n, tau, c, right);
    system.addTransposed(z, right);
    system.solve(right, step);
    system.scaleTransposed(step + n, rows);
    if (system.cones.some((cone) => cone.completeDual)) {
      const ds = step + n;
      system.times(step, ds);
      kernels.scale(m, -1, ds, ds);
      for (const cone of system.cones) cone.completeDual?.(ds, rows, 'projection');
    }
    kernels.axpy(m, -1, rows, z);
  }
  heap.top = top;
  return iterate.point(x);
}
