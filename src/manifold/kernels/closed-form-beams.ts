import { compiledConstraints } from '../../problem/constraints/compile.js';
import type { Random } from '../../problem/random.js';
import type { ChannelErrors } from './channel-errors.js';
import type { Layout } from './layout.js';
import { Field } from './loops/table.js';
import type { Points, Vector } from './points.js';
import type { Streams } from './streams.js';

/** Regularised zero-forcing beams at the present effective channels. */
export class ClosedFormBeams {
  /** Whether constraints put a floor on any stream's SINR. */
  readonly hasSinrFloors: boolean;

  constructor(
    private readonly layout: Layout,
    private readonly points: Points,
    private readonly errors: ChannelErrors,
    private readonly streams: Streams,
  ) {
    const floors = compiledConstraints(layout.problem).rows.flatMap((row) => row.sinr ?? []);
    const leastSinr = layout.view(Field.LeastSinr);
    for (const { user, subcarrier, least } of floors) {
      const at = layout.realAt(subcarrier, layout.problem.dimensions.users, user);
      leastSinr[at] = Math.max(leastSinr[at], least);
    }
    this.hasSinrFloors = floors.some(({ least }) => least > 0);
  }

  /**
   * Beams that weigh the leakage to each user by `leakPrice` against a subcarrier's part of the `shares` of the
   * budgets that will be spent, with the given powers. Returns each station's total.
   */
  withPowers(
    point: Vector,
    shares: Float64Array,
    leakPrice: (user: number, subcarrier: number) => number,
    power: (station: number, user: number, subcarrier: number) => number,
    random: Random,
  ): number[] {
    const { layout } = this;
    const { lanes, width: T, receivers: R, factors: S } = layout;
    const { stations: Q, users: K, subcarriers: L, antennas: N } = layout.problem.dimensions;
    const memory = layout.heap.f64;
    layout.clear(Field.AntennaPrices);
    layout.clear(Field.ExtraLeakPrices);
    layout.clear(Field.ErrorPrices);
    this.errors.forgetKinks();
    layout.view(Field.StationPrices).set(shares.map((share) => L / share));
    const slopes = layout.clear(Field.PowerSlopes);
    for (let l = 0; l < L; l++) {
      for (let path = 0; path < K * K; path++) {
        memory[slopes + layout.realAt(l, R * K, path)] = leakPrice(Math.floor(path / K), l);
      }
    }
    layout.loops.factor();
    const responses = layout.offsetOf(Field.Responses);
    return Array.from({ length: Q }, (_, q) => {
      let sent = 0;
      for (let k = 0; k < K; k++) {
        for (let l = 0; l < L; l++) {
          const response = responses + layout.complexAt(l, S * R * T, ((k % S) * R + k) * T + q * N);
          const beam = point / 8 + layout.complexAt(l, K * T, k * T + q * N);
          let norm = 0;
          for (let at = response; at < response + 2 * lanes * N; at += lanes) norm += memory[at] * memory[at];
          const wanted = power(q, k, l);
          const scale = norm > 1e-280 ? Math.sqrt(wanted / norm) : 0;
          for (let at = 0; at < 2 * lanes * N; at += lanes) {
            // A beam that reaches nobody may still be needed by a constraint.
            memory[beam + at] = scale > 0 ? scale * memory[response + at] : 1e-3 * random.normal();
          }
          sent += wanted;
        }
      }
      return sent;
    });
  }

  /** Whether masks let a group of antennas send to a user on a subcarrier. */
  allows(group: number, user: number, subcarrier: number): boolean {
    const { layout } = this;
    const K = layout.problem.dimensions.users;
    const at = layout.realAt(subcarrier, layout.groups * K, group * K + user);
    return layout.heap.f64[layout.offsetOf(Field.Allowed) + at] > 0;
  }

  /** The floor that constraints put on a stream's SINR, or 0. */
  leastSinr(user: number, subcarrier: number): number {
    const { layout } = this;
    const at = layout.realAt(subcarrier, layout.problem.dimensions.users, user);
    return layout.heap.f64[layout.offsetOf(Field.LeastSinr) + at];
  }

  /** Whether masks leave different users different antennas of one group, so that each has its own Gram matrix. */
  get gramsDifferByUser(): boolean {
    return this.layout.factors > 1;
  }

  /** Prepares {@link gram} and {@link addStream}, with a price on the leakage to each stream, [L, K], or to none. */
  factorAt(leakPrices?: Float64Array): void {
    const { layout } = this;
    const { users: K, subcarriers: L } = layout.problem.dimensions;
    const memory = layout.heap.f64;
    const slopes = layout.offsetOf(Field.PowerSlopes);
    memory.set(layout.view(Field.PowerPrices), slopes);
    this.errors.forgetKinks();
    for (let l = 0; leakPrices && l < L; l++) {
      for (let k = 0, at = slopes + layout.realAt(l, layout.receivers * K, 0); k < K; k++) {
        for (let j = 0; j < K; j++, at += layout.lanes) memory[at] += leakPrices[l * K + k];
      }
    }
    layout.loops.factor();
  }

  /** Writes the K × K matrix A·B⁻¹·Aᴴ of a group's antennas, as `user` may use them, with real and imaginary parts in turn. */
  gram(out: Float64Array, first: number, group: number, user: number, subcarrier: number): void {
    const { layout } = this;
    const { lanes, width: T, receivers: R, factors: S } = layout;
    const K = layout.problem.dimensions.users;
    const memory = layout.heap.f64;
    const [width, step] = [T / layout.groups, 2 * lanes];
    const channels = layout.offsetOf(Field.Effective) + layout.complexAt(subcarrier, R * T, group * width);
    const responses =
      layout.offsetOf(Field.Responses) +
      layout.complexAt(subcarrier, S * R * T, (user % S) * R * T + group * width);
    for (let r = 0; r < K; r++) {
      for (let j = 0; j <= r; j++) {
        let re = 0;
        let im = 0;
        for (
          let t = 0, x = channels + r * T * step, y = responses + j * T * step;
          t < width;
          t++, x += step, y += step
        ) {
          re += memory[x] * memory[y] - memory[x + lanes] * memory[y + lanes];
          im += memory[x] * memory[y + lanes] + memory[x + lanes] * memory[y];
        }
        out[first + 2 * (r * K + j)] = out[first + 2 * (j * K + r)] = re;
        out[first + 2 * (j * K + r) + 1] = -im;
        out[first + 2 * (r * K + j) + 1] = im;
      }
    }
  }

  /** Adds the beam that reaches a user from one group at this SNR, or at the group's whole budget if that is less. */
  addStream(point: Vector, group: number, user: number, subcarrier: number, snr: number): void {
    const { layout } = this;
    const { lanes, width: T, receivers: R, factors: S, groups: G } = layout;
    const { users: K, stations: Q } = layout.problem.dimensions;
    const memory = layout.heap.f64;
    const width = T / G;
    const response =
      layout.offsetOf(Field.Responses) +
      layout.complexAt(subcarrier, S * R * T, ((user % S) * R + user) * T + group * width);
    const beam = point / 8 + layout.complexAt(subcarrier, K * T, user * T + group * width);
    const gain =
      memory[
        layout.offsetOf(Field.PricedGains) + layout.complexAt(subcarrier, G * K, group * K + user) + lanes
      ];
    let norm = 0;
    for (let at = 0; at < 2 * lanes * width; at += lanes) norm += memory[response + at] ** 2;
    if (!(gain > 0 && norm > 0)) return;
    const scale = Math.min(Math.sqrt(snr) / gain, Math.sqrt(Q / G / norm));
    for (let at = 0; at < 2 * lanes * width; at += lanes) memory[beam + at] += scale * memory[response + at];
  }

  /**
   * Beams for the `served` streams, [L, K], with powers water-filled at the present prices. Each stream comes from
   * the station that is cheapest once `biases` multiply the gains. A stream with a floor on its SINR is always served.
   */
  waterFilled(point: Vector, served: Uint8Array, biases: Float64Array, mayInterfere: boolean): void {
    const { layout } = this;
    const { loops } = layout;
    const { users: K, subcarriers: L } = layout.problem.dimensions;
    const memory = layout.heap.f64;
    const [flags, floors] = [layout.offsetOf(Field.Served), layout.offsetOf(Field.LeastSinr)];
    for (let l = 0; l < L; l++) {
      for (let k = 0, at = layout.realAt(l, K, 0); k < K; k++, at += layout.lanes) {
        memory[flags + at] = memory[floors + at] > 0 ? 1 : served[l * K + k];
      }
    }
    memory.set(biases, layout.offsetOf(Field.GroupBiases));
    // The first pass supposes that the users do not interfere, and the second prices what interference is left.
    const passes = mayInterfere || this.hasSinrFloors || this.errors.exist ? 2 : 1;
    this.errors.forgetKinks();
    for (let pass = 0; pass < passes; pass++) {
      if (pass === 0) loops.priceIdealStreams();
      else loops.priceStreams();
      loops.factor();
      loops.waterFill(point, pass > 0);
      this.points.applyMasks(point);
      this.streams.receive(point);
    }
  }
}
