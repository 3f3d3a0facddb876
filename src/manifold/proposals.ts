import { compiledConstraints } from '../problem/constraints/compile.js';
import type { Random } from '../problem/random.js';
import { Field } from './kernels/table.js';
import { Ledger } from './ledger.js';
import type { Merit } from './merit.js';
import type { Address } from './network.js';

/** This many cover every set of up to three users. */
const MAX_PROPOSALS = 7;

export interface Proposal {
  readonly point: Address;
  readonly ledger: Ledger;
}

/** Closed-form beams for other sets of users on each subcarrier, at the merit's present phases and prices. */
export class Proposals {
  readonly all: readonly Proposal[];
  private readonly coverEverySet: boolean;

  constructor(
    private readonly merit: Merit,
    private readonly random: Random,
  ) {
    const { network } = merit;
    const { users: K } = network.problem.dimensions;
    this.coverEverySet = 2 ** K - 1 <= MAX_PROPOSALS;
    const length = Math.min(2 ** K - 1, MAX_PROPOSALS);
    this.all = Array.from({ length }, () => ({ point: network.allocatePoint(), ledger: new Ledger(merit) }));
    const { rows } = compiledConstraints(network.problem);
    for (const { sinr } of rows) {
      if (!sinr) continue;
      const at = network.offsetOf(Field.LeastSinr) + network.realAt(sinr.subcarrier, K, sinr.user);
      network.heap.f64[at] = Math.max(network.heap.f64[at], sinr.least);
    }
  }

  /** Makes every proposal anew. `heat` makes the choice among stations partly random. */
  make(present: Ledger, heat: number): void {
    const { network, bend } = this.merit;
    const { kernels, heap } = network;
    this.all.forEach(({ point, ledger }, index) => {
      for (let g = 0; g < network.groups; g++) {
        heap.f64[network.offsetOf(Field.GroupBiases) + g] = heat
          ? Math.exp(4 * heat * this.random.normal())
          : 1;
      }
      const passes = this.chooseUsers(index, present) ? 2 : 1;
      // The first pass supposes that the users do not interfere, and the second prices what interference is left.
      for (let pass = 0; pass < passes; pass++) {
        if (pass === 0) kernels.priceIdealStreams();
        else kernels.priceStreams(bend);
        kernels.factor();
        kernels.waterFill(point, bend, pass > 0);
        network.applyMasks(point);
        kernels.receive(point, bend);
      }
      ledger.enter(point);
    });
  }

  /**
   * With few users, proposal p serves the set whose bits are p + 1. With more, it adds, drops or swaps one.
   * A stream with a floor on its SINR is always served. Returns whether any subcarrier may be shared.
   */
  private chooseUsers(index: number, present: Ledger): boolean {
    const { network } = this.merit;
    const { random, coverEverySet } = this;
    const { users: K, subcarriers: L } = network.problem.dimensions;
    const memory = network.heap.f64;
    for (let l = 0; l < L; l++) {
      const first = network.offsetOf(Field.Served) + network.realAt(l, K, 0);
      let leaving = -1;
      for (let k = 0, seen = 0; k < K; k++) {
        const served = coverEverySet ? ((index + 1) >> k) & 1 : present.served[l * K + k];
        memory[first + k * network.lanes] = served;
        if (!coverEverySet && index % 2 === 0 && served && random.index(++seen) === 0) leaving = k;
      }
      if (coverEverySet) continue;
      const changing = first + random.index(K) * network.lanes;
      memory[changing] = 1 - memory[changing];
      if (leaving >= 0) memory[first + leaving * network.lanes] = 0;
    }
    let shared = !coverEverySet || ((index + 1) & index) !== 0;
    for (let i = 0; this.merit.rows.count > 0 && i < network.lengthOf(Field.Served); i++) {
      if (memory[network.offsetOf(Field.LeastSinr) + i] === 0) continue;
      memory[network.offsetOf(Field.Served) + i] = 1;
      shared = true;
    }
    return shared;
  }
}
