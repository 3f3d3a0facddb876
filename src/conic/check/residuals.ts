import { type SparseRows, transpose } from '../../linalg/sparse-rows.js';
import type { Program } from '../program.js';
import { ConeRows } from './cone-rows.js';

/** Where terms cancel, the solver seeks the tolerance of as little as this share of them, which is near rounding. */
export const SOUGHT_SHARE = 1e-5;
/** A residual can be small beside a row's terms and still swamp its constant. It is sought beside this multiple of it. */
const CONSTANT_MULTIPLE = 10;

/** How nearly the primal or the dual equations hold. No change of units changes the two errors. */
export interface Residuals {
  /** Each equation's left side less its right. */
  readonly values: Float64Array;
  /** The size of each equation's largest term; in a cone, at least the size of the rows that bound it. */
  readonly scales: Float64Array;
  /** The largest residual over its scale. */
  readonly error: number;
  /** The same, with the scale lowered where terms cancel. */
  readonly cancellationError: number;
}

/** A program's equations as the user wrote them. `weight` is 1 for a point, and 0 for a ray. */
export class Equations {
  readonly cones: ConeRows;
  private transposed?: SparseRows;

  constructor(readonly program: Program) {
    this.cones = new ConeRows(program);
  }

  /** Aᵀ */
  get columns(): SparseRows {
    return (this.transposed ??= transpose(this.program.A));
  }

  /** A·x + s = weight·b. It gives each lone inequality the slack that suits x best, in place. */
  primal(x: Float64Array, s: Float64Array, weight: number): Residuals {
    const { cones, program } = this;
    const { b } = program;
    const { starts, indices, values: entries } = program.A;
    const [values, scales, anchors] = [b, b, b].map(({ length }) => new Float64Array(length));
    for (let i = 0; i < b.length; i++) {
      let sum = -weight * b[i];
      let largest = Math.abs(sum);
      for (let p = starts[i]; p < starts[i + 1]; p++) {
        const term = entries[p] * x[indices[p]];
        sum += term;
        if (Math.abs(term) > largest) largest = Math.abs(term);
      }
      if (cones.inequality[i]) s[i] = Math.max(0, -sum);
      values[i] = sum + s[i];
      scales[i] = Math.max(largest, Math.abs(s[i]));
    }
    cones.shareWithinNorms(scales);
    const { first } = cones.diagonals.primal;
    for (let i = 0; i < b.length; i++) {
      const constant = Math.abs(weight * b[i]);
      if (first[i] === i) {
        anchors[i] = cones.inequality[i] && s[i] > SOUGHT_SHARE * scales[i] ? 0 : constant;
        continue;
      }
      // Neither the row's constant nor its bound may be lost, and with both at 0 nothing says what is small enough.
      const bound = cones.bound(scales, i, 'primal');
      anchors[i] = Math.min(constant || bound, bound || constant) || Number.MIN_VALUE;
      scales[i] = Math.max(scales[i], bound);
    }
    return summarize(values, scales, anchors);
  }

  /** Aᵀz + weight·c = 0 */
  dual(z: Float64Array, weight: number): Residuals {
    const { starts, indices, values: entries } = this.program.A;
    const values = this.program.c.map((cost) => weight * cost);
    const anchors = values.map(Math.abs);
    const scales = anchors.slice();
    const sizes = this.dualSizes(z);
    for (let i = 0; i < z.length; i++) {
      for (let p = starts[i]; p < starts[i + 1]; p++) {
        const j = indices[p];
        values[j] += entries[p] * z[i];
        const term = Math.abs(entries[p]) * sizes[i];
        if (term > scales[j]) scales[j] = term;
      }
    }
    return summarize(values, scales, anchors);
  }

  /** For each variable, the most that it could move before every row that holds it had changed by its scale. */
  reaches(rowScales: Float64Array): Float64Array {
    const { starts, indices, values, columns } = this.program.A;
    const reaches = new Float64Array(columns);
    for (let i = 0; i < rowScales.length; i++) {
      for (let p = starts[i]; p < starts[i + 1]; p++) {
        const reach = rowScales[i] / Math.abs(values[p]);
        if (reach > reaches[indices[p]]) reaches[indices[p]] = reach;
      }
    }
    return reaches;
  }

  /** |z|, raised in a cone to the size of the rows that bound each entry. */
  dualSizes(z: Float64Array): Float64Array {
    const sizes = new Float64Array(z.length);
    for (let i = 0; i < z.length; i++) sizes[i] = Math.abs(z[i]);
    for (let i = 0; i < z.length; i++) sizes[i] = Math.max(sizes[i], this.cones.bound(sizes, i, 'dual'));
    return sizes;
  }
}

/**
 * `anchors` are the sizes that must not be lost in each equation's terms, or 0 where it has none. A residual in any
 * other equation can swamp them too, since a variable that is just outside its cone can pay for a small constant.
 */
function summarize(values: Float64Array, scales: Float64Array, anchors: Float64Array): Residuals {
  let error = 0;
  let share = 1;
  for (let i = 0; i < values.length; i++) {
    error = Math.max(error, ratio(values[i], scales[i]));
    if (anchors[i] > 0) share = Math.min(share, ratio(CONSTANT_MULTIPLE * anchors[i], scales[i]));
  }
  return { values, scales, error, cancellationError: error / Math.max(share, SOUGHT_SHARE) };
}

/** |value|/size, with 0 for a value of 0, and ∞ for anything that overflowed. */
export function ratio(value: number, size: number): number {
  if (value === 0) return 0;
  return Math.abs(value) < Infinity && size < Infinity ? Math.abs(value) / size : Infinity;
}
