import { runToEnd } from '../../linalg/run-to-end.js';
import type { Allocation, Problem } from '../../problem/types.js';
import { polish } from '../global/polish.js';
import type { Searcher } from '../global/searcher.js';
import { pricedStart } from '../global/warm-start.js';
import type { Candidate, Steps } from '../local/descent.js';
import type { DescentSettings } from '../local/settings.js';
import { catchUp, type SideSearch } from './side-search.js';

/** A frame's descent. Its margin keeps the points that it passes inside the bounds. */
const FRAME = { tolerance: 2e-3, margin: 2e-3, steps: 30 };
/** The tolerance after a full solve, and where a frame's descent has passed no feasible point. */
const CLOSE_TOLERANCE = 1e-6;
/**
 * The subcarriers are reassigned each time that the channels have moved a distance, as a share of their norm. It is
 * cut while reassignments gain more than `worth` of the score, and grows while they gain less.
 */
const REASSIGN = { least: 0.04, most: 0.3, factor: 1.25, worth: 1.5e-3 };
/** A change is a jump if it is above `sure`, or above `least` and this many `times` the usual one. */
const JUMP = { sure: 0.6, least: 0.02, times: 6 };
/** The usual change falls by at most this factor in a frame. */
const FADING = 0.8;

/** Follows one optimum from frame to frame, and changes to another when the side search finds a better one. */
export class Follower {
  /** Where the descent stands. Without it, the next frame is solved in full. */
  private present?: Candidate;
  /** A fading maximum of `Channels.change` from one frame to the next. */
  private usualChange = 0;
  private moved = 0;
  private reassignAfter = REASSIGN.least;

  constructor(
    private readonly searcher: Searcher,
    private readonly sideSearch?: SideSearch,
  ) {}

  /** Goes on from what a full solve found for a frame. */
  adopt(frame: Problem, allocation: Allocation): void {
    const { searcher } = this;
    const settings = { ...searcher.useFrame(frame), ...FRAME, tolerance: CLOSE_TOLERANCE };
    const present = runToEnd(
      searcher.descend(runToEnd(pricedStart(searcher, settings, allocation)), settings),
    );
    this.sideSearch?.restart(frame, present);
    this.moved = 0;
    this.present = present;
  }

  /** The next frame's allocation; none if the channels have jumped, or no feasible point is near. */
  follow(frame: Problem): Allocation | undefined {
    const { searcher, sideSearch } = this;
    const { model, descent, incumbent } = searcher;
    if (!this.present) return undefined;
    // It stays unset if a caller's function throws.
    this.present = undefined;
    const settings = { ...searcher.useFrame(frame), ...FRAME };
    model.setSurface(descent.position);
    if (this.hasJumped(model.network.channels.change())) return undefined;
    const began = searcher.work;
    const reached = runToEnd(this.descendInFrame(settings));
    if (!incumbent.isUseful) return undefined;
    sideSearch?.advance(frame, reached, searcher.work - began);
    this.present = reached;
    return model.toAllocation(incumbent.point);
  }

  private hasJumped(change: number): boolean {
    const jumped = change > JUMP.sure || change > Math.max(JUMP.least, JUMP.times * this.usualChange);
    // A lone jump must not hide the next one, while a faster motion must soon count as usual.
    const counted = jumped ? Math.min(change, Math.max(JUMP.least, 2 * this.usualChange)) : change;
    this.usualChange = Math.max(counted, FADING * this.usualChange);
    this.moved += Math.sqrt(2 * change);
    return jumped;
  }

  /** It leaves the descent standing at the point that it returns. */
  private *descendInFrame(settings: DescentSettings): Steps<Candidate> {
    const { searcher } = this;
    const { model, descent, incumbent } = searcher;
    model.network.streams.transportBeams(descent.position);
    descent.resume(settings);
    let reached = yield* descent.finish();
    if (this.moved > this.reassignAfter) reached = yield* this.reassign(reached, settings);
    const find = this.sideSearch?.takeFind();
    if (find) {
      const rival = yield* catchUp(searcher, settings, find, reached);
      reached =
        rival.score > reached.score ? rival : yield* searcher.descend(reached, { ...settings, steps: 0 });
    }
    if (incumbent.isFeasible) return reached;
    yield* polish(searcher, settings, reached, CLOSE_TOLERANCE);
    const polished = { point: incumbent.point, multipliers: model.multipliers.save() };
    return yield* searcher.descend(polished, { ...settings, steps: 0 });
  }

  private *reassign(from: Candidate, settings: DescentSettings): Steps<Candidate> {
    const reached = yield* this.searcher.reassignHere({ ...from, converged: false }, settings);
    const { least, most, factor, worth } = REASSIGN;
    const wasLate = reached.score - from.score > worth * Math.abs(from.score);
    this.reassignAfter = Math.min(
      Math.max(least, this.reassignAfter * (wasLate ? 1 / factor : factor)),
      most,
    );
    this.moved = 0;
    return reached;
  }
}
