import { compiledConstraints } from '../problem/constraints/compile.js';
import { forbidsBeams } from '../problem/constraints/rows.js';
import type { ComplexTensor } from '../problem/tensor.js';
import { Field } from './kernels/table.js';
import type { Address, Network } from './network.js';
import { type LaidOutRow, layOutRow } from './row-layout.js';

/** A null deeper than this, in amplitude, makes a search crawl and hardly moves the optimum. */
const RELAXED_DEPTH = 100;

/**
 * The quadratic constraints. A cap's shortfall is √(load/room) − 1, and any other row's is ln √(load/room).
 * In amplitudes a cap's penalty is convex, and far outside it acts as a plain price on the load.
 */
export class RowTerms {
  /** Whether caps are no deeper than `RELAXED_DEPTH`. The shortfalls keep their unit either way. */
  relaxed = false;
  /** The factor by which each cap's amplitude is raised while relaxed. */
  private readonly relaxations: Float64Array;
  private readonly rows: LaidOutRow[];
  /** Each shortfall's slope in its load, and minus its slope in its room, at the point last measured. */
  private readonly perLoad: Float64Array;
  private readonly perRoom: Float64Array;

  constructor(private readonly network: Network) {
    const { rows } = compiledConstraints(network.problem);
    this.rows = rows.filter((row) => !forbidsBeams(row)).map((row) => layOutRow(network, row));
    this.relaxations = new Float64Array(this.rows.length).fill(1);
    this.perLoad = new Float64Array(this.rows.length);
    this.perRoom = new Float64Array(this.rows.length);
  }

  get count(): number {
    return this.rows.length;
  }

  /**
   * Beams meet a cap on received power by steering nulls, at a cost that levels off as the cap falls. So its
   * `bases` shrink with its depth, which is read off the `shortfalls` of a point that ignores it.
   */
  calibrate(shortfalls: Float64Array, bases: Float64Array): void {
    this.rows.forEach(({ isCap, sent }, r) => {
      const depth = 1 + shortfalls[r];
      if (!isCap || sent.offsets.length > 0 || depth <= 1) return;
      this.relaxations[r] = Math.max(1, depth / RELAXED_DEPTH);
      bases[r] *= this.relaxations[r] / depth;
    });
  }

  measure(point: Address, shortfalls: Float64Array): void {
    const { heap, lanes } = this.network;
    const memory = heap.f64;
    const powers = this.network.offsetOf(Field.Powers);
    const x = point / 8;
    for (let r = 0; r < this.rows.length; r++) {
      const { received, sent, forms, fixedLoad, fixedRoom, isCap } = this.rows[r];
      let load = fixedLoad;
      let room = fixedRoom * (this.relaxed ? this.relaxations[r] ** 2 : 1);
      for (let i = 0; i < received.offsets.length; i++) {
        const term = received.weights[i] * memory[powers + received.offsets[i]];
        if (term > 0) load += term;
        else room -= term;
      }
      for (let i = 0; i < sent.offsets.length; i++) {
        const at = x + sent.offsets[i];
        const term = sent.weights[i] * (memory[at] * memory[at] + memory[at + lanes] * memory[at + lanes]);
        if (term > 0) load += term;
        else room -= term;
      }
      for (const { offsets, weights, matrix } of forms) {
        for (let i = 0; i < offsets.length; i++) {
          const term = weights[i] * this.quadraticForm(matrix, x + offsets[i]);
          if (term > 0) load += term;
          else room -= term;
        }
      }
      const ratio = isCap ? Math.sqrt(load / room) : 1;
      const unit = this.relaxed ? 1 : this.relaxations[r];
      shortfalls[r] = isCap ? (ratio - 1) / unit : Math.log(load / room) / 2;
      this.perLoad[r] = ratio / (2 * load * unit);
      this.perRoom[r] = ratio / (2 * room * unit);
    }
  }

  /** Sets the slope of Σ price·shortfall in each received power, and the curvature that `cushions` add to it. */
  priceReceivedPowers(prices: Float64Array, cushions: Float64Array): void {
    const { network } = this;
    const memory = network.heap.f64;
    const slopes = network.clear(Field.PowerPrices);
    const leaks = network.clear(Field.LeakCushions);
    for (let r = 0; r < this.rows.length; r++) {
      if (prices[r] + cushions[r] === 0) continue;
      const { offsets, weights, cells } = this.rows[r].received;
      for (let i = 0; i < offsets.length; i++) {
        const slope = weights[i] * (weights[i] > 0 ? this.perLoad[r] : this.perRoom[r]);
        memory[slopes + offsets[i]] += prices[r] * slope;
        memory[leaks + cells[i]] = Math.max(memory[leaks + cells[i]], cushions[r] * slope);
      }
    }
  }

  /** Adds the gradient of the transmit terms, and tells the preconditioner their curvature. */
  addSentGradient(point: Address, gradient: Address, prices: Float64Array, cushions: Float64Array): void {
    const { heap, lanes, problem } = this.network;
    const memory = heap.f64;
    const curvatures = this.network.clear(Field.AntennaPrices);
    const [x, g] = [point / 8, gradient / 8];
    for (let r = 0; r < this.rows.length; r++) {
      const price = prices[r];
      const perUser = (price + cushions[r]) / problem.dimensions.users;
      if (perUser === 0) continue;
      const { sent, forms } = this.rows[r];
      const [perLoad, perRoom] = [this.perLoad[r], this.perRoom[r]];
      for (let i = 0; i < sent.offsets.length; i++) {
        const at = sent.offsets[i];
        const slope = sent.weights[i] * (sent.weights[i] > 0 ? perLoad : perRoom);
        memory[g + at] += 2 * price * slope * memory[x + at];
        memory[g + at + lanes] += 2 * price * slope * memory[x + at + lanes];
        if (slope > 0) memory[curvatures + sent.cells[i]] += perUser * slope;
      }
      for (const { offsets, weights, cells, matrix } of forms) {
        const [N] = matrix.shape;
        offsets.forEach((at, i) => {
          const slope =
            weights[i] * (weights[i] * this.quadraticForm(matrix, x + at) > 0 ? perLoad : perRoom);
          this.quadraticForm(matrix, x + at, g + at, 2 * price * slope);
          for (let n = 0; n < N; n++) {
            memory[curvatures + cells[i] + n * lanes] += Math.max(0, perUser * slope * matrix.re[n * N + n]);
          }
        });
      }
    }
  }

  /** wᴴ·A·w for the beam at `beam`. It also adds factor·A·w at `out`. */
  private quadraticForm({ shape: [N], re, im }: ComplexTensor, beam: number, out = beam, factor = 0): number {
    const { heap, lanes } = this.network;
    const memory = heap.f64;
    let value = 0;
    for (let i = 0; i < N; i++) {
      let [sumRe, sumIm] = [0, 0];
      for (let j = 0, at = beam; j < N; j++, at += 2 * lanes) {
        sumRe += re[i * N + j] * memory[at] - im[i * N + j] * memory[at + lanes];
        sumIm += re[i * N + j] * memory[at + lanes] + im[i * N + j] * memory[at];
      }
      const at = 2 * lanes * i;
      value += memory[beam + at] * sumRe + memory[beam + at + lanes] * sumIm;
      memory[out + at] += factor * sumRe;
      memory[out + at + lanes] += factor * sumIm;
    }
    return value;
  }
}
