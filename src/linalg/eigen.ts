import { checkDeadline } from './deadline.js';
import type { SquareMatrices } from './square-matrices.js';

const NONE = -1;
const MAX_SWEEPS = 60;

/** Eigenvalues and eigenvectors of Hermitian matrices: Householder reduction, then the implicit QL method. */
export class HermitianEigen {
  /** The eigenvalues of the last matrix, in no order. */
  readonly values: Float64Array;
  private readonly offDiagonal: Float64Array;
  /** Three vectors, each with room for its real and then its imaginary parts. */
  private readonly reflector: number;
  private readonly image: number;
  private readonly combination: number;

  constructor(private readonly matrices: SquareMatrices) {
    const { order, algebra } = matrices;
    this.values = new Float64Array(order);
    this.offDiagonal = new Float64Array(order);
    this.reflector = algebra.heap.allocate(6 * order);
    this.image = this.reflector + 2 * order;
    this.combination = this.image + 2 * order;
  }

  /**
   * Finds A = Q·diag(values)·Qᴴ from A's upper triangle, which it destroys, and replaces B by Qᴴ·B if one is
   * given. False if A is not finite.
   */
  decompose(a: number, b = NONE): boolean {
    this.reduce(a, b);
    return this.diagonalise(b);
  }

  private reduce(a: number, b: number): void {
    const { order: n, plane, complex, algebra } = this.matrices;
    const { kernels } = algebra;
    const { f64 } = algebra.heap;
    const v = this.reflector;
    // Each row of B is turned by the phase that makes the tridiagonal matrix real.
    let phaseRe = 1;
    let phaseIm = 0;
    for (let j = 0; j < n; j++) {
      checkDeadline(algebra.deadline);
      this.values[j] = f64[a + j * n + j];
      const rest = n - j - 1;
      this.offDiagonal[j] = 0;
      if (rest === 0) break;
      const row = a + j * n + j + 1;
      kernels.scale(rest, 1, row, v);
      if (complex) kernels.scale(rest, -1, row + plane, v + n);
      const norm = Math.sqrt(kernels.dot(rest, v, v) + (complex ? kernels.dot(rest, v + n, v + n) : 0));
      if (norm < 1e-150) continue;
      const headIm = complex ? f64[v + n] : 0;
      const head = Math.sqrt(f64[v] * f64[v] + headIm * headIm);
      const unitRe = head > 1e-150 ? f64[v] / head : 1;
      const unitIm = head > 1e-150 ? headIm / head : 0;
      f64[v] += unitRe * norm;
      f64[v + n] += unitIm * norm;
      const weight = 1 / (norm * (norm + head));
      this.offDiagonal[j] = complex ? norm : -unitRe * norm;
      this.reflectBothSides(row + n, rest, weight);
      if (b === NONE) continue;
      const below = b + (j + 1) * n;
      this.reflectRows(below, rest, weight);
      if (!complex) continue;
      const turned = unitIm * phaseIm - unitRe * phaseRe;
      phaseIm = -unitRe * phaseIm - unitIm * phaseRe;
      phaseRe = turned;
      kernels.rotate(n, phaseRe, -phaseIm, below, below + plane);
    }
  }

  /** A = H·A·H on a trailing block, where H = I − weight·v·vᴴ. */
  private reflectBothSides(a: number, size: number, weight: number): void {
    const { order: n, plane, complex, algebra } = this.matrices;
    const { kernels } = algebra;
    const { f64 } = algebra.heap;
    const { reflector: v, image: w } = this;
    for (let i = 0; i < size; i++) f64[w + i] = f64[w + n + i] = 0;
    kernels.symv(size, weight, a, n, 1, v, w);
    if (complex) {
      kernels.symv(size, -weight, a + plane, n, -1, v + n, w);
      kernels.symv(size, weight, a, n, 1, v + n, w + n);
      kernels.symv(size, weight, a + plane, n, -1, v, w + n);
    }
    const overlap =
      (weight / 2) * (kernels.dot(size, v, w) + (complex ? kernels.dot(size, v + n, w + n) : 0));
    kernels.axpy(size, -overlap, v, w);
    kernels.rank2(size, size, a, n, 1, -1, v, w, -1, w, v);
    if (!complex) return;
    kernels.axpy(size, -overlap, v + n, w + n);
    kernels.rank2(size, size, a, n, 1, -1, v + n, w + n, -1, w + n, v + n);
    kernels.rank2(size, size, a + plane, n, 1, -1, v + n, w, 1, v, w + n);
    kernels.rank2(size, size, a + plane, n, 1, -1, w + n, v, 1, w, v + n);
  }

  /** B = H·B on its last rows. */
  private reflectRows(b: number, rows: number, weight: number): void {
    const { order: n, plane, complex, algebra } = this.matrices;
    const { kernels } = algebra;
    const { f64 } = algebra.heap;
    const { reflector: v, combination: t } = this;
    for (let i = 0; i < 2 * n; i++) f64[t + i] = 0;
    kernels.addRows(rows, n, weight, b, n, v, 1, t);
    if (complex) {
      kernels.addRows(rows, n, weight, b + plane, n, v + n, 1, t);
      kernels.addRows(rows, n, weight, b + plane, n, v, 1, t + n);
      kernels.addRows(rows, n, -weight, b, n, v + n, 1, t + n);
      kernels.rank2(rows, n, b + plane, n, 0, -1, v, t + n, -1, v + n, t);
      kernels.rank2(rows, n, b, n, 0, -1, v, t, 1, v + n, t + n);
    } else {
      kernels.rank2(rows, n, b, n, 0, -1, v, t, 0, v, t);
    }
  }

  private diagonalise(b: number): boolean {
    const { values: d, offDiagonal: e } = this;
    const n = d.length;
    let size = 0;
    for (let i = 0; i < n; i++) size = Math.max(size, Math.abs(d[i]) + Math.abs(e[i]));
    if (!(size < 1e150)) return false;
    const negligible = Math.max(1e-150, (Number.EPSILON / 2) * size);
    for (let first = 0; first < n; first++) {
      checkDeadline(this.matrices.algebra.deadline);
      for (let sweeps = 0; ; sweeps++) {
        let last = first;
        while (Math.abs(e[last]) > negligible) last++;
        if (last === first) break;
        if (sweeps === MAX_SWEEPS) return false;
        this.sweep(first, last, b);
      }
    }
    return true;
  }

  /** One QL step with Wilkinson's shift: it chases a bulge from row `last` up to row `first`. */
  private sweep(first: number, last: number, b: number): void {
    const { values: d, offDiagonal: e } = this;
    const { order: n, plane, complex, algebra } = this.matrices;
    const { kernels } = algebra;
    const half = (d[first + 1] - d[first]) / (2 * e[first]);
    let along = d[last] - d[first] + e[first] / (half + (half < 0 ? -1 : 1) * Math.sqrt(half * half + 1));
    let sin = 1;
    let cos = 1;
    let moved = 0;
    for (let i = last - 1; i >= first; i--) {
      const bulge = sin * e[i];
      const coupling = cos * e[i];
      const length = Math.sqrt(bulge * bulge + along * along);
      e[i + 1] = length;
      sin = length > 0 ? bulge / length : 0;
      cos = length > 0 ? along / length : 1;
      const lower = d[i + 1] - moved;
      const mixed = (d[i] - lower) * sin + 2 * cos * coupling;
      moved = sin * mixed;
      d[i + 1] = lower + moved;
      along = cos * mixed - coupling;
      if (b === NONE) continue;
      const row = b + i * n;
      kernels.rotate(n, cos, sin, row, row + n);
      if (complex) kernels.rotate(n, cos, sin, row + plane, row + plane + n);
    }
    d[first] -= moved;
    e[first] = along;
    e[last] = 0;
  }
}
