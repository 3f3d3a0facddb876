import type { Random } from '../../problem/random.js';
import type { Allocation } from '../../problem/types.js';
import type { CoefficientChanges } from '../kernels/coefficients.js';
import type { SavedPoint, Vector } from '../kernels/points.js';
import type { Model } from '../model/model.js';
import { AlignedPhases, phasorsOf } from './aligned-phases.js';
import { type Assignment, OFF } from './assignment/assignment.js';

/** A link that the surface is aligned to starts with this many times the power of any other. */
const ALIGNED_SHARE = 20;
/** Random phases in the blend. Alignment serves a link's neighbours too, so a start that must null them has more. */
const JITTER = { multiplexed: 3, other: 0.3 };
/** The size of a link's pattern beside the present one, when the surface is turned toward that link. */
const TURN = 1.1;
const OPENING_SLACK = 0.05;
/** With two stations and two users, this many draws find nearly every set of links. */
const DRAWS = 60;

export interface FreshStart {
  readonly point: SavedPoint;
  /** Whether it aligns different stations to different users, who might then share every subcarrier. */
  readonly multiplexes: boolean;
}

/** Starting points. The basins differ mostly in which links the surface serves, so each start is aligned to a few. */
export class Starts {
  readonly aligned: AlignedPhases;
  private readonly scratch: Vector;
  private readonly links = this.linkSets();

  constructor(
    private readonly model: Model,
    private readonly random: Random,
  ) {
    this.aligned = new AlignedPhases(model.network, random);
    this.scratch = model.network.points.allocate();
  }

  /** The next start. With the surface's variables `held`, only its beams are new. */
  next(held?: readonly number[]): FreshStart {
    return this.alignedTo(this.links.next().value, held);
  }

  /** A start that favours these links. */
  alignedTo(links: readonly number[], held?: readonly number[]): FreshStart {
    const { aligned, random } = this;
    const Q = this.model.network.problem.dimensions.stations;
    const differ = (part: (link: number) => number): boolean => new Set(links.map(part)).size > 1;
    const multiplexes = !held && differ((link) => link % Q) && differ((link) => Math.floor(link / Q));
    const jitter = multiplexes ? JITTER.multiplexed : JITTER.other;
    const blended = (): number[] =>
      aligned.blend([
        ...links.map((link) => [aligned.toLink(link).pattern, 1] as const),
        [phasorsOf(aligned.randomPhases()), jitter],
      ]);
    const variables = held ?? this.model.surface.variablesToward(blended());
    const share = (link: number): number => (links.includes(link) ? ALIGNED_SHARE : 1);
    // A multiplexed start leaves its nulls to the surface, so its beams are simply matched.
    const leakPrices = this.leakPrices(share).map((price) => (multiplexes ? 0 : price));
    // Where the phases cannot tell starts apart, the powers must.
    const point = this.pointAt(
      variables,
      (k) => leakPrices[k],
      (q, k) => share(k * Q + q) * (held ? random.uniform() ** 2 : 1),
    );
    return { point, multiplexes };
  }

  /** The surface's variables at random phases. */
  randomSurface(): readonly number[] {
    return this.model.surface.variablesToward(this.aligned.randomPhases());
  }

  /** Finds the model's effective channels at these variables of the surface. */
  setSurface(variables: ArrayLike<number>): void {
    const { model, scratch } = this;
    model.network.points.clear(scratch);
    model.network.points.settings(scratch).set(variables);
    model.setSurface(scratch);
  }

  /** This surface, and beams for the streams of an assignment. */
  serving(assignment: Assignment, variables: ArrayLike<number>): SavedPoint {
    const { problem, groups } = this.model.network;
    const K = problem.dimensions.users;
    const power = (q: number, k: number, l: number): number =>
      assignment[l * K + k] === OFF ? 1e-9 : assignment[l * K + k] === q % groups ? 1 : 0.01;
    return this.pointAt(variables, (k, l) => Number(assignment[l * K + k] !== OFF), power);
  }

  /** This surface, with the same power in every beam. */
  servingAll(variables: ArrayLike<number>): SavedPoint {
    return this.pointAt(
      variables,
      () => 1,
      () => 1,
    );
  }

  /** The point with its phases drawn partly toward a random link. */
  turnTowardLink(point: SavedPoint): SavedPoint {
    const { aligned, model } = this;
    const moved = model.network.points.clone(point);
    const angles = aligned.blend([
      [phasorsOf(model.network.points.phasesOf(moved)), 1],
      [aligned.toLink(this.random.index(aligned.links)).pattern, TURN],
    ]);
    model.network.points.settingsOf(moved).set(model.surface.variablesToward(angles));
    return moved;
  }

  /** The point with this share of its power. */
  attenuated(point: SavedPoint, share: number): SavedPoint {
    const { scratch } = this;
    const { points, problem } = this.model.network;
    points.restore(scratch, point);
    for (let q = 0; q < problem.dimensions.stations; q++)
      points.stationCombine(q, Math.sqrt(share), scratch, 0, scratch);
    points.fillSlacks(scratch);
    return points.save(scratch);
  }

  /** A copy of a point that may be changed, until the next start is made. */
  scratchCopy(point: Vector): Vector {
    this.model.network.points.copy(this.scratch, point);
    return this.scratch;
  }

  /** How a point's coefficients differ from those of the point last differentiated, which must then be measured again. */
  changesAt(point: SavedPoint): CoefficientChanges {
    const { points, coefficients } = this.model.network;
    points.restore(this.scratch, point);
    return coefficients.changesAt(this.scratch);
  }

  /** The caller's allocation as a point. */
  from(allocation: Allocation): SavedPoint {
    const { scratch } = this;
    const { points, problem } = this.model.network;
    points.clear(scratch);
    points.settings(scratch).set(this.model.surface.variablesOf(allocation));
    points.addBeams(scratch, allocation.beamformers, (q) => 1 / Math.sqrt(problem.maxPowerW[q]));
    points.fillSlacks(scratch);
    return points.save(scratch);
  }

  /** Rounds of distinct sets of links: one for each station, or any one or two. Every sixth is empty, for random phases. */
  private *linkSets(): Generator<number[], never> {
    const { random } = this;
    const { links } = this.aligned;
    const Q = this.model.network.problem.dimensions.stations;
    const oneForEach = (): number[] => Array.from({ length: Q }, (_, q) => random.index(links / Q) * Q + q);
    const anyTwo = (): number[] => [...new Set([random.index(links), random.index(links)])];
    for (;;) {
      const seen = new Set<string>();
      for (let draw = 0; draw < DRAWS; draw++) {
        const set = draw % 3 === 1 ? anyTwo() : oneForEach();
        const key = [...set].sort((a, b) => a - b).join();
        if (seen.has(key)) continue;
        yield set;
        if (seen.add(key).size % 5 === 3) yield [];
      }
      yield [];
    }
  }

  /** Regularised zero-forcing beams for this surface, with each station's power split in the ratio of `power`. */
  private pointAt(
    variables: ArrayLike<number>,
    leakPrice: (user: number, subcarrier: number) => number,
    power: (station: number, user: number, subcarrier: number) => number,
  ): SavedPoint {
    const { model, scratch } = this;
    const { points, closedFormBeams } = model.network;
    this.setSurface(variables);
    const shares = model.objective.scale.typicalPowers;
    const sent = closedFormBeams.withPowers(scratch, shares, leakPrice, power, this.random);
    sent.forEach((total, q) => {
      const slack = Math.max(OPENING_SLACK, Math.sqrt(1 / shares[q] - 1));
      points.setSlack(scratch, q, slack * Math.sqrt(total));
    });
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
