import { compiledConstraints } from '../../problem/constraints/compile.js';
import { forbidsBeams } from '../../problem/constraints/rows.js';
import type { ComplexTensor } from '../../problem/tensor.js';
import type { Layout } from './layout.js';
import { Field } from './loops/table.js';
import type { Vector } from './points.js';
import { type LaidOutRow, layOutRow } from './row-layout.js';

/** How the Lagrangian depends on each row. */
export interface RowPrices {
  /** Its slope in the row's shortfall. */
  readonly prices: Float64Array;
  /** What the preconditioner alone adds to that. */
  readonly extraPrices: Float64Array;
  /** The shortfall's slope in the load, and minus its slope in the room. */
  readonly perLoad: Float64Array;
  readonly perRoom: Float64Array;
}

/** The sums of powers in the quadratic constraints, each of which is a row "load ≤ room". */
export class RowSums {
  /** For each row: whether it caps a load, and whether that load holds the power of single antennas. */
  readonly kinds: readonly { readonly isCap: boolean; readonly onAntennas: boolean }[];
  private readonly rows: LaidOutRow[];

  constructor(private readonly layout: Layout) {
    const { rows } = compiledConstraints(layout.problem);
    this.rows = rows.filter((row) => !forbidsBeams(row)).map((row) => layOutRow(layout, row));
    this.kinds = this.rows.map(({ isCap, sent }) => ({ isCap, onAntennas: sent.offsets.length > 0 }));
  }

  /** Each row's two sides at the point last received. `relaxations` raise the bounds, in amplitude. */
  measure(point: Vector, loads: Float64Array, rooms: Float64Array, relaxations?: Float64Array): void {
    const { heap, lanes } = this.layout;
    const memory = heap.f64;
    const powers = this.layout.offsetOf(Field.Powers);
    const x = point / 8;
    for (let r = 0; r < this.rows.length; r++) {
      const { received, sent, forms, fixedLoad, fixedRoom } = this.rows[r];
      let load = fixedLoad;
      let room = fixedRoom * (relaxations ? relaxations[r] ** 2 : 1);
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
      loads[r] = load;
      rooms[r] = room;
    }
  }

  /** Sets the slope of Σ price·shortfall in each received power, and the curvature that `extraPrices` add to it. */
  priceReceivedPowers({ prices, extraPrices, perLoad, perRoom }: RowPrices): void {
    const { layout } = this;
    const memory = layout.heap.f64;
    const slopes = layout.clear(Field.PowerPrices);
    const leaks = layout.clear(Field.ExtraLeakPrices);
    for (let r = 0; r < this.rows.length; r++) {
      if (prices[r] + extraPrices[r] === 0) continue;
      const { offsets, weights, cells } = this.rows[r].received;
      for (let i = 0; i < offsets.length; i++) {
        const slope = weights[i] * (weights[i] > 0 ? perLoad[r] : perRoom[r]);
        memory[slopes + offsets[i]] += prices[r] * slope;
        memory[leaks + cells[i]] = Math.max(memory[leaks + cells[i]], extraPrices[r] * slope);
      }
    }
  }

  /** Adds the gradient of the transmit terms, and tells the preconditioner their curvature. */
  addSentGradient(point: Vector, gradient: Vector, rowPrices: RowPrices): void {
    const { prices, extraPrices } = rowPrices;
    const { heap, lanes, problem } = this.layout;
    const memory = heap.f64;
    const curvatures = this.layout.clear(Field.AntennaPrices);
    const [x, g] = [point / 8, gradient / 8];
    for (let r = 0; r < this.rows.length; r++) {
      const price = prices[r];
      const perUser = (price + extraPrices[r]) / problem.dimensions.users;
      if (perUser === 0) continue;
      const { sent, forms } = this.rows[r];
      const [perLoad, perRoom] = [rowPrices.perLoad[r], rowPrices.perRoom[r]];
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
    const { heap, lanes } = this.layout;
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
