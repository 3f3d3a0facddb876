import type { Random } from '../../problem/random.js';
import type { Allocation } from '../../problem/types.js';
import type { SavedPoint, Vector } from '../kernels/points.js';
import type { Model } from '../model/model.js';
import { AlignedPhases, type Pattern } from './aligned-phases.js';

/** An aimed link starts with this many times the power of any other. */
const AIMED_SHARE = 20;
/** Random phases in the blend. An aim serves a link's neighbours too, so a start that must null them has more. */
const JITTER = { multiplexed: 3, other: 0.3 };
const TURN = 1.1;
const OPENING_SLACK = 0.05;
/** With two stations and two users, this many draws find nearly every set of links. */
const DRAWS = 40;

export interface FreshStart {
  readonly point: Float64Array;
  /** Whether it aims different stations at different users, who might then share every subcarrier. */
  readonly multiplexes: boolean;
}

/** Starting points. The basins differ mostly in which links the surface serves, so each start is aimed at a few. */
export class Starts {
  private readonly aims: AlignedPhases;
  private readonly scratch: Vector;
  private queue: number[][] = [];

  constructor(
    private readonly model: Model,
    private readonly random: Random,
  ) {
    this.aims = new AlignedPhases(model.network, random);
    this.scratch = model.network.points.allocate();
  }

  /** The next start. With `heldPhases`, only its beams are new. */
  next(heldPhases?: ArrayLike<number>): FreshStart {
    const { aims, random } = this;
    const Q = this.model.network.problem.dimensions.stations;
    if (this.queue.length === 0) this.queue = this.linkSets();
    const links = this.queue.shift() ?? [];
    const differ = (part: (link: number) => number): boolean => new Set(links.map(part)).size > 1;
    const multiplexes = !heldPhases && differ((link) => link % Q) && differ((link) => Math.floor(link / Q));
    const aimed = (): Pattern[] => links.map((link) => [aims.at(link), 1]);
    const jitter = multiplexes ? JITTER.multiplexed : JITTER.other;
    const phases = heldPhases ?? aims.blend([...aimed(), [aims.randomPhases(), jitter]]);
    const share = (link: number): number => (links.includes(link) ? AIMED_SHARE : 1);
    // A multiplexed start leaves its nulls to the surface, so its beams are simply matched.
    const leakPrices = this.leakPrices(share).map((price) => (multiplexes ? 0 : price));
    // Where the phases cannot tell starts apart, the powers must.
    const point = this.pointAt(
      phases,
      leakPrices,
      (q, k) => share(k * Q + q) * (heldPhases ? random.uniform() ** 2 : 1),
    );
    return { point, multiplexes };
  }

  /** The point with its phases drawn partly toward a random link. */
  turnTowardLink(point: SavedPoint): SavedPoint {
    const { aims, model } = this;
    const moved = point.slice();
    const phases = model.network.points.phasesOf(moved);
    phases.set(
      aims.blend([
        [phases, 1],
        [aims.at(this.random.index(aims.links)), TURN],
      ]),
    );
    return moved;
  }

  /** The caller's allocation as a point. */
  from(allocation: Allocation): SavedPoint {
    const { scratch } = this;
    const { points, problem } = this.model.network;
    points.clear(scratch);
    points.settings(scratch).set(this.model.surface.settingsOf(allocation));
    points.addBeams(scratch, allocation.beamformers, (q) => 1 / Math.sqrt(problem.maxPowerW[q]));
    for (let q = 0; q < problem.dimensions.stations; q++) {
      points.setSlack(scratch, q, Math.sqrt(Math.max(0, 1 - points.stationDot(q, scratch, scratch))));
    }
    return points.save(scratch);
  }

  /** Distinct sets of links: one for each station, or any one or two. Every sixth is empty, for random phases. */
  private linkSets(): number[][] {
    const { random } = this;
    const { links } = this.aims;
    const Q = this.model.network.problem.dimensions.stations;
    const sets = new Map<string, number[]>();
    const add = (set: number[]): unknown => sets.set(String([...set].sort()), set);
    for (let draw = 0; draw < DRAWS; draw++) {
      add(Array.from({ length: Q }, (_, q) => random.index(links / Q) * Q + q));
      if (draw % 2 === 0) add([...new Set([random.index(links), random.index(links)])]);
    }
    return [...[...sets.values()].flatMap((set, i) => (i % 5 === 2 ? [set, []] : [set])), []];
  }

  /** Regularised zero-forcing beams at these phases, with each station's power split in the ratio of `power`. */
  private pointAt(
    phases: ArrayLike<number>,
    leakPrices: number[],
    power: (station: number, user: number) => number,
  ): SavedPoint {
    const { model, scratch } = this;
    const { points, closedFormBeams } = model.network;
    points.clear(scratch);
    points.settings(scratch).set(model.surface.settingsOf({ phases: Array.from(phases) }));
    model.setSurface(scratch);
    const sent = closedFormBeams.withPowers(scratch, leakPrices, power, this.random);
    sent.forEach((total, q) => points.setSlack(scratch, q, OPENING_SLACK * Math.sqrt(total)));
    return points.save(scratch);
  }

  /** Prices a leak to each user that gets a fair part of some station's power, against the power itself. */
  private leakPrices(share: (link: number) => number): number[] {
    const { stations: Q, users: K } = this.model.network.problem.dimensions;
    const totals = new Float64Array(Q);
    for (let link = 0; link < K * Q; link++) totals[link % Q] += share(link);
    return Array.from({ length: K }, (_, k) => {
      const part = Math.max(...totals.map((total, q) => share(k * Q + q) / total));
      return part >= 0.2 ? part : 0;
    });
  }
}
