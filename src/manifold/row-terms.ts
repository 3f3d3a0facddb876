import { compiledConstraints } from '../problem/constraints/compile.js';
import { forbidsBeams, forEachBeam, nullScaleW, type Row } from '../problem/constraints/rows.js';
import { TOLERANCE } from '../problem/evaluate.js';
import type { ComplexTensor } from '../problem/tensor.js';
import { Field } from './kernels/table.js';
import type { Address, Network } from './network.js';

/** Σ weights[i]·(a power at offsets[i]). */
interface PowerSum {
  readonly offsets: number[];
  readonly weights: number[];
}

/** A row as "load ≤ room": the terms of positive weight are its load, and the others its room. */
interface LaidOutRow {
  readonly received: PowerSum;
  /** Single antennas, by their offset in a point; and the offset of each one's entry in `AntennaPrices`. */
  readonly sent: PowerSum & { readonly antennas: number[] };
  /** Whole beams under a matrix, by their first offset in a point. */
  readonly forms: (PowerSum & { readonly matrix: ComplexTensor })[];
  readonly fixedLoad: number;
  readonly fixedRoom: number;
  load: number;
  room: number;
}

/** The quadratic constraints. A row's shortfall is ln(load/room), which has no unit and is 0 at the bound. */
export class RowTerms {
  private readonly rows: LaidOutRow[];

  constructor(private readonly network: Network) {
    const { rows } = compiledConstraints(network.problem);
    this.rows = rows.filter((row) => !forbidsBeams(row)).map((row) => layOutRow(network, row));
  }

  get count(): number {
    return this.rows.length;
  }

  measure(point: Address, shortfalls: Float64Array): void {
    const { heap, lanes } = this.network;
    const memory = heap.f64;
    const powers = this.network.offsetOf(Field.Powers);
    const x = point / 8;
    for (let r = 0; r < this.rows.length; r++) {
      const row = this.rows[r];
      const { received, sent } = row;
      let load = row.fixedLoad;
      let room = row.fixedRoom;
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
      for (const { offsets, weights, matrix } of row.forms) {
        for (let i = 0; i < offsets.length; i++) {
          const term = weights[i] * this.quadraticForm(matrix, x + offsets[i]);
          if (term > 0) load += term;
          else room -= term;
        }
      }
      row.load = load;
      row.room = room;
      shortfalls[r] = Math.log(load / room);
    }
  }

  /** Sets the slope of Σ price·shortfall in each received power, for the kernels to carry back. */
  priceReceivedPowers(prices: Float64Array): void {
    const memory = this.network.heap.f64;
    const slopes = this.network.offsetOf(Field.PowerPrices);
    memory.fill(0, slopes, this.network.offsetOf(Field.PowerSlopes));
    for (let r = 0; r < this.rows.length; r++) {
      const {
        received: { offsets, weights },
        load,
        room,
      } = this.rows[r];
      for (let i = 0; prices[r] > 0 && i < offsets.length; i++) {
        memory[slopes + offsets[i]] += (prices[r] * weights[i]) / (weights[i] > 0 ? load : room);
      }
    }
  }

  /** Adds the gradient of the transmit terms, and tells the preconditioner their curvature. */
  addSentGradient(point: Address, gradient: Address, prices: Float64Array): void {
    const { heap, lanes, problem } = this.network;
    const memory = heap.f64;
    const curvatures = this.network.offsetOf(Field.AntennaPrices);
    const [x, g] = [point / 8, gradient / 8];
    memory.fill(0, curvatures, this.network.offsetOf(Field.InversePrices));
    for (let r = 0; r < this.rows.length; r++) {
      if (prices[r] === 0) continue;
      const { sent, forms, load, room } = this.rows[r];
      const [perLoad, perRoom] = [prices[r] / load, prices[r] / room];
      for (let i = 0; i < sent.offsets.length; i++) {
        const at = sent.offsets[i];
        const slope = sent.weights[i] * (sent.weights[i] > 0 ? perLoad : perRoom);
        memory[g + at] += 2 * slope * memory[x + at];
        memory[g + at + lanes] += 2 * slope * memory[x + at + lanes];
        if (slope > 0) memory[curvatures + sent.antennas[i]] += slope / problem.dimensions.users;
      }
      for (const { offsets, weights, matrix } of forms) {
        offsets.forEach((at, i) => {
          const slope =
            weights[i] * (weights[i] * this.quadraticForm(matrix, x + at) > 0 ? perLoad : perRoom);
          this.quadraticForm(matrix, x + at, g + at, 2 * slope);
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

function layOutRow(network: Network, row: Row): LaidOutRow {
  const { problem, receivers, width, beamOffsets } = network;
  const { dimensions, noisePowerW, maxPowerW } = problem;
  const sign = row.sense === 'atMost' ? 1 : -1;
  const received: PowerSum = { offsets: [], weights: [] };
  const sent: LaidOutRow['sent'] = { offsets: [], weights: [], antennas: [] };
  const forms: LaidOutRow['forms'] = [];
  for (const { weight, receiver, users, subcarriers } of row.received) {
    for (const l of subcarriers) {
      for (const j of users) {
        received.offsets.push(
          network.realAt(l, receivers * dimensions.users, receiver * dimensions.users + j),
        );
        received.weights.push(sign * weight * noisePowerW);
      }
    }
  }
  for (const part of row.transmit) {
    const { matrix, antennas } = part;
    if (matrix) forms.push({ offsets: [], weights: [], matrix });
    const sum = matrix ? forms[forms.length - 1] : sent;
    forEachBeam(dimensions, part, (first, q, _, l) => {
      for (const n of matrix ? [0] : antennas) {
        sum.offsets.push(beamOffsets[first + n]);
        sum.weights.push(sign * part.weight * maxPowerW[q]);
        if (!matrix) sent.antennas.push(network.realAt(l, width, q * dimensions.antennas + n));
      }
    });
  }
  const fixedLoad = Math.max(-sign * row.boundW, 1e-300);
  // Half of what `evaluate` forgives keeps the room above 0, and lets a null or an equality be met.
  const forgiven = (TOLERANCE.relativePower / 2) * (nullScaleW(problem, row) + Math.abs(row.boundW));
  const fixedRoom = Math.max(sign * row.boundW, 2e-300) + forgiven;
  return { received, sent, forms, fixedLoad, fixedRoom, load: 0, room: 0 };
}
