import type { Workspace } from '../linalg/workspace.js';
import { createRandom, type Random } from '../problem/random.js';
import type { Problem } from '../problem/types.js';
import { HandOver } from './hand-over.js';
import { Incumbent } from './incumbent.js';
import type { Kernels } from './kernel-pool.js';
import { loadChannels } from './load-channels.js';
import { type Candidate, LocalSearch } from './local-search.js';
import { loadMasks } from './masks.js';
import { Merit } from './merit.js';
import { Network } from './network.js';
import { Starts } from './starts.js';

/** Work that yields `false` between steps, and `true` at the end of a stage. */
export type Steps<Result> = Generator<boolean, Result, void>;

/** Where a descent starts. Without multipliers, they start at 0. */
export type Seed = Pick<Candidate, 'point'> & Partial<Candidate>;

/** How far a descent goes. */
export interface Leg {
  readonly steps: number;
  /** The share of the merit's size below which a step's gain counts as none. */
  readonly tolerance?: number;
  /** If present, subcarriers are first handed over, with this much noise. */
  readonly heat?: number;
  /** It gives up once it is not on course for this score. */
  readonly toBeat?: number;
  /** It goes on past its tolerance while the point is infeasible. */
  readonly untilFeasible?: boolean;
}

/** Enough steps for nearly any descent to converge. */
export const FULL_DESCENT = 100;
const SEARCH_TOLERANCE = 1e-5;
/** A descent is on course if this many steps at its recent pace would get there. */
const HORIZON = 8;
/** A hand-over sees constraints only through their prices. One that costs this share of the merit is undone. */
const MAX_SETBACK = 0.03;
const HAND_OVER_COST_IN_STEPS = 3;

/** One solve's parts, and the descent that every stage of the search is made of. */
export class Descent {
  readonly network: Network;
  readonly merit: Merit;
  readonly search: LocalSearch;
  readonly incumbent: Incumbent;
  readonly random: Random;
  readonly starts: Starts;
  /** Steps taken so far: the measure of work. */
  steps = 0;
  private readonly handOver: HandOver;

  constructor(problem: Problem, seed: number, workspace: Workspace<Kernels>) {
    this.network = new Network(problem, workspace);
    loadMasks(this.network);
    this.merit = new Merit(this.network);
    this.search = new LocalSearch(this.merit);
    this.incumbent = new Incumbent(this.merit);
    this.random = createRandom(seed);
    this.starts = new Starts(this.network, this.random);
    this.handOver = new HandOver(this.merit, this.random);
  }

  /** The search runs on rounded channels, with deep nulls relaxed. The polish runs on the exact problem. */
  enter(stage: 'search' | 'polish'): void {
    const { incumbent, merit } = this;
    const searching = stage === 'search';
    this.search.strengths = loadChannels(this.network, searching);
    merit.rows.relaxed = searching;
    merit.penalties.margin = 1e-4;
    incumbent.safety = searching ? 1e-6 : 1e-12;
    if (incumbent.version === 0) return;
    // The incumbent is judged again, at its own phases.
    const { movesSurface } = merit;
    merit.movesSurface = false;
    incumbent.forget();
    this.load({ point: incumbent.point });
    merit.movesSurface = movesSurface;
  }

  *from(seed: Seed, leg: Leg): Steps<Candidate> {
    const { search, incumbent } = this;
    const { tolerance = SEARCH_TOLERANCE, toBeat = -Infinity, heat } = leg;
    this.load(seed);
    if (heat !== undefined) {
      yield false;
      const before = search.value + MAX_SETBACK * this.merit.size;
      this.steps += HAND_OVER_COST_IN_STEPS;
      if (this.handOver.apply(search.point, heat) === 0 && seed.converged) return seed as Candidate;
      this.load({ point: this.network.view(search.point), multipliers: seed.multipliers });
      if (heat === 0 && !(search.value <= before)) this.load(seed);
    }
    let moving = true;
    for (let step = 0; moving && step < leg.steps; step++) {
      yield false;
      moving = search.step(leg.untilFeasible ? 0 : tolerance);
      this.count();
      if (step > 1 && HORIZON * search.recentGain - search.value < toBeat) break;
      if (
        leg.untilFeasible &&
        search.recentGain <= tolerance * this.merit.size &&
        incumbent.presentViolation() === 0
      )
        break;
    }
    return search.save(!moving);
  }

  /** Whether `next` is better by more than two descents to the same optimum would differ. */
  gains(next: Candidate, current: Candidate): boolean {
    return next.score > current.score + 2 * SEARCH_TOLERANCE * this.merit.size;
  }

  private load(seed: Seed): void {
    this.search.load(seed.point, seed.multipliers);
    this.count();
  }

  private count(): void {
    this.steps++;
    // Phases that move are off the grid.
    if (!this.merit.movesSurface || !this.network.problem.phaseBits) this.incumbent.offer(this.search.point);
  }
}
