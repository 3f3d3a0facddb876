import { compiledConstraints } from '../../problem/constraints/compile.js';
import type { Layout } from './layout.js';
import { loadChannels } from './load-channels.js';
import { Field } from './loops/table.js';

/** From the surface's coefficients φ to the effective channels a = hᴴ·diag(φ)·F + gᴴ, and back. */
export class Channels {
  /** Each element's share of the surface's gain. */
  readonly elementGains: Float64Array;

  constructor(private readonly layout: Layout) {
    this.elementGains = new Float64Array(layout.problem.dimensions.elements);
  }

  /** Copies the problem's channels in. See {@link loadChannels} for why a search runs on `rounded` ones. */
  load(precision: 'rounded' | 'exact'): void {
    this.elementGains.set(loadChannels(this.layout, precision === 'rounded'));
    this.layout.view(Field.CascadedCoefficients).fill(NaN);
  }

  /** Finds the effective channels at the present coefficients. */
  cascade(): void {
    const { loops } = this.layout;
    if (loops.noteCoefficients()) loops.cascade();
  }

  /** Writes ‖a‖² from each station to a user on each subcarrier, [L, Q], over the antennas that masks leave it, or all. */
  stationGains(user: number, out: Float64Array, antennas: 'allowed' | 'all' = 'allowed'): void {
    const { layout } = this;
    const { lanes, width: T, receivers: R } = layout;
    const { stations: Q, users: K, subcarriers: L, antennas: N } = layout.problem.dimensions;
    const forbidden = antennas === 'allowed' ? compiledConstraints(layout.problem).forbidden : undefined;
    const memory = layout.heap.f64;
    const effective = layout.offsetOf(Field.Effective);
    for (let l = 0; l < L; l++) {
      for (let q = 0, at = effective + layout.complexAt(l, R * T, user * T); q < Q; q++) {
        let gain = 0;
        for (let n = 0, entry = ((q * K + user) * L + l) * N; n < N; n++, at += 2 * lanes) {
          if (!forbidden?.[entry + n])
            gain += memory[at] * memory[at] + memory[at + lanes] * memory[at + lanes];
        }
        out[l * Q + q] = gain;
      }
    }
  }

  /** Finds the slopes of Σₗ‖a‖² on the link numbered receiver·Q + station, at the present coefficients. */
  differentiateGain(link: number): void {
    const { loops, problem } = this.layout;
    const Q = problem.dimensions.stations;
    loops.differentiateGain(Math.floor(link / Q), link % Q);
    loops.gatherCoefficientSlopes();
  }
}
