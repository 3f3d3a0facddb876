import type { Random } from '../../../problem/random.js';
import type { Vector } from '../../kernels/points.js';
import type { SubcarrierSums } from '../../kernels/subcarrier-sums.js';
import type { Model } from '../../model/model.js';

/** This many cover every set of up to three users. */
const MAX_PROPOSALS = 7;

export interface Proposal {
  readonly point: Vector;
  readonly sums: SubcarrierSums;
}

/** Closed-form beams for other sets of users on each subcarrier, at the model's present phases and prices. */
export class Proposals {
  readonly all: readonly Proposal[];
  private readonly coverEverySet: boolean;
  private readonly served: Uint8Array;
  private readonly biases: Float64Array;

  constructor(
    private readonly model: Model,
    private readonly random: Random,
  ) {
    const { network } = model;
    const { users: K, subcarriers: L } = network.problem.dimensions;
    this.coverEverySet = 2 ** K - 1 <= MAX_PROPOSALS;
    const length = Math.min(2 ** K - 1, MAX_PROPOSALS);
    this.all = Array.from({ length }, () => ({
      point: network.points.allocate(),
      sums: network.newSubcarrierSums(),
    }));
    this.served = new Uint8Array(L * K);
    this.biases = new Float64Array(network.groups);
  }

  /** Makes every proposal anew. `noise` makes the choice among stations partly random. */
  make(present: SubcarrierSums, noise: number): void {
    const { model, biases } = this;
    this.all.forEach(({ point, sums }, index) => {
      for (let g = 0; g < biases.length; g++)
        biases[g] = noise ? Math.exp(4 * noise * this.random.normal()) : 1;
      this.chooseUsers(index, present);
      const mayInterfere = !this.coverEverySet || ((index + 1) & index) !== 0;
      model.network.closedFormBeams.waterFilled(point, this.served, biases, mayInterfere);
      sums.measure(point, model.scale);
    });
  }

  /** With few users, proposal p serves the set whose bits are p + 1. With more, it adds, drops or swaps one. */
  private chooseUsers(index: number, present: SubcarrierSums): void {
    const { random, coverEverySet, served } = this;
    const { users: K, subcarriers: L } = this.model.network.problem.dimensions;
    for (let first = 0; first < L * K; first += K) {
      let leaving = -1;
      for (let k = 0, seen = 0; k < K; k++) {
        served[first + k] = coverEverySet ? ((index + 1) >> k) & 1 : present.served[first + k];
        if (!coverEverySet && index % 2 === 0 && served[first + k] && random.index(++seen) === 0) leaving = k;
      }
      if (coverEverySet) continue;
      served[first + random.index(K)] ^= 1;
      if (leaving >= 0) served[first + leaving] = 0;
    }
  }
}
