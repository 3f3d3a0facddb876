import type { Layout } from './layout.js';
import { Field } from './loops/table.js';
import type { Vector } from './points.js';

/** The most nulls that are modelled one by one. */
const MAX_NULLS = 160;
const MAX_ROW_DOUBLES = 2 ** 22;
/** A null counts as stiff if its curvature is above this many times that of one element. */
const STIFF = 2;

/**
 * The nulls that the beams cannot make and the surface must. Each is a complex row c, held as its real and its imaginary
 * row: a change z adds Σ|c·z|² to the Lagrangian at second order.
 */
export class NullRows {
  /** The most real rows, and the doubles in each. */
  readonly capacity: number;
  readonly rowLength: number;
  /** The real rows found last, and the subcarrier of each null. */
  count = 0;
  readonly subcarriers: number[] = [];
  /** Where the rows are. They are allocated when first needed. */
  offset = 0;
  private scales?: Float64Array;
  /** Complex, interleaved: the leakage's curvature among the receivers. */
  private readonly among: Float64Array;
  /** Likewise: what each entry of z adds to the wave that leaves toward each side, and what one null hears of that wave. */
  private readonly incident: Float64Array;
  private readonly heard: Float64Array;
  private readonly scattered: Float64Array;

  constructor(private readonly layout: Layout) {
    const { receivers: R, surface } = layout;
    const M = layout.problem.dimensions.elements;
    const columns = surface.curvatures.length * M;
    this.capacity = 2 * Math.min(MAX_NULLS, columns, Math.floor(MAX_ROW_DOUBLES / (2 * columns + 1)));
    this.rowLength = 4 * Math.ceil(columns / 4);
    this.among = new Float64Array(2 * R * R);
    this.incident = new Float64Array(2 * columns * surface.sides);
    this.heard = new Float64Array(2 * M * surface.sides);
    this.scattered = new Float64Array(R);
  }

  /**
   * Finds the nulls at the point last differentiated, and returns whether they fit. With `scales`, z is the change in the
   * variables over those scales. Without, it is the change in the coefficients.
   */
  find(point: Vector, curvature: number, scales?: Float64Array): boolean {
    const { heap, groups, problem } = this.layout;
    const { users: K, subcarriers: L, elements: M } = problem.dimensions;
    this.offset ||= heap.allocate(this.capacity * this.rowLength);
    this.scales = scales;
    this.count = 0;
    for (let l = 0; l < L; l++) {
      for (let g = 0; g < groups; g++) {
        for (let j = 0; j < K; j++) if (!this.addBeam(point, l, g, j, (STIFF * curvature) / M)) return false;
      }
    }
    return true;
  }

  /**
   * Adds the nulls of user j's beam from group g on subcarrier l. Once the beam has dodged what it can, a change Δy in
   * its leaks costs Δyᴴ·C·Δy, with C = β − β·A·B⁻¹·Aᴴ·β. Each large pivot of C's Cholesky factor is a null.
   */
  private addBeam(point: Vector, l: number, g: number, j: number, least: number): boolean {
    const { layout, among } = this;
    const { lanes, receivers: R, width: T, groups: G, factors: S } = layout;
    const K = layout.problem.dimensions.users;
    const memory = layout.heap.f64;
    const [width, step] = [T / G, 2 * lanes];
    const beam = point / 8 + layout.complexAt(l, K * T, j * T + g * width);
    const leaks = layout.offsetOf(Field.LeakPrices) + layout.complexAt(l, S * G * R, ((j % S) * G + g) * R);
    const scattered = this.findScattered(beam, g);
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

  /** The power that the surface scatters from a group's beam to each receiver. */
  private findScattered(beam: number, g: number): Float64Array {
    const { layout, scattered } = this;
    const { lanes, groups: G } = layout;
    const { stations: Q, antennas: N } = layout.problem.dimensions;
    const memory = layout.heap.f64;
    const couplings = layout.offsetOf(Field.Couplings);
    for (let q = g, at = beam; q < Q; q += G) {
      let power = 0;
      for (const end = at + 2 * lanes * N; at < end; at += lanes) power += memory[at] * memory[at];
      for (let r = 0; r < scattered.length; r++)
        scattered[r] = (q === g ? 0 : scattered[r]) + power * memory[couplings + r * Q + q];
    }
    return scattered;
  }

  /** F·w on each element, times what each entry of z does to its coefficients; [runs, sides, M]. */
  private findIncident(beam: number, l: number, g: number): void {
    const { layout, incident, scales } = this;
    const { lanes, width: T, groups: G, surface } = layout;
    const memory = layout.heap.f64;
    const [M, width, step] = [layout.problem.dimensions.elements, T / G, 2 * lanes];
    const [runs, sides] = [surface.curvatures.length, surface.sides];
    const feed = layout.offsetOf(Field.Feed) + layout.complexAt(l, M * T, g * width);
    const tangents =
      layout.offsetOf(Field.Tangents) + layout.complexAt(layout.isWideband ? l : 0, sides * M, 0);
    for (let m = 0; m < M; m++) {
      let re = 0;
      let im = 0;
      for (let t = 0, x = feed + m * T * step, y = beam; t < width; t++, x += step, y += step) {
        re += memory[x] * memory[y] - memory[x + lanes] * memory[y + lanes];
        im += memory[x] * memory[y + lanes] + memory[x + lanes] * memory[y];
      }
      for (let run = 0; run < runs; run++) {
        for (let side = 0; side < sides; side++) {
          const tangent = tangents + ((run * layout.coefficientBlocks * sides + side) * M + m) * step;
          const x = scales ? scales[run * M + m] * memory[tangent] : Number(run === side);
          const y = scales ? scales[run * M + m] * memory[tangent + lanes] : 0;
          const at = 2 * ((run * sides + side) * M + m);
          incident[at] = re * x - im * y;
          incident[at + 1] = re * y + im * x;
        }
      }
    }
  }

  /** Adds the two rows of the leak that is Σ mix·y over these receivers. */
  private addNull(l: number, receivers: number[], mix: Float64Array): void {
    const { layout, incident, heard, rowLength } = this;
    const { lanes, receivers: R, surface } = layout;
    const memory = layout.heap.f64;
    const M = layout.problem.dimensions.elements;
    heard.fill(0);
    for (let a = 0; a < receivers.length; a++) {
      const [re, im] = [mix[2 * a], mix[2 * a + 1]];
      if (re === 0 && im === 0) continue;
      let h = layout.offsetOf(Field.Reflect) + layout.complexAt(l, R * M, receivers[a] * M);
      for (let m = 0, at = 2 * M * layout.receiverSides[receivers[a]]; m < M; m++, h += 2 * lanes, at += 2) {
        heard[at] += re * memory[h] - im * memory[h + lanes];
        heard[at + 1] += re * memory[h + lanes] + im * memory[h];
      }
    }
    for (let run = 0, out = this.offset + this.count * rowLength; run < surface.curvatures.length; run++) {
      const first = run * heard.length;
      for (let m = 0; m < M; m++, out++) {
        let re = 0;
        let im = 0;
        for (let at = 2 * m; at < heard.length; at += 2 * M) {
          re += heard[at] * incident[first + at] - heard[at + 1] * incident[first + at + 1];
          im += heard[at] * incident[first + at + 1] + heard[at + 1] * incident[first + at];
        }
        memory[out] = re;
        memory[out + rowLength] = im;
      }
    }
    this.subcarriers[this.count / 2] = l;
    this.count += 2;
  }
}
