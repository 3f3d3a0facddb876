import { runToEnd } from '../../linalg/run-to-end.js';
import type { Allocation, Problem } from '../../problem/types.js';
import { polish } from '../global/polish.js';
import type { Searcher } from '../global/searcher.js';
import { pricedStart } from '../global/warm-start.js';
import type { Candidate, Steps } from '../local/descent.js';
import type { DescentSettings } from '../local/settings.js';
import { RepeatDistance } from './repeat-distance.js';
import { catchUp, type SideSearch } from './side-search.js';

/** A frame's descent. Its margin keeps the points that it passes inside the bounds. */
const FRAME = { tolerance: 2e-3, margin: 2e-3, steps: 30 };
/** The tolerance after a full solve, and where a frame's descent has passed no feasible point. */
const CLOSE_TOLERANCE = 1e-6;
/** The shares of the objective that a descent and a reassignment must gain to be done more often. */
const WORTHWHILE = { descent: 1e-4, reassignment: 1.5e-3 };
/** Loading a frame's channels and checking its answer count as this many steps. */
const FRAME_OVERHEAD = 1;
/** A change is a jump if it is above `sure`, or above `least` and this many `times` the usual one. */
const JUMP = { sure: 0.6, least: 0.01, times: 4 };
/** The usual change falls by at most this factor in a frame. */
const FADING = 0.8;

/** As a share. A score gives credit for room inside the bounds, so the objective may gain more. */
const gainOf = (to: Candidate, from: Candidate): number =>
  Math.max(to.score - from.score, to.objective - from.objective) / Math.abs(from.score);

/** Follows one optimum from frame to frame, and changes to another when the side search finds a better one. */
export class Follower {
  /** Whether the descent stands at the last frame's optimum. If not, the next frame is solved in full. */
  private isFollowing = false;
  /** A fading maximum of `Channels.change` from one frame to the next. */
  private usualChange = 0;
  private readonly descents = new RepeatDistance(WORTHWHILE.descent);
  private readonly reassignments = new RepeatDistance(WORTHWHILE.reassignment);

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
    searcher.model.network.streams.noteChannels();
    this.sideSearch?.restart(frame, present);
    this.descents.restart();
    this.reassignments.restart();
    this.isFollowing = true;
  }

  /** The next frame's allocation; none if the channels have jumped, or no feasible point is near. */
  follow(frame: Problem): Allocation | undefined {
    const { searcher, sideSearch } = this;
    const { model, descent, incumbent } = searcher;
    if (!this.isFollowing) return undefined;
    // It stays false if a caller's function throws.
    this.isFollowing = false;
    const settings = { ...searcher.useFrame(frame), ...FRAME };
    model.setSurface(descent.position);
    const change = model.network.channels.change();
    if (this.hasJumped(change)) return undefined;
    this.descents.move(Math.sqrt(2 * change));
    this.reassignments.move(Math.sqrt(2 * change));
    const began = searcher.work;
    const reached = runToEnd(this.descendInFrame(settings));
    if (!incumbent.isUseful) return undefined;
    model.network.streams.noteChannels();
    sideSearch?.advance(frame, reached, FRAME_OVERHEAD + searcher.work - began);
    this.isFollowing = true;
    return model.toAllocation(incumbent.point);
  }

  private hasJumped(change: number): boolean {
    const jumped = change > JUMP.sure || change > Math.max(JUMP.least, JUMP.times * this.usualChange);
    // A lone jump must not hide the next one, while a faster motion must soon count as usual.
    const counted = jumped ? Math.min(change, Math.max(JUMP.least, 2 * this.usualChange)) : change;
    this.usualChange = Math.max(counted, FADING * this.usualChange);
    return jumped;
  }

  /** It leaves the descent standing at the point that it returns. */
  private *descendInFrame(settings: DescentSettings): Steps<Candidate> {
    const { searcher } = this;
    const { model, descent, incumbent } = searcher;
    model.network.streams.transportBeams(descent.position);
    descent.resume(settings);
    let reached = descent.candidate(false);
    if (this.reassignments.isDue) reached = yield* this.reassign(reached, settings);
    if (this.descents.isDue || !incumbent.isFeasible) reached = yield* this.descend(reached, settings);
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

  /** For two users, the closed-form beams are good enough without a descent of their own. */
  private *reassign(from: Candidate, settings: DescentSettings): Steps<Candidate> {
    const steps = this.searcher.model.network.problem.dimensions.users > 2 ? settings.steps : 0;
    const reached = yield* this.searcher.reassignHere(from, { ...settings, steps });
    this.reassignments.report(gainOf(reached, from));
    return reached;
  }

  private *descend(from: Candidate, settings: DescentSettings): Steps<Candidate> {
    this.searcher.descent.resume(settings);
    const reached = yield* this.searcher.descent.finish();
    this.descents.report(gainOf(reached, from));
    return reached;
  }
}
