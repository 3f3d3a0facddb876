import { compiledConstraints } from '../../problem/constraints/compile.js';
import type { Random } from '../../problem/random.js';
import type { Layout } from './layout.js';
import { Field } from './loops/table.js';
import type { Points, Vector } from './points.js';

/** Regularised zero-forcing beams at the present effective channels. */
export class ClosedFormBeams {
  /** Whether constraints put a floor on any stream's SINR. */
  readonly hasSinrFloors: boolean;

  constructor(
    private readonly layout: Layout,
    private readonly points: Points,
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
   * Beams that weigh the leakage to each user by `leakPrices` against a subcarrier's power, with the given powers.
   * Returns each station's total.
   */
  withPowers(
    point: Vector,
    leakPrices: ArrayLike<number>,
    power: (station: number, user: number) => number,
    random: Random,
  ): number[] {
    const { layout } = this;
    const { lanes, width: T, receivers: R, factors: S } = layout;
    const { stations: Q, users: K, subcarriers: L, antennas: N } = layout.problem.dimensions;
    const memory = layout.heap.f64;
    layout.clear(Field.AntennaPrices);
    layout.clear(Field.ExtraLeakPrices);
    layout.view(Field.StationPrices).fill(L);
    const slopes = layout.clear(Field.PowerSlopes);
    for (let l = 0; l < L; l++) {
      for (let path = 0; path < K * K; path++) {
        memory[slopes + layout.realAt(l, R * K, path)] = leakPrices[Math.floor(path / K)];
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
          const wanted = power(q, k);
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
    for (let pass = 0; pass < (mayInterfere || this.hasSinrFloors ? 2 : 1); pass++) {
      if (pass === 0) loops.priceIdealStreams();
      else loops.priceStreams();
      loops.factor();
      loops.waterFill(point, pass > 0);
      this.points.applyMasks(point);
      loops.receive(point);
    }
  }
}
