import type { Workspace } from '../linalg/workspace.js';
import { createRandom, type Random } from '../problem/random.js';
import type { SearchContext } from '../problem/search.js';
import type { Problem } from '../problem/types.js';
import { HandOver } from './hand-over.js';
import { Incumbent } from './incumbent.js';
import type { Kernels } from './kernel-pool.js';
import { loadChannels } from './load-channels.js';
import { type Candidate, LocalSearch } from './local-search.js';
import { Merit } from './merit.js';
import { Network } from './network.js';
import { Starts } from './starts.js';
import { T } from './tune.js';

/** Work that yields after each step, and `true` at the end of a local search. */
export type Steps<Result> = Generator<boolean, Result, void>;

/** Where a descent starts. Without multipliers, they start at 0. */
export type Seed = Pick<Candidate, 'point'> & Partial<Candidate>;

export interface Leg {
  readonly steps: number;
  /** The share of the merit's size below which a step's gain counts as none. */
  readonly tolerance?: number;
  /** If present, subcarriers are first handed over, with this much noise. */
  readonly heat?: number;
  /** The descent gives up once it is not on course for this score. */
  readonly toBeat?: number;
  /** The descent ends at its first feasible point. */
  readonly untilFeasible?: boolean;
}

const SEARCH_TOLERANCE = T.tol ?? 1e-5;
/** A descent is on course if this many steps at its recent pace would get there. */
const HORIZON = T.horizon ?? 8;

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

  constructor(problem: Problem, context: SearchContext, workspace: Workspace<Kernels>) {
    this.network = new Network(problem, workspace);
    this.merit = new Merit(this.network);
    this.search = new LocalSearch(this.merit);
    this.incumbent = new Incumbent(this.merit);
    this.random = createRandom(context.seed);
    this.starts = new Starts(this.network, this.random, context.fixedPhases);
    this.handOver = new HandOver(this.merit, this.random);
  }

  /** The search runs on rounded channels and well inside the bounds; the polish, on exact ones and close to them. */
  enter(stage: 'search' | 'polish'): void {
    const { incumbent, merit } = this;
    this.search.strengths = loadChannels(this.network, stage === 'search');
    incumbent.safety = stage === 'search' ? 1e-6 : 1e-12;
    merit.penalties.margin = stage === 'search' ? (T.margin ?? 1e-4) : 1e-6;
    merit.penalties.hardness = T.hard ?? 5;
    if (incumbent.violation === Infinity) return;
    // The incumbent is judged again on the new channels, at its own phases.
    const { movesSurface } = merit;
    merit.movesSurface = false;
    incumbent.violation = Infinity;
    this.load({ point: incumbent.point });
    merit.movesSurface = movesSurface;
  }

  load(seed: Seed): void {
    this.search.load(seed.point, seed.multipliers);
    this.count();
  }

  *from(seed: Seed, leg: Leg): Steps<Candidate> {
    const { search } = this;
    this.load(seed);
    if (leg.heat !== undefined) {
      yield false;
      this.steps += 3;
      const changed = this.handOver.apply(search.point, leg.heat);
      if (changed === 0 && seed.converged) return seed as Candidate;
      this.load({ point: this.network.view(search.point), multipliers: seed.multipliers });
    }
    return yield* this.onward(leg);
  }

  *onward({ steps, tolerance = SEARCH_TOLERANCE, toBeat = -Infinity, untilFeasible }: Leg): Steps<Candidate> {
    const { search } = this;
    let moving = true;
    for (let step = 0; moving && step < steps; step++) {
      yield false;
      moving = search.step(tolerance);
      this.count();
      if (step > 1 && HORIZON * search.recentGain - search.value < toBeat) break;
      if (untilFeasible && this.merit.penalties.violation(this.incumbent.safety) === 0) break;
    }
    return search.save(!moving);
  }

  /** Ends the opening, and scores the candidate just reached as every other is scored. */
  rescored(candidate: Candidate): Candidate {
    this.merit.opening = false;
    return { ...candidate, score: -this.merit.value(), converged: false };
  }

  private count(): void {
    this.steps++;
    // Phases that move are off the grid.
    if (!this.merit.movesSurface || !this.network.problem.phaseBits) this.incumbent.offer(this.search.point);
  }
}
