import type { Layout } from './layout.js';
import { Field } from './loops/table.js';
import type { Vector } from './points.js';

/** The most nulls that are modelled one by one. */
const MAX_NULLS = 160;
const MAX_ROW_DOUBLES = 2 ** 22;
/** A null counts as stiff if its curvature is above this many times that of one element. */
const STIFF = 2;

/** Each null's leak is a complex row c: if every φₘ grows by the share zₘ, the Lagrangian gains Σ|c·z|² at second order. */
export interface LeakRows {
  readonly count: number;
  /** Σ|cₘ|² over the nulls. */
  gain(element: number): number;
  /** cₘ·z for each null, with real and imaginary parts in turn. */
  change(element: number, re: number, im: number): number[];
}

/**
 * The Gauss-Newton matrix of the phases, D + JᵀJ. Each pair of rows of J is a null that the beams cannot make and the
 * surface must. Such nulls are far stiffer than the rest of the curvature, which D stands for.
 */
export class NullCurvature {
  private readonly capacity: number;
  private readonly rowLength: number;
  private readonly lowerLength: number;
  /** Offsets of J, of the Cholesky factor, and of two vectors. They are allocated when first needed. */
  private rows = 0;
  private lower = 0;
  private vector = 0;
  private scratch = 0;
  /** D^(−1/2) */
  private readonly scales: Float64Array;
  /** Complex, interleaved: the leakage's curvature among the receivers, F·w on each element, and one null. */
  private readonly among: Float64Array;
  private readonly incident: Float64Array;
  private readonly row: Float64Array;
  private count = 0;

  constructor(private readonly layout: Layout) {
    const { receivers: R } = layout;
    const M = layout.problem.dimensions.elements;
    this.capacity = 2 * Math.min(MAX_NULLS, M, Math.floor(MAX_ROW_DOUBLES / (2 * M + 1)));
    this.rowLength = 4 * Math.ceil(M / 4);
    this.lowerLength = 4 * Math.ceil(this.capacity / 4);
    this.scales = new Float64Array(M);
    this.among = new Float64Array(2 * R * R);
    this.incident = new Float64Array(2 * M);
    this.row = new Float64Array(2 * M);
  }

  /** The complex multiplications that the last {@link factor} took. */
  get cost(): number {
    const { count, scales } = this;
    return count * (count * (scales.length / 4 + count / 12) + 15 * scales.length);
  }

  /** Factors the matrix at the point last differentiated, with D = curvature·shares. Returns whether the nulls fit. */
  factor(point: Vector, curvature: number, shares: Float64Array): boolean {
    const { scales } = this;
    for (let m = 0; m < scales.length; m++) scales[m] = 1 / Math.sqrt(curvature * shares[m]);
    if (!this.findNulls(point, curvature)) return false;
    this.layout.loops.factorRows(
      this.count,
      8 * this.rows,
      8 * this.rowLength,
      8 * this.lower,
      8 * this.lowerLength,
    );
    return true;
  }

  /** The nulls themselves at the point last differentiated, if they fit. They are valid until the next call here. */
  leakRows(point: Vector, curvature: number): LeakRows | undefined {
    this.scales.fill(Math.SQRT1_2);
    if (!this.findNulls(point, curvature)) return undefined;
    const { count, rows, rowLength, layout } = this;
    const entry = (row: number, element: number): number => layout.heap.f64[rows + row * rowLength + element];
    return {
      count: count / 2,
      gain(element) {
        let sum = 0;
        for (let row = 0; row < count; row++) sum += entry(row, element) ** 2;
        return sum;
      },
      change(element, re, im) {
        const parts: number[] = [];
        for (let row = 0; row < count; row += 2) {
          const [x, y] = [entry(row, element), entry(row + 1, element)];
          parts.push(x * re - y * im, x * im + y * re);
        }
        return parts;
      },
    };
  }

  private findNulls(point: Vector, curvature: number): boolean {
    const { heap, groups, problem } = this.layout;
    const { users: K, subcarriers: L, elements: M } = problem.dimensions;
    if (this.rows === 0) {
      this.rows = heap.allocate(this.capacity * this.rowLength);
      this.lower = heap.allocate(this.capacity * this.lowerLength);
      this.vector = heap.allocate(this.rowLength);
      this.scratch = heap.allocate(this.lowerLength);
    }
    this.count = 0;
    for (let l = 0; l < L; l++) {
      for (let g = 0; g < groups; g++) {
        for (let j = 0; j < K; j++) if (!this.addBeam(point, l, g, j, (STIFF * curvature) / M)) return false;
      }
    }
    return true;
  }

  /** Sets out's phases to `scale`·(D + JᵀJ)⁻¹ times those of `vector`. */
  precondition(out: Vector, vector: Vector, scale: number): void {
    const { layout, scales } = this;
    const memory = layout.heap.f64;
    const [to, from] = [out / 8 + layout.settingOffset, vector / 8 + layout.settingOffset];
    for (let m = 0; m < scales.length; m++) memory[this.vector + m] = scales[m] * memory[from + m];
    layout.loops.solveRows(
      this.count,
      8 * this.rows,
      8 * this.rowLength,
      8 * this.lower,
      8 * this.lowerLength,
      8 * this.vector,
      8 * this.scratch,
    );
    for (let m = 0; m < scales.length; m++) memory[to + m] = scale * scales[m] * memory[this.vector + m];
  }

  /**
   * Adds the nulls of user j's beam from group g on subcarrier l. Once the beam has dodged what it can, a change Δy in
   * its leaks costs Δyᴴ·C·Δy, with C = β − β·A·B⁻¹·Aᴴ·β. Each large pivot of C's Cholesky factor is a null.
   */
  private addBeam(point: Vector, l: number, g: number, j: number, least: number): boolean {
    const { layout, among } = this;
    const { lanes, receivers: R, width: T, groups: G, factors: S } = layout;
    const { users: K, stations: Q, antennas: N } = layout.problem.dimensions;
    const memory = layout.heap.f64;
    const [width, step] = [T / G, 2 * lanes];
    const beam = point / 8 + layout.complexAt(l, K * T, j * T + g * width);
    const leaks = layout.offsetOf(Field.LeakPrices) + layout.complexAt(l, S * G * R, ((j % S) * G + g) * R);
    const couplings = layout.offsetOf(Field.Couplings);
    // The power that the surface scatters from this beam to each receiver.
    const scattered = new Array<number>(R).fill(0);
    for (let t = 0; t < width; t++) {
      const power = memory[beam + t * step] ** 2 + memory[beam + t * step + lanes] ** 2;
      const q = Math.floor((g * width + t) / N);
      for (let r = 0; r < R; r++) scattered[r] += power * memory[couplings + r * Q + q];
    }
    const stiff: number[] = [];
    for (let r = 0; r < R; r++)
      if (r !== j && 2 * memory[leaks + r * step + lanes] * scattered[r] > least) stiff.push(r);
    const n = stiff.length;
    if (n === 0) return true;
    const channels = layout.offsetOf(Field.Effective) + layout.complexAt(l, R * T, g * width);
    const responses =
      layout.offsetOf(Field.Responses) + layout.complexAt(l, S * R * T, (j % S) * R * T + g * width);
    for (let a = 0; a < n; a++) {
      among[2 * (a * n + a)] = memory[leaks + stiff[a] * step + lanes];
      among[2 * (a * n + a) + 1] = 0;
      for (let b = 0; b < a; b++) {
        let [re, im] = [0, 0];
        for (
          let t = 0, x = channels + stiff[a] * T * step, y = responses + stiff[b] * T * step;
          t < width;
          t++, x += step, y += step
        ) {
          re += memory[x] * memory[y] - memory[x + lanes] * memory[y + lanes];
          im += memory[x] * memory[y + lanes] + memory[x + lanes] * memory[y];
        }
        const prices = -memory[leaks + stiff[a] * step] * memory[leaks + stiff[b] * step];
        among[2 * (a * n + b)] = among[2 * (b * n + a)] = prices * re;
        among[2 * (a * n + b) + 1] = prices * im;
        among[2 * (b * n + a) + 1] = -prices * im;
      }
    }
    this.findIncident(beam, l, g);
    for (;;) {
      let [pivot, largest] = [-1, least];
      for (let a = 0; a < n; a++) {
        const size = 2 * among[2 * (a * n + a)] * scattered[stiff[a]];
        if (size > largest) [pivot, largest] = [a, size];
      }
      if (pivot < 0) return true;
      if (this.count === this.capacity) return false;
      const root = Math.sqrt(among[2 * (pivot * n + pivot)]);
      const mix = among.slice(2 * pivot * n, 2 * (pivot + 1) * n).map((x) => x / root);
      this.addNull(l, stiff, mix);
      for (let a = 0; a < n; a++) {
        for (let b = 0; b < n; b++) {
          among[2 * (a * n + b)] -= mix[2 * a] * mix[2 * b] + mix[2 * a + 1] * mix[2 * b + 1];
          among[2 * (a * n + b) + 1] -= mix[2 * a] * mix[2 * b + 1] - mix[2 * a + 1] * mix[2 * b];
        }
      }
      among[2 * (pivot * n + pivot)] = 0;
    }
  }

  /** √2·D^(−1/2)·φ·(F·w) on each element. */
  private findIncident(beam: number, l: number, g: number): void {
    const { layout, incident, scales } = this;
    const { lanes, width: T, groups: G } = layout;
    const memory = layout.heap.f64;
    const [M, width, step] = [scales.length, T / G, 2 * lanes];
    const feed = layout.offsetOf(Field.Feed) + layout.complexAt(l, M * T, g * width);
    for (let m = 0, phi = layout.offsetOf(Field.Coefficients); m < M; m++, phi += step) {
      let re = 0;
      let im = 0;
      for (let t = 0, x = feed + m * T * step, y = beam; t < width; t++, x += step, y += step) {
        re += memory[x] * memory[y] - memory[x + lanes] * memory[y + lanes];
        im += memory[x] * memory[y + lanes] + memory[x + lanes] * memory[y];
      }
      const scale = Math.SQRT2 * scales[m];
      incident[2 * m] = scale * (re * memory[phi] - im * memory[phi + lanes]);
      incident[2 * m + 1] = scale * (re * memory[phi + lanes] + im * memory[phi]);
    }
  }

  /** Adds the two rows of the leak that is Σ mix·y over these receivers. */
  private addNull(l: number, receivers: number[], mix: Float64Array): void {
    const { layout, incident, row } = this;
    const { lanes, receivers: R } = layout;
    const memory = layout.heap.f64;
    const M = this.scales.length;
    row.fill(0);
    for (let a = 0; a < receivers.length; a++) {
      const [re, im] = [mix[2 * a], mix[2 * a + 1]];
      if (re === 0 && im === 0) continue;
      for (
        let m = 0, h = layout.offsetOf(Field.Reflect) + layout.complexAt(l, R * M, receivers[a] * M);
        m < M;
        m++, h += 2 * lanes
      ) {
        row[2 * m] += re * memory[h] - im * memory[h + lanes];
        row[2 * m + 1] += re * memory[h + lanes] + im * memory[h];
      }
    }
    const first = this.rows + this.count * this.rowLength;
    for (let m = 0; m < M; m++) {
      memory[first + m] = row[2 * m] * incident[2 * m] - row[2 * m + 1] * incident[2 * m + 1];
      memory[first + this.rowLength + m] =
        row[2 * m] * incident[2 * m + 1] + row[2 * m + 1] * incident[2 * m];
    }
    this.count += 2;
  }
}
