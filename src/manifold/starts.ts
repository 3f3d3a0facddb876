import type { Random } from '../problem/random.js';
import { Field } from './kernels/table.js';
import type { Address, Network } from './network.js';
import { T as U } from './tune.js';

const AIMING_ROUNDS = U.aim ?? 2;
/** How many times the power of the other streams an aimed link starts with. */
const AIMED_SHARE = U.fav ?? 5;
const OPENING_SLACK = 0.05;

/**
 * Starting points. The basins differ mostly in which links the surface serves, so most starts blend the phases
 * aimed at a few of them. Link k·Q + q runs from station q to user k.
 */
export class Starts {
  private readonly scratch: Address;
  private readonly weights: number;
  private readonly aims = new Map<number, Float64Array>();
  private readonly links: number;
  private made = 0;

  constructor(
    private readonly network: Network,
    private readonly random: Random,
    private readonly fixedPhases?: readonly number[],
  ) {
    this.links = network.receivers * network.problem.dimensions.stations;
    this.scratch = network.allocatePoint();
    this.weights = network.heap.allocate(this.links);
  }

  /** In turn: two links, one link for each station, two links, a single link or none. */
  next(): Float64Array {
    const { random } = this;
    const { stations: Q } = this.network.problem.dimensions;
    const turn = this.made++;
    let links = [this.randomLink(), this.randomLink()];
    if (turn % 4 === 1) links = Array.from({ length: Q }, (_, q) => random.index(this.links / Q) * Q + q);
    if (turn % 4 === 3) links = turn % 8 === 3 ? [] : [this.randomLink()];
    const phases = this.fixedPhases ?? this.blend(links.map((link) => this.aimedAt(link)));
    const spread = this.fixedPhases || this.network.problem.dimensions.elements === 0 ? 1 : (U.spread ?? 0);
    return this.matchedPoint(
      phases,
      (link) => (links.includes(link) ? AIMED_SHARE : 1) * (spread ? random.uniform() ** 2 : 1),
    );
  }

  /** The point with its phases drawn partly toward a random link. */
  deflect(point: Float64Array): Float64Array {
    const { phaseOffset, problem } = this.network;
    const moved = point.slice();
    const phases = moved.subarray(phaseOffset, phaseOffset + problem.dimensions.elements);
    phases.set(this.blend([phases, this.aimedAt(this.randomLink())], [1, U.defl ?? 0.8]));
    return moved;
  }

  private randomLink(): number {
    return this.random.index(this.links);
  }

  private randomPhases(): Float64Array {
    return new Float64Array(this.network.problem.dimensions.elements).map(
      () => 2 * Math.PI * this.random.uniform(),
    );
  }

  /** The angles of a sum of phasor patterns, each at a random size and all but the first at a random turn. */
  private blend(patterns: Float64Array[], sizes = patterns.map(() => 1)): Float64Array {
    if (patterns.length === 0) return this.randomPhases();
    const re = new Float64Array(patterns[0].length);
    const im = new Float64Array(re.length);
    patterns.forEach((phases, i) => {
      const turn = i === 0 ? 0 : 2 * Math.PI * this.random.uniform();
      const size = sizes[i] * (0.5 + this.random.uniform());
      for (let m = 0; m < re.length; m++) {
        re[m] += size * Math.cos(phases[m] + turn);
        im[m] += size * Math.sin(phases[m] + turn);
      }
    });
    return re.map((x, m) => Math.atan2(im[m], x));
  }

  /** Phases that raise one link's gain Σₗ|a|², by the power method. */
  private aimedAt(link: number): Float64Array {
    const known = this.aims.get(link);
    if (known) return known;
    const { kernels, heap, lanes, phaseOffset } = this.network;
    const pulls = this.network.offsetOf(Field.PhasePulls);
    const phases = this.randomPhases();
    heap.view(this.weights, this.links).fill(0)[link] = 1;
    for (let round = 0; round < AIMING_ROUNDS; round++) {
      this.network.view(this.scratch).set(phases, phaseOffset);
      kernels.steer(this.scratch);
      kernels.pullTowardGain(8 * this.weights);
      for (let m = 0; m < phases.length; m++) {
        let [re, im] = [0, 0];
        for (let at = pulls + 2 * lanes * m, lane = 0; lane < lanes; lane++, at++) {
          re += heap.f64[at];
          im += heap.f64[at + lanes];
        }
        if (re !== 0 || im !== 0) phases[m] = -Math.atan2(im, re);
      }
    }
    this.aims.set(link, phases);
    return phases;
  }

  /** A point with these phases and matched beams, whose powers are in the ratio of `share`. It is not normalised. */
  matchedPoint(phases: ArrayLike<number>, share: (link: number) => number): Float64Array {
    const { network } = this;
    const { lanes, width: T, receivers: R } = network;
    const { stations: Q, users: K, subcarriers: L, antennas: N } = network.problem.dimensions;
    const memory = network.heap.f64;
    const point = new Float64Array(network.pointLength);
    point.set(phases, network.phaseOffset);
    network.view(this.scratch).set(phases, network.phaseOffset);
    network.kernels.steer(this.scratch);
    const rows = network.offsetOf(Field.Rows);
    for (let q = 0; q < Q; q++) {
      let sent = 0;
      for (let k = 0; k < K; k++) {
        for (let l = 0; l < L; l++) {
          const row = rows + network.complexAt(l, R * T, k * T + q * N);
          const beam = network.complexAt(l, K * T, k * T + q * N);
          let gain = 0;
          for (let at = row; at < row + 2 * lanes * N; at += lanes) gain += memory[at] * memory[at];
          const power = share(k * Q + q);
          const scale = gain > 1e-280 ? Math.sqrt(power / gain) : 0;
          for (let at = 0; at < 2 * lanes * N; at += 2 * lanes) {
            // A beam that reaches nobody may still be needed by a constraint.
            point[beam + at] = scale > 0 ? scale * memory[row + at] : 1e-3 * this.random.normal();
            point[beam + at + lanes] = -scale * memory[row + at + lanes];
          }
          sent += power;
        }
      }
      point[network.slackOffset + q] = OPENING_SLACK * Math.sqrt(sent);
    }
    return point;
  }
}
