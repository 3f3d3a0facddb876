import { compiledConstraints } from '../problem/constraints/compile.js';
import { Field } from './kernels/table.js';
import type { Merit } from './merit.js';
import type { Address, Network } from './network.js';

/** A stream's other stations start at this share of the chosen one's amplitude, so that they can grow. */
const SEED = 0.03;
/** A leak costs ν·γ/(1+γ); this is that share at a middling SINR. */
const IDEAL_LEAK_PRICE = 0.7;

/** Closed-form beams for a given set of users on each subcarrier, at the merit's present phases and prices. */
export class Proposals {
  private readonly network: Network;
  /** 1 where masks leave a group no antenna for a stream, [G, K, L]. */
  private readonly blocked: Uint8Array;

  constructor(private readonly merit: Merit) {
    const { problem, groups } = (this.network = merit.network);
    const { users: K, subcarriers: L, antennas: N } = problem.dimensions;
    const { forbidden } = compiledConstraints(problem);
    this.blocked = new Uint8Array(groups * K * L).fill(forbidden ? 1 : 0);
    forbidden?.forEach((held, i) => (this.blocked[Math.floor(i / N) % (groups * K * L)] &= held));
  }

  /**
   * Writes beams that serve the users marked in `served`, shape [L, K], and receives them. The first pass supposes
   * that they do not interfere; a later one prices the interference that is left. `bias[g]` favours a group.
   */
  propose(point: Address, served: Uint8Array, bias: Float64Array): void {
    const { network, merit } = this;
    this.priceIdealStreams(served);
    for (let pass = 0; pass < 2; pass++) {
      if (pass > 0) network.kernels.priceStreams(merit.bend);
      network.kernels.factor();
      this.waterFill(point, served, bias, pass > 0);
      network.applyMasks(point);
      network.kernels.receive(point, merit.bend);
    }
  }

  private priceIdealStreams(served: Uint8Array): void {
    const { network } = this;
    const { users: K, subcarriers: L } = network.problem.dimensions;
    const memory = network.heap.f64;
    const [prices, slopes] = [network.offsetOf(Field.PowerPrices), network.offsetOf(Field.PowerSlopes)];
    const worths = network.offsetOf(Field.UserPrices);
    memory.copyWithin(slopes, prices, prices + network.lengthOf(Field.PowerPrices));
    for (let l = 0; l < L; l++) {
      for (let k = 0; k < K; k++) {
        if (!served[l * K + k]) continue;
        const first = slopes + network.realAt(l, network.receivers * K, k * K);
        for (let j = 0; j < K; j++)
          if (j !== k) memory[first + j * network.lanes] += IDEAL_LEAK_PRICE * memory[worths + 2 * k];
      }
    }
  }

  /** Sends each stream along its response, from its cheapest group, at the power where its worth meets its cost. */
  private waterFill(point: Address, served: Uint8Array, bias: Float64Array, withInterference: boolean): void {
    const { network, blocked } = this;
    const { lanes, groups: G, receivers: R, width: T } = network;
    const { users: K, subcarriers: L } = network.problem.dimensions;
    const memory = network.heap.f64;
    const span = (2 * lanes * T) / G;
    const groupStep = 2 * lanes * K;
    memory.fill(0, point / 8, point / 8 + network.slackOffset);
    for (let l = 0; l < L; l++) {
      for (let k = 0; k < K; k++) {
        if (!served[l * K + k]) continue;
        const gains = network.offsetOf(Field.PricedGains) + network.complexAt(l, G * K, k);
        let cheapest = -1;
        let offer = 0;
        for (let g = 0; g < G; g++) {
          const biased = blocked[(g * K + k) * L + l] ? 0 : bias[g] * memory[gains + g * groupStep];
          if (biased <= offer) continue;
          offer = biased;
          cheapest = g;
        }
        if (cheapest < 0) continue;
        let disturbance = 1;
        const powers = network.offsetOf(Field.Powers) + network.realAt(l, R * K, k * K);
        for (let j = 0; withInterference && j < K; j++)
          if (j !== k) disturbance += memory[powers + j * lanes];
        const gain = memory[gains + cheapest * groupStep];
        const cost = (this.bestSinr(k, gain / disturbance) * disturbance) / gain;
        const response = network.offsetOf(Field.Responses) + network.complexAt(l, R * T, k * T);
        const beam = point / 8 + network.complexAt(l, K * T, k * T);
        for (let g = 0; g < G; g++) {
          const at = gains + g * groupStep;
          if (!(memory[at + lanes] > 0)) continue;
          const scale = ((g === cheapest ? 1 : SEED) * Math.sqrt(cost * memory[at])) / memory[at + lanes];
          for (let i = g * span; i < (g + 1) * span; i += lanes)
            memory[beam + i] = scale * memory[response + i];
        }
      }
    }
  }

  /** The γ that maximises ν·(ln(1+γ) − τ·V(γ)) − γ/gain, to first order in τ. */
  private bestSinr(k: number, gain: number): number {
    const at = this.network.offsetOf(Field.UserPrices) + 2 * k;
    const level = this.network.heap.f64[at] * gain;
    if (level <= 1) return 0;
    const spread = (2 * (1 - this.merit.bend * (1 - 1 / level))) / level;
    return Math.max(0, level * (1 - this.network.heap.f64[at + 1] * spread) - 1);
  }
}
