import type { Network } from '../../kernels/network.js';
import type { StreamSet } from './stream-set.js';

/** A stream whose doubt takes more than this share of its amplitude is worth nothing. */
const LEAST_KEPT = 1e-6;

/** What a channel error does to closed-form streams, judged by the beams of the point last differentiated. */
export class ErrorLeaks {
  /** What the error added to each group's price when the beams were formed, [L, G]. */
  private readonly prices: Float64Array;
  /** What a whole budget leaks to each user, [L, G, K]. */
  private readonly leaks: Float64Array;

  constructor(private readonly network: Network) {
    const { users: K, subcarriers: L } = network.problem.dimensions;
    this.prices = new Float64Array(L * network.groups);
    this.leaks = new Float64Array(L * network.groups * K);
  }

  load(): void {
    const { errors, groups: G, problem } = this.network;
    for (let i = 0; i < this.prices.length; i++) {
      this.prices[i] = errors.price(i % G, Math.floor(i / G));
      errors.leaks(this.leaks, i * problem.dimensions.users, i % G, Math.floor(i / G));
    }
  }

  /** Moves the error out of the cost of a unit of each stream's signal, and into its `leaks`, [stream, user]. */
  apply(
    { size, users, groups }: StreamSet,
    l: number,
    { leaks, unitCosts, budgets }: Record<'leaks' | 'unitCosts' | 'budgets', Float64Array>,
  ): void {
    const { areBounded } = this.network.errors;
    const K = this.network.problem.dimensions.users;
    for (let j = 0; j < size; j++) {
      const at = l * budgets.length + groups[j];
      const share = unitCosts[j] / (budgets[groups[j]] + this.prices[at]);
      const doubt = areBounded ? Math.sqrt(share * this.leaks[at * K + users[j]]) : 0;
      const kept = Math.max(1 - doubt, LEAST_KEPT) ** 2;
      unitCosts[j] = (share * budgets[groups[j]]) / kept;
      for (let r = 0; r < size; r++) {
        const leaked = share * this.leaks[at * K + users[r]];
        const known = leaks[j * size + r];
        if (!areBounded) leaks[j * size + r] = known + leaked;
        else if (r !== j) leaks[j * size + r] = (known + leaked + 2 * Math.sqrt(known * leaked)) / kept;
      }
    }
  }
}
