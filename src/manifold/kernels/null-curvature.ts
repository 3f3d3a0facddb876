import type { CoefficientChanges } from './coefficients.js';
import type { Layout } from './layout.js';
import { NullRows } from './null-rows.js';
import type { Vector } from './points.js';

/** What changes in the coefficients leak into the nulls. The Lagrangian gains the squares of those leaks. */
export interface Leaks {
  readonly count: number;
  /** The leak into each null from the change in one coefficient, with real and imaginary parts in turn. */
  from(changes: CoefficientChanges, coefficient: number): number[];
}

/**
 * The Gauss-Newton matrix of the surface's variables, D + JᵀJ. Each pair of rows of J is a null that the beams cannot make
 * and the surface must. Such nulls are far stiffer than the rest of the curvature, which D stands for.
 */
export class NullCurvature {
  private readonly rows: NullRows;
  private readonly lowerLength: number;
  /** Offsets of the Cholesky factor, and of two vectors. They are allocated when first needed. */
  private lower = 0;
  private vector = 0;
  private scratch = 0;
  /** √2·D^(−1/2) */
  private readonly scales: Float64Array;

  constructor(private readonly layout: Layout) {
    this.rows = new NullRows(layout);
    this.lowerLength = 4 * Math.ceil(this.rows.capacity / 4);
    this.scales = new Float64Array(layout.surface.curvatures.length * layout.problem.dimensions.elements);
  }

  /** The complex multiplications that the last {@link factor} took. */
  get cost(): number {
    const [{ count }, { length }] = [this.rows, this.scales];
    return count * (count * (length / 4 + count / 12) + 15 * length);
  }

  /** Factors the matrix at the point last differentiated, with D = curvature·shares. Returns whether the nulls fit. */
  factor(point: Vector, curvature: number, shares: Float64Array): boolean {
    const { scales, rows, lowerLength } = this;
    const { heap, loops } = this.layout;
    for (let i = 0; i < scales.length; i++) scales[i] = Math.sqrt(2 / (curvature * shares[i]));
    if (!rows.find(point, curvature, scales)) return false;
    this.lower ||= heap.allocate(rows.capacity * lowerLength);
    this.vector ||= heap.allocate(rows.rowLength);
    this.scratch ||= heap.allocate(lowerLength);
    loops.factorRows(rows.count, 8 * rows.offset, 8 * rows.rowLength, 8 * this.lower, 8 * lowerLength);
    return true;
  }

  /** The nulls themselves at the point last differentiated, if they fit. They are valid until the next call here. */
  leaks(point: Vector, curvature: number): Leaks | undefined {
    const { rows, layout } = this;
    if (!rows.find(point, curvature)) return undefined;
    const { count, offset, rowLength, subcarriers } = rows;
    return {
      count: count / 2,
      from({ values, linear }, coefficient) {
        const memory = layout.heap.f64;
        const parts: number[] = [];
        for (let row = 0, at = offset + coefficient; row < count; row += 2, at += 2 * rowLength) {
          const change = 2 * ((layout.isWideband ? subcarriers[row / 2] * linear.length : 0) + coefficient);
          const x = memory[at];
          const y = memory[at + rowLength];
          parts.push(
            x * values[change] - y * values[change + 1],
            x * values[change + 1] + y * values[change],
          );
        }
        return parts;
      },
    };
  }

  /** Sets out's variables to `scale`·(D + JᵀJ)⁻¹ times those of `vector`. */
  precondition(out: Vector, vector: Vector, scale: number): void {
    const { layout, scales, rows } = this;
    const memory = layout.heap.f64;
    const [to, from] = [out / 8 + layout.settingOffset, vector / 8 + layout.settingOffset];
    for (let i = 0; i < scales.length; i++) memory[this.vector + i] = scales[i] * memory[from + i];
    layout.loops.solveRows(
      rows.count,
      8 * rows.offset,
      8 * rows.rowLength,
      8 * this.lower,
      8 * this.lowerLength,
      8 * this.vector,
      8 * this.scratch,
    );
    for (let i = 0; i < scales.length; i++)
      memory[to + i] = (scale / 2) * scales[i] * memory[this.vector + i];
  }
}
