import { compiledConstraints } from '../../problem/constraints/compile.js';
import type { Layout } from './layout.js';
import { loadChannels } from './load-channels.js';
import { Field } from './loops/table.js';

/** Single precision serves where the surface could give the strongest link such an SNR. Its errors are then far below the noise. */
const SINGLE_SNRS = { least: 1e-4, most: 1e7 };

/** From the surface's coefficients φ to the effective channels a = hᴴ·diag(φ)·F + gᴴ, and back. */
export class Channels {
  /** Each element's share of the surface's gain. */
  readonly elementGains: Float64Array;

  constructor(private readonly layout: Layout) {
    this.elementGains = new Float64Array(layout.problem.dimensions.elements);
  }

  /** Copies the problem's channels in. See {@link loadChannels} for why a search runs on `rounded` ones. */
  load(precision: 'rounded' | 'exact'): void {
    loadChannels(this.layout, precision === 'rounded', this.elementGains);
    this.layout.view(Field.CascadedCoefficients).fill(NaN);
    const usesSingles = precision === 'rounded' && this.suitSingles();
    this.layout.set(Field.UsesSingles, Number(usesSingles));
    if (usesSingles) this.layout.loops.narrowChannels();
  }

  /** Finds the effective channels at the present coefficients. */
  cascade(): void {
    const { loops } = this.layout;
    if (loops.noteCoefficients()) loops.cascade();
  }

  /**
   * How far the effective channels are from those last factored, for the user whose have changed most: the least
   * ‖a − exp(jψ)·a′‖² over ‖a‖² + ‖a′‖². It is 0 for the same channels, and near 1 for unrelated ones.
   */
  change(): number {
    const { layout } = this;
    const { lanes, width: T, receivers: R } = layout;
    const { users: K, subcarriers: L } = layout.problem.dimensions;
    const memory = layout.heap.f64;
    const effective = layout.offsetOf(Field.Effective);
    const toConjugate = layout.offsetOf(Field.Conjugates) - effective;
    let most = 0;
    for (let k = 0; k < K; k++) {
      let [re, im, energy] = [0, 0, 1e-280];
      for (let l = 0; l < L; l++) {
        for (let t = 0, at = effective + layout.complexAt(l, R * T, k * T); t < T; t++, at += 2 * lanes) {
          const x = memory[at];
          const y = memory[at + lanes];
          const u = memory[at + toConjugate];
          const v = memory[at + toConjugate + lanes];
          re += x * u - y * v;
          im += x * v + y * u;
          energy += x * x + y * y + u * u + v * v;
        }
      }
      most = Math.max(most, (energy - 1e-280 - 2 * Math.hypot(re, im)) / energy);
    }
    return most;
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

  /** The mean ‖a‖² of a subcarrier on the link numbered receiver·Q + station: at random phases, and without the surface. */
  meanGains(link: number): { reflected: number; direct: number } {
    const { layout } = this;
    const reflected = layout.view(Field.Couplings)[link] * layout.problem.dimensions.antennas;
    return { reflected, direct: layout.view(Field.DirectGains)[link] };
  }

  /** Finds the slopes of Σₗ‖a‖² on the link numbered receiver·Q + station, at the present coefficients. */
  differentiateGain(link: number): void {
    const { loops, problem } = this.layout;
    const Q = problem.dimensions.stations;
    loops.differentiateGain(Math.floor(link / Q), link % Q);
    loops.gatherCoefficientSlopes();
  }

  private suitSingles(): boolean {
    const { layout } = this;
    const { subcarriers: L, antennas: N, elements: M } = layout.problem.dimensions;
    const alignedSnr = (layout.view(Field.Couplings).reduce((a, b) => Math.max(a, b)) * N * M) / L;
    return layout.hasSingles && alignedSnr > SINGLE_SNRS.least && alignedSnr < SINGLE_SNRS.most;
  }
}
