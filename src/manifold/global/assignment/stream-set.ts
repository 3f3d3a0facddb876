/** The streams that share one subcarrier, and what each gets. Entries past `size` mean nothing. */
export class StreamSet {
  size = 0;
  readonly users: Int32Array;
  /** The group of antennas that sends each stream. */
  readonly groups: Int32Array;
  readonly sinrs: Float64Array;
  /** ln(1+γ) */
  readonly capacities: Float64Array;
  readonly snrs: Float64Array;
  /** What a unit of interference costs each stream. */
  readonly leakPrices: Float64Array;
  /** Each stream's power, at its price. */
  readonly costs: Float64Array;

  constructor(users: number) {
    const numbers = new Float64Array(5 * users);
    const column = (index: number): Float64Array => numbers.subarray(index * users, (index + 1) * users);
    this.users = new Int32Array(users);
    this.groups = new Int32Array(users);
    [this.sinrs, this.capacities, this.snrs, this.leakPrices, this.costs] = [0, 1, 2, 3, 4].map(column);
  }

  clear(): void {
    this.size = 0;
  }

  indexOf(user: number): number {
    for (let i = 0; i < this.size; i++) if (this.users[i] === user) return i;
    return -1;
  }

  add(user: number, group: number): void {
    this.users[this.size] = user;
    this.groups[this.size++] = group;
  }

  /** Drops the streams that get no power. */
  dropSilent(): void {
    const { users, groups, sinrs, capacities, snrs, leakPrices, costs } = this;
    for (let i = this.size - 1; i >= 0; i--) {
      if (snrs[i] > 0) continue;
      const last = --this.size;
      users[i] = users[last];
      groups[i] = groups[last];
      sinrs[i] = sinrs[last];
      capacities[i] = capacities[last];
      snrs[i] = snrs[last];
      leakPrices[i] = leakPrices[last];
      costs[i] = costs[last];
    }
  }

  /** Takes another set's streams, but for the one at index `without`. */
  copyStreams(other: StreamSet, without = -1): void {
    this.size = 0;
    for (let i = 0; i < other.size; i++) if (i !== without) this.add(other.users[i], other.groups[i]);
  }
}
