import type { Random } from '../../problem/random.js';
import type { Network } from '../kernels/network.js';
import type { Vector } from '../kernels/points.js';

const POWER_ITERATIONS = 2;

/** exp(jθ) for each coefficient, with real and imaginary parts in turn. */
export type Phasors = readonly number[];

export function phasorsOf(phases: ArrayLike<number>): Phasors {
  const phasors: number[] = [];
  for (let m = 0; m < phases.length; m++) phasors.push(Math.cos(phases[m]), Math.sin(phases[m]));
  return phasors;
}

/** A link with the surface aligned to it. Its SNRs are those of one stream that has a subcarrier's share of the budget. */
export interface AlignedLink {
  readonly pattern: Phasors;
  readonly alignedSnr: number;
  /** What it gets at any phases, by scattering and directly. */
  readonly scatteredSnr: number;
}

/** Patterns of phases that align the surface to single links. Link r·Q + q runs from station q to receiver r. */
export class AlignedPhases {
  readonly links: number;
  private readonly point: Vector;
  private readonly known = new Map<number, AlignedLink>();

  constructor(
    private readonly network: Network,
    private readonly random: Random,
  ) {
    this.links = network.receivers * network.problem.dimensions.stations;
    this.point = network.points.allocate();
  }

  /** Drops the patterns, once the channels have changed. */
  forget(): void {
    this.known.clear();
  }

  randomPhases(count = this.network.coefficients.count): number[] {
    const phases: number[] = [];
    for (let m = 0; m < count; m++) phases.push(2 * Math.PI * this.random.uniform());
    return phases;
  }

  /** The pattern that raises the link's gain Σₗ|a|², by the power method. */
  toLink(link: number): AlignedLink {
    const known = this.known.get(link);
    if (known) return known;
    const { points, coefficients, channels, receiverSides, problem } = this.network;
    const phases = this.randomPhases();
    let gain = 0;
    for (let round = 0; round < POWER_ITERATIONS; round++) {
      gain = 0;
      points.settings(this.point).set(phases);
      coefficients.setLossless(this.point);
      channels.differentiateGain(link);
      phases.forEach((_, m) => {
        const [re, im] = coefficients.slope(m);
        gain += Math.sqrt(re * re + im * im);
        if (re !== 0 || im !== 0) phases[m] = -Math.atan2(im, re);
      });
    }
    const { stations: Q, subcarriers: L, elements: M } = problem.dimensions;
    // The link has no say in the phases toward the other side.
    const side = receiverSides[Math.floor(link / Q)];
    const pattern = phasorsOf(phases).map((part, at) => (Math.floor(at / (2 * M)) === side ? part : 0));
    const { reflected, direct } = channels.meanGains(link);
    // Random phases get 1/M of the aligned gain from the line of sight.
    const scattered = Math.max(0, reflected - gain / (L * M)) + direct;
    const aligned = { pattern, alignedSnr: gain / (L * L), scatteredSnr: scattered / L };
    this.known.set(link, aligned);
    return aligned;
  }

  /** The angles of a sum of patterns, each at about its size, and all but the first at a random turn. */
  blend(patterns: readonly (readonly [pattern: Phasors, size: number])[]): number[] {
    const { random } = this;
    const weights = phasorsOf(patterns.map((_, i) => (i === 0 ? 0 : 2 * Math.PI * random.uniform())));
    const sizes = patterns.map(([, size]) => size * (0.5 + random.uniform()));
    const phases: number[] = [];
    for (let at = 0; at < 2 * this.network.coefficients.count; at += 2) {
      let re = 0;
      let im = 0;
      for (let i = 0; i < patterns.length; i++) {
        const pattern = patterns[i][0];
        re += sizes[i] * (pattern[at] * weights[2 * i] - pattern[at + 1] * weights[2 * i + 1]);
        im += sizes[i] * (pattern[at] * weights[2 * i + 1] + pattern[at + 1] * weights[2 * i]);
      }
      phases.push(Math.atan2(im, re));
    }
    return phases;
  }
}
