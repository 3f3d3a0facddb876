import { Field } from './kernels/table.js';
import type { Merit } from './merit.js';
import type { Address } from './network.js';

/**
 * What each subcarrier of one point adds to the sums that tie subcarriers together. Its row holds each user's
 * ln(1+γ), each user's V(γ), each station's power, and last its cost at the constraints' prices.
 */
export class Ledger {
  readonly rowLength: number;
  readonly rows: Float64Array;

  constructor(private readonly merit: Merit) {
    const { stations: Q, users: K, subcarriers: L } = merit.network.problem.dimensions;
    this.rowLength = 2 * K + Q + 1;
    this.rows = new Float64Array(L * this.rowLength);
  }

  /** Enters the point last received. */
  enter(point: Address): void {
    const { network, bend } = this.merit;
    const { lanes, receivers: R, width: T } = network;
    const { stations: Q, users: K, subcarriers: L, antennas: N } = network.problem.dimensions;
    const memory = network.heap.f64;
    const { rows } = this;
    const [sinrs, antennaPrices] = [network.offsetOf(Field.Sinr), network.offsetOf(Field.AntennaPrices)];
    const [powers, powerPrices] = [network.offsetOf(Field.Powers), network.offsetOf(Field.PowerPrices)];
    const priced = this.merit.rows.count > 0;
    for (let l = 0, row = 0; l < L; l++, row += this.rowLength) {
      let cost = 0;
      for (let k = 0; k < K; k++) {
        const sinr = memory[sinrs + network.complexAt(l, K, k)];
        const share = sinr / (1 + sinr);
        rows[row + k] = sinr < 1e-8 ? sinr : Math.log1p(sinr);
        rows[row + K + k] = share * (2 - bend * share);
      }
      const beams = point / 8 + network.complexAt(l, K * T, 0);
      for (let q = 0; q < Q; q++) {
        let sent = 0;
        for (let t = q * N; t < (q + 1) * N; t++) {
          let power = 0;
          for (let at = beams + 2 * lanes * t, k = 0; k < K; k++, at += 2 * lanes * T) {
            power += memory[at] * memory[at] + memory[at + lanes] * memory[at + lanes];
          }
          sent += power;
          if (priced) cost += power * memory[antennaPrices + network.realAt(l, T, t)];
        }
        rows[row + 2 * K + q] = sent;
      }
      for (let path = 0; priced && path < R * K; path++) {
        const at = network.realAt(l, R * K, path);
        cost += memory[powers + at] * memory[powerPrices + at];
      }
      rows[row + 2 * K + Q] = cost;
    }
  }
}
