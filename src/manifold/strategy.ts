import type { SearchContext } from '../problem/search.js';
import type { Allocation } from '../problem/types.js';
import { type Descent, type Seed, type Steps } from './descent.js';
import { GridSearch } from './grid.js';
import { better, polish, settle, wander } from './improve.js';
import type { Candidate } from './local-search.js';
import { byScore, race } from './race.js';
import type { Start } from './starts.js';

/** One unit of effort is a race, with more starts where there are more links, and then some wandering. */
const STARTS = { fixed: 14, perLink: 2.5, most: 48 };
const WANDER_STEPS = 100;
const GRID_WANDER_STEPS = 600;
const FINALISTS = 3;
/** A finalist is settled if it is within this share of the winner. */
const CLOSE = 0.01;
/** A search that finds no feasible point is tried this many times in all. */
const PERSISTENCE = 3;
const COLD_TOLERANCE = 1e-9;
const WARM_TOLERANCE = 1e-6;

/** The whole search, from its starts to its polish. Its answer is the descent's incumbent. */
export class Strategy {
  private readonly grid?: GridSearch;
  /** The phases, if they are not ours to choose. */
  private readonly heldPhases?: readonly number[];

  constructor(
    private readonly descent: Descent,
    private readonly context: SearchContext,
  ) {
    const { phaseBits, dimensions } = descent.network.problem;
    this.heldPhases = dimensions.elements === 0 ? [] : context.fixedPhases;
    if (phaseBits && !this.heldPhases) this.grid = new GridSearch(descent, phaseBits);
    descent.merit.movesSurface = !this.heldPhases && !this.grid;
  }

  *run(): Steps<void> {
    const { descent } = this;
    const { start, effort } = this.context;
    if (start) {
      yield* this.refine(start);
      if (descent.incumbent.isUseful) return;
    }
    descent.enter('search');
    yield* this.scout();
    for (let attempt = 0; attempt < PERSISTENCE && effort > 0; attempt++) {
      if (attempt > 0) descent.enter('search');
      const finalists = yield* this.explore();
      descent.enter('polish');
      for (const finalist of finalists) if (yield* polish(descent, finalist, COLD_TOLERANCE)) break;
      if (descent.incumbent.isFeasible) return;
    }
  }

  /** One descent comes first, so that a short time limit has a fair point to return. It also scales custom constraints. */
  private *scout(): Steps<void> {
    const { descent } = this;
    const { customs } = descent.merit;
    let seed = this.onGrid(this.nextStart());
    for (let leg = 0; leg < 3; leg++) {
      seed = yield* descent.from(seed, { steps: customs.count > 0 ? 25 : 8, heat: leg > 0 ? 0 : undefined });
      if (customs.count === 0) continue;
      customs.rescale();
      seed = { point: seed.point };
    }
    yield true;
  }

  /** Spends the effort, a unit at a time. Returns the best candidate and the last race's runners-up. */
  private *explore(): Steps<Candidate[]> {
    let finalists: Candidate[] = [];
    for (let left = this.context.effort; left > 0; left--) {
      const share = Math.min(1, left);
      const [winner, ...others] = yield* this.raceStarts(share);
      // A new winner wanders before it is compared with the champion, and then the better of the two goes on.
      const challenger = yield* wander(this.descent, winner, share * WANDER_STEPS);
      finalists = [yield* this.wander(better(challenger, finalists[0] ?? challenger), share), ...others];
    }
    return finalists;
  }

  /** A race of fresh starts, and then of their roundings if there is a grid. Returns the finalists, best first. */
  private *raceStarts(share: number): Steps<Candidate[]> {
    const { descent, grid } = this;
    const { merit } = descent;
    const { stations, users } = descent.network.problem.dimensions;
    const count = Math.ceil(share * Math.min(STARTS.most, STARTS.fixed + STARTS.perLink * stations * users));
    if (grid) merit.movesSurface = true;
    const runners = yield* race(descent, count, () => this.nextStart());
    for (let i = 0; i < Math.min(FINALISTS, runners.length); i++) {
      if (runners[i].score >= runners[0].score - CLOSE * merit.size)
        runners[i] = yield* settle(descent, runners[i]);
    }
    if (!grid) return runners.slice(0, FINALISTS).sort(byScore);
    merit.movesSurface = false;
    return yield* grid.fromFree(runners);
  }

  /** A local search from the caller's allocation. Effort above 1 goes into wandering from there. */
  private *refine(start: Allocation): Steps<void> {
    const { descent, grid } = this;
    const { penalties } = descent.merit;
    descent.enter('polish');
    const seed = this.onGrid({
      point: descent.starts.from({ ...start, phases: this.heldPhases ?? start.phases }),
    });
    // The start comes without its multipliers. Stiff penalties find them before the point has moved far.
    penalties.stiffening = 6;
    let current = yield* descent.from(seed, { steps: 3, tolerance: WARM_TOLERANCE });
    penalties.stiffening = 1;
    if (grid) current = yield* grid.climb(current);
    const extraEffort = this.context.effort - 1;
    if (extraEffort > 0) current = yield* this.wander(yield* settle(descent, current), extraEffort);
    yield* polish(descent, current, WARM_TOLERANCE);
  }

  private wander(from: Candidate, effort: number): Steps<Candidate> {
    return (
      this.grid?.wander(from, effort * GRID_WANDER_STEPS) ?? wander(this.descent, from, effort * WANDER_STEPS)
    );
  }

  private nextStart(): Start {
    return this.descent.starts.next(this.heldPhases);
  }

  private onGrid(seed: Seed): Seed {
    return this.grid?.rounded(seed) ?? seed;
  }
}
