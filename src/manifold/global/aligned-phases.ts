import type { Random } from '../../problem/random.js';
import type { Network } from '../kernels/network.js';
import type { Vector } from '../kernels/points.js';

const POWER_ITERATIONS = 2;

/** A pattern of phases, and how much it counts in a blend. */
export type Pattern = readonly [phases: ArrayLike<number>, size: number];

/** Patterns of phases that point the surface at single links. Link r·Q + q runs from station q to receiver r. */
export class AlignedPhases {
  readonly links: number;
  private readonly point: Vector;
  private readonly known = new Map<number, Float64Array>();

  constructor(
    private readonly network: Network,
    private readonly random: Random,
  ) {
    this.links = network.receivers * network.problem.dimensions.stations;
    this.point = network.points.allocate();
  }

  randomPhases(): Float64Array {
    return new Float64Array(this.network.problem.dimensions.elements).map(
      () => 2 * Math.PI * this.random.uniform(),
    );
  }

  /** Phases that raise the link's gain Σₗ|a|², by the power method. */
  at(link: number): Float64Array {
    const { points, channels } = this.network;
    const phases = this.known.get(link) ?? this.randomPhases();
    for (let round = 0; round < POWER_ITERATIONS && !this.known.has(link); round++) {
      points.settings(this.point).set(phases);
      channels.setPhasors(this.point);
      channels.cascade();
      channels.differentiateGain(link);
      phases.forEach((_, m) => {
        const [re, im] = channels.coefficientSlope(m);
        if (re !== 0 || im !== 0) phases[m] = -Math.atan2(im, re);
      });
    }
    this.known.set(link, phases);
    return phases;
  }

  /** The angles of a sum of patterns, each at about its size, and all but the first at a random turn. */
  blend(patterns: readonly Pattern[]): Float64Array {
    const re = new Float64Array(this.network.problem.dimensions.elements);
    const im = new Float64Array(re.length);
    patterns.forEach(([phases, typicalSize], i) => {
      const turn = i === 0 ? 0 : 2 * Math.PI * this.random.uniform();
      const size = typicalSize * (0.5 + this.random.uniform());
      for (let m = 0; m < re.length; m++) {
        re[m] += size * Math.cos(phases[m] + turn);
        im[m] += size * Math.sin(phases[m] + turn);
      }
    });
    return re.map((x, m) => Math.atan2(im[m], x));
  }
}
