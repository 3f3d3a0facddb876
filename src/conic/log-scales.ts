import { checkDeadline } from '../linalg/deadline.js';
import { forEachPacked } from '../linalg/square-matrices.js';
import { forEachCone, isSeparable, type Program } from './program.js';

const FIT_STEPS = 40;
const REFITS = 3;
/** An entry that the fit leaves below 2 to this power is taken for noise, and left out of the next fit. */
const OUTLIER = -5;
/** An entry below 2 to this power of the largest in both its row and its column, as cos(π/2) is, never enters the fit. */
const ROUNDING = -46;
const PEAK_PASSES = 6;
/** A cone whose own factors differ by less than 2 to this power is scaled as a whole. */
const LOPSIDED = 12;

/** log₂ of a factor for each row and column of [A b; cᵀ 0], such that every cone keeps its shape. */
export type Scales = Readonly<Record<'rows' | 'columns', Float64Array>>;

/** A whole number, so that scaling rounds nothing, and small enough that no factor overflows. */
export function wholePower(power: number, most: number): number {
  return Math.max(-most, Math.min(most, Math.round(power)));
}

/**
 * Scales from the data alone. Bringing the geometric mean of each row and column to 1 (Curtis and Reid, 1972)
 * undoes whatever units the data came in. Ruiz's iteration then brings their largest entries to 1, which undoes
 * the pull of entries that are nearly 0.
 */
export function logScales(program: Program, deadline: number): Scales {
  const scales = new LogScales(program, deadline);
  scales.dropRoundingErrors();
  scales.fitMeans();
  for (let refit = 0; refit < REFITS && scales.dropOutliers(); refit++) scales.fitMeans();
  scales.tieEvenCones();
  for (let pass = 0; pass < PEAK_PASSES; pass++) if (scales.centrePeaks() < 0.5) break;
  return scales.rounded();
}

/**
 * A row's scale is the sum of two unknowns. In a matrix cone entry (i, j) takes dᵢ + dⱼ, which is the congruence
 * D·S·D, and a rotated cone is scaled like a matrix of 2 × 2. An exponential cone's last row has a scale of its own.
 */
class LogScales {
  /** The rows' unknowns, and then the columns'. */
  private readonly unknowns: Float64Array;
  private readonly firstOf: Int32Array;
  private readonly secondOf: Int32Array;
  /** Row i has entries `starts[i]` up to `starts[i + 1]`, each with its column's unknown and its log₂ size. */
  private readonly starts: Int32Array;
  private readonly columnOf: Int32Array;
  private readonly logs: Float64Array;
  private readonly dropped: Uint8Array;

  constructor(
    private readonly program: Program,
    private readonly deadline: number,
  ) {
    const { A, b, c, cones } = program;
    const rows = b.length + 1;
    this.unknowns = new Float64Array(rows + c.length + 1);
    const firstOf = (this.firstOf = new Int32Array(rows).map((_, i) => i));
    const secondOf = (this.secondOf = firstOf.slice());
    forEachCone(cones, (cone, first, count) => {
      if (isSeparable(cone)) return;
      const pair = (i: number, j: number, row: number): void => {
        firstOf[first + row] = first + i;
        secondOf[first + row] = first + j;
      };
      if ('order' in cone)
        return forEachPacked(cone.order, cone.type === 'hermitian', (i, j, _, row) => pair(i, j, row));
      const rotated = cone.type === 'rotated-second-order';
      for (let row = 0; row < count; row++) pair(0, rotated && row > 0 ? 1 : 0, row);
      if (cone.type !== 'second-order') pair(1, 1, rotated ? 1 : 2);
    });

    const most = A.values.length + b.length + c.length;
    const [starts, columnOf, logs] = [new Int32Array(rows + 1), new Int32Array(most), new Float64Array(most)];
    let count = 0;
    const add = (column: number, value: number): void => {
      if (value === 0) return;
      columnOf[count] = rows + column;
      logs[count++] = Math.log2(Math.abs(value));
    };
    for (let i = 0; i < b.length; starts[++i] = count) {
      for (let p = A.starts[i]; p < A.starts[i + 1]; p++) add(A.indices[p], A.values[p]);
      add(c.length, b[i]);
    }
    c.forEach((value, j) => add(j, value));
    starts[rows] = count;
    this.dropped = new Uint8Array(count);
    [this.starts, this.columnOf, this.logs] = [starts, columnOf, logs];
  }

  /** Where such entries are many, the fit would settle halfway to them, and then could not tell them from the rest. */
  dropRoundingErrors(): void {
    const { starts, columnOf, logs } = this;
    const peaks = new Float64Array(this.unknowns.length).fill(-Infinity);
    for (let i = 0; i + 1 < starts.length; i++) {
      for (let p = starts[i]; p < starts[i + 1]; p++) {
        if (logs[p] > peaks[i]) peaks[i] = logs[p];
        if (logs[p] > peaks[columnOf[p]]) peaks[columnOf[p]] = logs[p];
      }
    }
    for (let i = 0; i + 1 < starts.length; i++) {
      for (let p = starts[i]; p < starts[i + 1]; p++)
        if (logs[p] - Math.min(peaks[i], peaks[columnOf[p]]) < ROUNDING) this.dropped[p] = 1;
    }
  }

  /** Least squares on the logarithms of the entries, by preconditioned conjugate gradients. */
  fitMeans(): void {
    const { unknowns } = this;
    const size = unknowns.fill(0).length;
    const weights = this.gradient(new Float64Array(size).fill(1), 0);
    const residual = this.gradient(unknowns, 1);
    const direction = new Float64Array(size);
    for (let step = 0, before = Infinity; step < FIT_STEPS; step++) {
      let [progress, worst, curvature] = [0, 0, 0];
      for (let i = 0; i < size; i++) {
        if (weights[i] === 0) continue;
        progress += residual[i] ** 2 / weights[i];
        worst = Math.max(worst, Math.abs(residual[i]) / weights[i]);
      }
      if (worst < 0.02) return;
      for (let i = 0; i < size; i++)
        direction[i] = (progress / before) * direction[i] - residual[i] / (weights[i] || 1);
      const image = this.gradient(direction, 0);
      for (let i = 0; i < size; i++) curvature += direction[i] * image[i];
      for (let i = 0; i < size; i++) {
        unknowns[i] += (progress / curvature) * direction[i];
        residual[i] += (progress / curvature) * image[i];
      }
      before = progress;
    }
  }

  /** Gives whether it found any. */
  dropOutliers(): boolean {
    const { unknowns, firstOf, secondOf, starts, columnOf, logs } = this;
    let found = false;
    for (let i = 0; i < firstOf.length; i++) {
      const shift = unknowns[firstOf[i]] + unknowns[secondOf[i]];
      for (let p = starts[i]; p < starts[i + 1]; p++) {
        if (this.dropped[p] || logs[p] + shift + unknowns[columnOf[p]] > OUTLIER) continue;
        this.dropped[p] = 1;
        found = true;
      }
    }
    return found;
  }

  /** Gives a cone one scale unless it is lopsided: the fit is a guess, and a well-scaled cone needs none. */
  tieEvenCones(): void {
    const { unknowns, firstOf, secondOf } = this;
    forEachCone(this.program.cones, (cone, first, count) => {
      if (isSeparable(cone) || cone.type === 'second-order') return;
      const own = unknowns.subarray(first, first + ('order' in cone ? cone.order : 2));
      const mean = own.reduce((sum, value) => sum + value) / own.length;
      if (own.some((value) => 4 * Math.abs(value - mean) > LOPSIDED)) return;
      unknowns[first] = mean;
      firstOf.fill(first, first, first + count);
      secondOf.fill(first, first, first + count);
    });
  }

  /** One step of Ruiz's iteration. It gives how far the furthest peak was from 1, as a power of 2. */
  centrePeaks(): number {
    const { unknowns, firstOf, secondOf, starts, columnOf, logs } = this;
    checkDeadline(this.deadline);
    const peaks = new Float64Array(unknowns.length).fill(-Infinity);
    for (let i = 0; i < firstOf.length; i++) {
      const shift = unknowns[firstOf[i]] + unknowns[secondOf[i]];
      let peak = -Infinity;
      for (let p = starts[i]; p < starts[i + 1]; p++) {
        const size = logs[p] + shift + unknowns[columnOf[p]];
        if (size > peak) peak = size;
        if (size > peaks[columnOf[p]]) peaks[columnOf[p]] = size;
      }
      if (peak > peaks[firstOf[i]]) peaks[firstOf[i]] = peak;
      if (peak > peaks[secondOf[i]]) peaks[secondOf[i]] = peak;
    }
    let furthest = 0;
    for (let i = 0; i < peaks.length; i++) {
      if (peaks[i] === -Infinity) continue;
      unknowns[i] -= peaks[i] / (i < firstOf.length ? 4 : 2);
      furthest = Math.max(furthest, Math.abs(peaks[i]));
    }
    return furthest;
  }

  rounded(): Scales {
    const { unknowns, firstOf, secondOf } = this;
    return {
      rows: unknowns
        .subarray(0, firstOf.length)
        .map((_, i) => wholePower(unknowns[firstOf[i]], 250) + wholePower(unknowns[secondOf[i]], 250)),
      columns: unknowns.subarray(firstOf.length).map((value) => wholePower(value, 500)),
    };
  }

  /** The gradient of ½·Σ (weight·log + row's scale + column's scale)² at these unknowns. */
  private gradient(at: Float64Array, weight: number): Float64Array {
    const { firstOf, secondOf, starts, columnOf, logs, dropped } = this;
    checkDeadline(this.deadline);
    const gradient = new Float64Array(at.length);
    for (let i = 0; i < firstOf.length; i++) {
      const shift = at[firstOf[i]] + at[secondOf[i]];
      let sum = 0;
      for (let p = starts[i]; p < starts[i + 1]; p++) {
        if (dropped[p]) continue;
        const size = weight * logs[p] + shift + at[columnOf[p]];
        sum += size;
        gradient[columnOf[p]] += size;
      }
      gradient[firstOf[i]] += sum;
      gradient[secondOf[i]] += sum;
    }
    return gradient;
  }
}
