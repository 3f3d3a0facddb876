import type { Layout } from './layout.js';
import { Field } from './loops/table.js';
import type { Vector } from './points.js';

/** A stream counts as served if it is worth this share of a mean subcarrier. */
const SERVED_SHARE = 0.01;

/**
 * What each subcarrier of one point adds to the sums that tie the subcarriers together. Its sums are, in order, each
 * user's ln(1+γ), each user's V(γ), each station's power, and its cost at the constraints' prices.
 */
export class SubcarrierSums {
  /** The sums of one subcarrier. */
  readonly count: number;
  /** 1 for each stream that counts, [L, K]. */
  readonly served: Uint8Array;
  /** Each subcarrier's weighted rates less its cost, at the present prices. */
  readonly profits: Float64Array;
  private readonly offset: number;

  constructor(private readonly layout: Layout) {
    const { stations: Q, users: K, subcarriers: L } = layout.problem.dimensions;
    this.count = 2 * K + Q + 1;
    this.offset = layout.heap.allocate((L + 1) * this.count);
    this.served = new Uint8Array(L * K);
    this.profits = new Float64Array(L);
  }

  /** Measures the point last received. `scale` is that of the Lagrangian. */
  measure(point: Vector, scale: number): void {
    const { layout } = this;
    const { stations: Q, users: K, subcarriers: L } = layout.problem.dimensions;
    const memory = layout.heap.f64;
    const users = layout.offsetOf(Field.UserPrices);
    const stations = layout.offsetOf(Field.StationPrices);
    layout.loops.sumSubcarriers(8 * this.offset, point);
    for (let l = 0, row = this.offset; l < L; l++, row += this.count) {
      let profit = -memory[row + 2 * K + Q];
      for (let k = 0; k < K; k++) {
        const weight = memory[users + 2 * k];
        this.served[l * K + k] = weight * memory[row + k] * L > SERVED_SHARE * scale ? 1 : 0;
        profit += weight * (memory[row + k] - memory[users + 2 * k + 1] * memory[row + K + k]);
      }
      for (let q = 0; q < Q; q++) profit -= memory[stations + q] * memory[row + 2 * K + q];
      this.profits[l] = profit;
    }
  }

  sum(subcarrier: number, index: number): number {
    return this.layout.heap.f64[this.offset + subcarrier * this.count + index];
  }

  /** Adds `factor` times the change in one subcarrier's sums, from `other` to these. */
  addChange(totals: Float64Array, factor: number, other: SubcarrierSums, subcarrier: number): void {
    const memory = this.layout.heap.f64;
    const to = this.offset + subcarrier * this.count;
    const from = other.offset + subcarrier * this.count;
    for (let i = 0; i < totals.length; i++) totals[i] += factor * (memory[to + i] - memory[from + i]);
  }

  /** Whether another point serves other users on subcarrier l, or from other stations. */
  differsFrom(other: SubcarrierSums, l: number): boolean {
    const { stations: Q, users: K } = this.layout.problem.dimensions;
    for (let i = l * K; i < (l + 1) * K; i++) if (this.served[i] !== other.served[i]) return true;
    let moved = 0;
    let sent = 0;
    for (let i = 2 * K; i < 2 * K + Q; i++) {
      moved += Math.abs(this.sum(l, i) - other.sum(l, i));
      sent += this.sum(l, i) + other.sum(l, i);
    }
    return moved > 0.4 * sent;
  }
}
