import type { Random } from '../problem/random.js';
import type { Allocation } from '../problem/types.js';
import { Aims, type Pattern } from './aims.js';
import { Field } from './kernels/table.js';
import type { Address, Network } from './network.js';

/** An aimed link starts with this many times the power of any other. */
const AIMED_SHARE = 20;
/** Random phases in the blend. An aim serves a link's neighbours too, so a start that must null them has more. */
const JITTER = { multiplexed: 3, other: 0.3 };
const DEFLECTION = 1.1;
const OPENING_SLACK = 0.05;
/** With two stations and two users, this many draws find nearly every set of links. */
const DRAWS = 40;

export interface Start {
  readonly point: Float64Array;
  /** Whether it aims different stations at different users, who might then share every subcarrier. */
  readonly multiplexes: boolean;
}

/** Starting points. The basins differ mostly in which links the surface serves, so each start is aimed at a few. */
export class Starts {
  private readonly aims: Aims;
  private readonly scratch: Address;
  private queue: number[][] = [];

  constructor(
    private readonly network: Network,
    private readonly random: Random,
  ) {
    this.aims = new Aims(network, random);
    this.scratch = network.allocatePoint();
  }

  /** The next start. With `heldPhases`, only its beams are new. */
  next(heldPhases?: ArrayLike<number>): Start {
    const { aims, random } = this;
    const Q = this.network.problem.dimensions.stations;
    if (this.queue.length === 0) this.queue = this.linkSets();
    const links = this.queue.shift() ?? [];
    const differ = (part: (link: number) => number): boolean => new Set(links.map(part)).size > 1;
    const multiplexes = !heldPhases && differ((link) => link % Q) && differ((link) => Math.floor(link / Q));
    const aimed = (): Pattern[] => links.map((link) => [aims.at(link), 1]);
    const jitter = multiplexes ? JITTER.multiplexed : JITTER.other;
    const phases = heldPhases ?? aims.blend([...aimed(), [aims.randomPhases(), jitter]]);
    const share = (link: number): number => (links.includes(link) ? AIMED_SHARE : 1);
    // A multiplexed start leaves its nulls to the surface, so its beams are simply matched.
    this.priceLeaks(multiplexes ? undefined : share);
    // Where the phases cannot tell starts apart, the powers must.
    const point = this.steeredPoint(phases, share, () => (heldPhases ? random.uniform() ** 2 : 1));
    return { point, multiplexes };
  }

  /** The point with its phases drawn partly toward a random link. */
  deflect(point: Float64Array): Float64Array {
    const { aims, network } = this;
    const moved = point.slice();
    const phases = network.phasesOf(moved);
    phases.set(
      aims.blend([
        [phases, 1],
        [aims.at(this.random.index(aims.links)), DEFLECTION],
      ]),
    );
    return moved;
  }

  /** The caller's allocation as a point. */
  from({ phases, beamformers }: Allocation): Float64Array {
    const { network } = this;
    const { maxPowerW } = network.problem;
    const point = network.view(this.scratch).fill(0);
    point.set(phases, network.phaseOffset);
    network.addBeams(point, beamformers, (q) => 1 / Math.sqrt(maxPowerW[q]));
    maxPowerW.forEach((_, q) => {
      const spent = network.kernels.stationDot(q, this.scratch, this.scratch);
      point[network.slackOffset + q] = Math.sqrt(Math.max(0, 1 - spent));
    });
    return point.slice();
  }

  /** Distinct sets of links: one for each station, or any one or two. Every sixth is empty, for random phases. */
  private linkSets(): number[][] {
    const { random } = this;
    const { links } = this.aims;
    const Q = this.network.problem.dimensions.stations;
    const sets = new Map<string, number[]>();
    const add = (set: number[]): unknown => sets.set(String([...set].sort()), set);
    for (let draw = 0; draw < DRAWS; draw++) {
      add(Array.from({ length: Q }, (_, q) => random.index(links / Q) * Q + q));
      if (draw % 2 === 0) add([...new Set([random.index(links), random.index(links)])]);
    }
    return [...[...sets.values()].flatMap((set, i) => (i % 5 === 2 ? [set, []] : [set])), []];
  }

  /** Regularised zero-forcing beams at these phases and the present prices, with each station's power split in the ratio of `share`. */
  private steeredPoint(
    phases: ArrayLike<number>,
    share: (link: number) => number,
    spread: () => number,
  ): Float64Array {
    const { network } = this;
    const { lanes, width: T, receivers: R, factors: S } = network;
    const { stations: Q, users: K, subcarriers: L, antennas: N } = network.problem.dimensions;
    const memory = network.heap.f64;
    const point = new Float64Array(network.pointLength);
    point.set(phases, network.phaseOffset);
    network.view(this.scratch).set(phases, network.phaseOffset);
    network.kernels.steer(this.scratch);
    network.kernels.factor();
    const responses = network.offsetOf(Field.Responses);
    for (let q = 0; q < Q; q++) {
      let sent = 0;
      for (let k = 0; k < K; k++) {
        const linkShare = share(k * Q + q);
        for (let l = 0; l < L; l++) {
          const response = responses + network.complexAt(l, S * R * T, ((k % S) * R + k) * T + q * N);
          const beam = network.complexAt(l, K * T, k * T + q * N);
          let norm = 0;
          for (let at = response; at < response + 2 * lanes * N; at += lanes) norm += memory[at] * memory[at];
          const power = linkShare * spread();
          const scale = norm > 1e-280 ? Math.sqrt(power / norm) : 0;
          for (let at = 0; at < 2 * lanes * N; at += lanes) {
            // A beam that reaches nobody may still be needed by a constraint.
            point[beam + at] = scale > 0 ? scale * memory[response + at] : 1e-3 * this.random.normal();
          }
          sent += power;
        }
      }
      point[network.slackOffset + q] = OPENING_SLACK * Math.sqrt(sent);
    }
    return point;
  }

  /** Prices a leak to each user that gets a fair part of some station's power, against the power itself. */
  private priceLeaks(share?: (link: number) => number): void {
    const { network } = this;
    const { stations: Q, users: K, subcarriers: L } = network.problem.dimensions;
    const memory = network.heap.f64;
    const totals = new Float64Array(Q);
    network.clear(Field.AntennaPrices);
    network.clear(Field.LeakCushions);
    network.heap.view(network.offsetOf(Field.StationPrices), Q).fill(L);
    const slopes = network.clear(Field.PowerSlopes);
    if (!share) return;
    for (let link = 0; link < K * Q; link++) totals[link % Q] += share(link);
    for (let k = 0; k < K; k++) {
      const part = Math.max(...totals.map((total, q) => share(k * Q + q) / total));
      for (let l = 0; part >= 0.2 && l < L; l++) {
        for (let j = 0; j < K; j++)
          memory[slopes + network.realAt(l, network.receivers * K, k * K + j)] = part;
      }
    }
  }
}
