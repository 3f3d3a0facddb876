import { Field } from './kernels/table.js';
import type { Merit } from './merit.js';
import type { Address } from './network.js';

/** A stream counts as served if it is worth this share of a mean subcarrier. */
const SERVED_SHARE = 0.01;

/** One point, subcarrier by subcarrier, in the rows that ./kernels/ledger.ts describes. */
export class Ledger {
  readonly rowLength: number;
  /** The heap offset of the first row. */
  readonly offset: number;
  /** 1 for each stream that counts, [L, K]. */
  readonly served: Uint8Array;
  /** Each subcarrier's worth less its cost, at the present prices. */
  readonly profits: Float64Array;

  constructor(private readonly merit: Merit) {
    const { problem, heap } = merit.network;
    const { stations: Q, users: K, subcarriers: L } = problem.dimensions;
    this.rowLength = 2 * K + Q + 1;
    this.offset = heap.allocate((L + 1) * this.rowLength);
    this.served = new Uint8Array(L * K);
    this.profits = new Float64Array(L);
  }

  /** Enters the point last received. */
  enter(point: Address): void {
    const { network, bend, size } = this.merit;
    const { stations: Q, users: K, subcarriers: L } = network.problem.dimensions;
    const memory = network.heap.f64;
    const users = network.offsetOf(Field.UserPrices);
    const stations = network.offsetOf(Field.StationPrices);
    network.kernels.enterLedger(8 * this.offset, point, bend);
    for (let l = 0, row = this.offset; l < L; l++, row += this.rowLength) {
      let profit = -memory[row + 2 * K + Q];
      for (let k = 0; k < K; k++) {
        const worth = memory[users + 2 * k];
        this.served[l * K + k] = worth * memory[row + k] * L > SERVED_SHARE * size ? 1 : 0;
        profit += worth * (memory[row + k] - memory[users + 2 * k + 1] * memory[row + K + k]);
      }
      for (let q = 0; q < Q; q++) profit -= memory[stations + q] * memory[row + 2 * K + q];
      this.profits[l] = profit;
    }
  }

  /** Whether another point serves other users on subcarrier l, or from other stations. */
  differsFrom(other: Ledger, l: number): boolean {
    const { problem, heap } = this.merit.network;
    const { stations: Q, users: K } = problem.dimensions;
    for (let i = l * K; i < (l + 1) * K; i++) if (this.served[i] !== other.served[i]) return true;
    let moved = 0;
    let sent = 0;
    for (let at = l * this.rowLength + 2 * K, q = 0; q < Q; q++, at++) {
      moved += Math.abs(heap.f64[this.offset + at] - heap.f64[other.offset + at]);
      sent += heap.f64[this.offset + at] + heap.f64[other.offset + at];
    }
    return moved > 0.4 * sent;
  }
}
