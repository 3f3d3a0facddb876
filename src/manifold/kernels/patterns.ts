import type { Layout } from './layout.js';

/** A complex number for each of the surface's coefficients, in the kernels' memory. */
export type Pattern = number;

/** Algebra on patterns, in single precision. */
export class Patterns {
  private readonly length: number;
  /** The entries in a vector, and the bytes of a pattern. */
  private readonly width: number;
  private readonly bytes: number;
  private readonly allocated: Pattern[] = [];
  private used = 0;
  private readonly sum: number;

  constructor(
    private readonly layout: Layout,
    isSimd: boolean,
  ) {
    this.length = layout.surface.sides * layout.problem.dimensions.elements;
    this.width = isSimd ? 4 : 1;
    this.bytes = 8 * this.width * Math.ceil(this.length / this.width);
    this.sum = layout.heap.allocate(2 * layout.lanes);
  }

  /** The real part of the last {@link overlap}. */
  get re(): number {
    return this.layout.heap.f64[this.sum] / this.layout.problem.dimensions.elements;
  }

  get im(): number {
    return this.layout.heap.f64[this.sum + this.layout.lanes] / this.layout.problem.dimensions.elements;
  }

  /** Lets the memory of all the patterns be used again. */
  releaseAll(): void {
    this.used = 0;
  }

  /** A pattern of these real and imaginary parts in turn, or of zeros. */
  create(values: readonly number[] = []): Pattern {
    const { heap } = this.layout;
    const pattern = (this.allocated[this.used++] ??= 8 * heap.allocate(this.bytes / 8));
    const floats = this.floatsOf(pattern).fill(0);
    for (let m = 0; 2 * m < values.length; m++) {
      floats[this.realAt(m)] = values[2 * m];
      floats[this.realAt(m) + this.width] = values[2 * m + 1];
    }
    return pattern;
  }

  anglesOf(pattern: Pattern): number[] {
    const floats = this.floatsOf(pattern);
    const angles: number[] = [];
    for (let m = 0; m < this.length; m++)
      angles.push(Math.atan2(floats[this.realAt(m) + this.width], floats[this.realAt(m)]));
    return angles;
  }

  /** Finds uᴴv/M, and returns its squared magnitude. */
  overlap(u: Pattern, v: Pattern): number {
    const { loops, problem } = this.layout;
    const M = problem.dimensions.elements;
    return loops.patternOverlap(8 * this.sum, u, v, this.bytes) / (M * M);
  }

  /** out = kept·out + (re + j·im)·u */
  combine(out: Pattern, kept: number, re: number, im: number, u: Pattern): void {
    this.layout.loops.combinePatterns(out, kept, re, im, u, this.bytes);
  }

  /** Sets out to the entries of u at unit modulus. */
  normalise(out: Pattern, u: Pattern): void {
    this.layout.loops.normalisePattern(out, u, this.bytes);
  }

  private realAt(m: number): number {
    return 2 * m - (m & (this.width - 1));
  }

  private floatsOf(pattern: Pattern): Float32Array {
    return new Float32Array(this.layout.heap.f64.buffer, pattern, this.bytes / 4);
  }
}
