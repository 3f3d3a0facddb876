import type { Random } from '../../../problem/random.js';
import type { SavedPoint, Vector } from '../../kernels/points.js';
import type { Steps } from '../../local/descent.js';
import type { Model } from '../../model/model.js';
import { type Assignment, OFF, presentAssignment } from './assignment.js';
import { AssignmentEstimate } from './estimate.js';
import { StreamPricing } from './stream-pricing.js';
import { StreamSet } from './stream-set.js';

/** In units of a stream's mean cost. */
const LAST_TEMPERATURE = 0.02;
/** The shares of moves that drop a user or change only one subcarrier, and of joining users that displace another. */
const SIMPLE_SHARE = 0.4;
const DISPLACING_SHARE = 0.75;
/** The schedule is brought up to date, and the search may pause, after this many moves. */
const BATCH = 32;
/** The complex multiplications that take as long as a move, and as pricing s streams: s³ and s times these. */
const COST = { move: 300, cubic: 6, linear: 150 };

/** A sweep tries about one move for each stream, but takes no longer than this many steps of descent. */
const MAX_STEPS_IN_SWEEP = 3;

export interface Schedule {
  readonly sweeps: number;
  /** At the start, in units of a stream's mean cost. */
  readonly temperature: number;
}

/** Simulated annealing over which users share each subcarrier and which stations send to them, at fixed phases. */
export class AssignmentAnnealing {
  private readonly pricing: StreamPricing;
  private readonly estimate: AssignmentEstimate;
  private readonly sets: StreamSet[];
  /** What a move would put on its one or two subcarriers. */
  private readonly trials: StreamSet[];
  private readonly present: Assignment;
  private readonly result: Vector;
  private readonly userCount: number;
  private operations = 0;

  constructor(
    private readonly model: Model,
    private readonly random: Random,
  ) {
    const { problem, points } = model.network;
    const { users: K, subcarriers: L } = problem.dimensions;
    this.userCount = K;
    this.pricing = new StreamPricing(model);
    this.estimate = new AssignmentEstimate(model, this.pricing);
    this.sets = Array.from({ length: L }, () => new StreamSet(K));
    this.trials = [new StreamSet(K), new StreamSet(K)];
    this.present = new Int16Array(L * K);
    this.result = points.allocate();
  }

  /** Its work so far, in complex multiplications. */
  get work(): number {
    return this.operations;
  }

  /** The best assignment found from that of a point just differentiated, as a point, unless it is the same. */
  *anneal(point: Vector, schedule: Schedule): Steps<SavedPoint | undefined> {
    const { problem, stepCost } = this.model.network;
    const { users: K, subcarriers: L } = problem.dimensions;
    const { sweeps, temperature } = schedule;
    // Where moves are far cheaper than steps, a sweep may go on to every pair of users.
    const length = {
      moves: sweeps * Math.max(K * L, Math.min(K * K * L, stepCost / 1000)),
      work: sweeps * MAX_STEPS_IN_SWEEP * stepCost,
    };
    const { sets, present } = this;
    const first = presentAssignment(this.model.network);
    const best = first.slice();
    present.set(first);
    this.pricing.load();
    sets.forEach((set, l) => this.pricing.price(this.fill(set, l, first), l));
    const unit = this.meanCost();
    this.estimate.reset(sets);
    const began = this.operations;
    let gained = 0;
    let record = 1e-3 * unit;
    for (let moves = 0, progress = 0; progress < 1; moves += BATCH) {
      const now = unit * temperature * (LAST_TEMPERATURE / temperature) ** progress;
      for (let move = 0; move < BATCH; move++) {
        gained += this.tryMove(now);
        if (!(gained > record)) continue;
        record = gained + 1e-9 * unit;
        best.set(present);
      }
      progress = Math.max((moves + BATCH) / length.moves, (this.operations - began) / length.work);
      if (moves % (8 * BATCH) === 0) yield false;
    }
    return this.realise(point, first, best, (set, l) => this.pricing.price(set, l));
  }

  /**
   * Forces the most promising of some changes on the assignment of a point just differentiated. The streams of each
   * changed subcarrier all get a fair share of power. Returns the new point and assignment, unless nothing changed.
   */
  impose(
    point: Vector,
    changes: ((assignment: Assignment) => void)[],
    surfaceHelps: boolean,
  ): { point: SavedPoint; assignment: Assignment } | undefined {
    const { pricing, trials } = this;
    const first = presentAssignment(this.model.network);
    pricing.load();
    let [assignment, most] = [first, -Infinity];
    for (const change of changes) {
      const changed = first.slice();
      change(changed);
      const subcarriers = [...this.differingSubcarriers(first, changed)];
      const promise = (of: Assignment): number =>
        subcarriers.reduce(
          (sum, l) => sum + pricing.promise(this.fill(trials[0], l, of), l, surfaceHelps),
          0,
        );
      const gain = promise(changed) - promise(first);
      if (subcarriers.length > 0 && gain > most) [assignment, most] = [changed, gain];
      this.operations += 10 * COST.move + 20 * first.length;
    }
    const result = this.realise(point, first, assignment, (set, l) => pricing.shareEvenly(set, l));
    return result && { point: result, assignment };
  }

  private differingSubcarriers(from: Assignment, to: Assignment): Set<number> {
    const differing = new Set<number>();
    for (let i = 0; i < to.length; i++) if (to[i] !== from[i]) differing.add(Math.floor(i / this.userCount));
    return differing;
  }

  /** The point with new beams on each subcarrier where two assignments differ. `setPowers` fills in a set's SNRs. */
  private realise(
    point: Vector,
    from: Assignment,
    to: Assignment,
    setPowers: (set: StreamSet, l: number) => void,
  ): SavedPoint | undefined {
    const { sets, result, userCount: K } = this;
    const { points, closedFormBeams } = this.model.network;
    const changed = this.differingSubcarriers(from, to);
    if (changed.size === 0) return undefined;
    const leakPrices = new Float64Array(to.length);
    for (const l of changed) {
      const set = this.fill(sets[l], l, to);
      setPowers(set, l);
      for (let j = 0; j < set.size; j++) leakPrices[l * K + set.users[j]] = set.leakPrices[j];
    }
    closedFormBeams.factorAt(leakPrices);
    points.copy(result, point);
    for (const l of changed) {
      const { size, groups, users, snrs } = sets[l];
      // A trace of the old beams stays, since a beam at exactly zero has no gradient.
      points.scaleSubcarrier(result, l, 0.01 / Math.sqrt(Math.max(1, ...snrs.subarray(0, size))));
      for (let j = 0; j < size; j++) closedFormBeams.addStream(result, groups[j], users[j], l, snrs[j]);
    }
    points.fitSlacks(result);
    return points.save(result);
  }

  private fill(set: StreamSet, l: number, assignment: Assignment): StreamSet {
    const K = this.userCount;
    set.clear();
    for (let k = 0; k < K; k++) if (assignment[l * K + k] !== OFF) set.add(k, assignment[l * K + k]);
    return set;
  }

  /** The mean of ν·γ/(1+γ), which at the best powers is what a stream's power and leaks cost. */
  private meanCost(): number {
    let [count, cost] = [0, 0];
    for (const { size, users, sinrs } of this.sets) {
      for (let j = 0; j < size; j++) cost += (this.pricing.weights[users[j]] * sinrs[j]) / (1 + sinrs[j]);
      count += size;
    }
    return (cost || this.model.scale) / (count || 1);
  }

  /** A group for a user's stream: half the time the `vacated` one, else the stronger of two at random. Masks may leave none. */
  private pickGroup(l: number, user: number, vacated = OFF): number {
    const { random, pricing } = this;
    const G = pricing.budgets.length;
    if (G === 1) return pricing.allows(l, 0, user) ? 0 : OFF;
    if (vacated !== OFF && random.uniform() < 0.5 && pricing.allows(l, vacated, user)) return vacated;
    let best = OFF;
    for (let draw = 0; draw < 2; draw++) {
      let g = random.index(G);
      for (let left = G; !pricing.allows(l, g, user); g = (g + 1) % G) if (--left === 0) return OFF;
      if (best === OFF || pricing.loneSnr(l, g, user) > pricing.loneSnr(l, best, user)) best = g;
    }
    return best;
  }

  /** Tries one random move, and returns what it gained if it was taken. */
  private tryMove(temperature: number): number {
    const { random, sets, trials, userCount: K } = this;
    const l = random.index(sets.length);
    const set = sets[l];
    const user = random.index(K);
    const own = set.indexOf(user);
    const simple = random.uniform() < SIMPLE_SHARE;
    this.operations += COST.move;
    // A user that is there leaves, or changes its station.
    if (own >= 0) {
      trials[0].copyStreams(set, own);
      const group = simple ? OFF : this.pickGroup(l, user);
      if (group !== OFF) trials[0].add(user, group);
      return group === set.groups[own] ? 0 : this.tryOut(temperature, l);
    }
    // Any other joins, perhaps in another's place.
    const displaced = set.size > 0 && random.uniform() < DISPLACING_SHARE ? random.index(set.size) : -1;
    const group = this.pickGroup(l, user, displaced < 0 ? OFF : set.groups[displaced]);
    if (group === OFF) return 0;
    trials[0].copyStreams(set, displaced);
    trials[0].add(user, group);
    const other = simple ? -1 : this.someSubcarrierOf(user);
    if (other < 0) return this.tryOut(temperature, l);
    // It also gives up another subcarrier, which the user that it displaced then takes.
    trials[1].copyStreams(sets[other], sets[other].indexOf(user));
    if (displaced >= 0 && trials[1].indexOf(set.users[displaced]) < 0) {
      const station = this.pickGroup(other, set.users[displaced], set.groups[displaced]);
      if (station !== OFF) trials[1].add(set.users[displaced], station);
    }
    return this.tryOut(temperature, l, other);
  }

  /** One of a user's subcarriers, or −1. */
  private someSubcarrierOf(user: number): number {
    const L = this.sets.length;
    for (let left = L, l = this.random.index(L); left > 0; left--, l = (l + 1) % L) {
      if (this.present[l * this.userCount + user] !== OFF) return l;
    }
    return -1;
  }

  /** Puts the trial sets on one or two subcarriers. They stay if Metropolis' rule says so. Returns the gain. */
  private tryOut(temperature: number, first: number, second = -1): number {
    const { sets, trials, estimate, pricing, present, userCount: K } = this;
    const count = second < 0 ? 1 : 2;
    if (!pricing.keepsFloors(trials[0], first) || (count > 1 && !pricing.keepsFloors(trials[1], second)))
      return 0;
    for (let i = 0; i < count; i++) {
      const l = i ? second : first;
      const { size } = trials[i];
      this.operations += size * (COST.cubic * size * size + COST.linear);
      pricing.price(trials[i], l);
      trials[i].dropSilent();
      estimate.add(sets[l], -1);
      estimate.add(trials[i], 1);
    }
    const gain = estimate.gain();
    const taken =
      gain > 0 || (gain > -12 * temperature && gain > temperature * Math.log(this.random.uniform()));
    estimate.settle(taken);
    for (let i = 0; taken && i < count; i++) {
      const l = i ? second : first;
      const set = trials[i];
      trials[i] = sets[l];
      sets[l] = set;
      for (let k = 0; k < K; k++) present[l * K + k] = OFF;
      for (let j = 0; j < set.size; j++) present[l * K + set.users[j]] = set.groups[j];
    }
    return taken ? gain : 0;
  }
}
