import { runToEnd } from '../../linalg/run-to-end.js';
import type { Problem } from '../../problem/types.js';
import { climb, gridMoves } from '../global/grid/moves.js';
import { haveLikePhases } from '../global/likeness.js';
import { matchedStarts } from '../global/matched-starts.js';
import { type Move, type Moves, perturbationMoves, startMoves } from '../global/moves.js';
import { descendToScale } from '../global/scale.js';
import type { Searcher } from '../global/searcher.js';
import { rankStarts } from '../global/standings.js';
import type { Candidate, Start, Steps } from '../local/descent.js';
import type { DescentSettings } from '../local/settings.js';

/** This many other optima are kept, to be tried again as the channels change, while they are within this share. */
const RIVALS = { most: 3, within: 0.25 };
/** Retries get this many times the work of new moves. */
const RETRY_WEIGHT = 2;
/** The effort at which the most promising matching alone is separated. */
const ONE_MATCHING = 0.2;
/** A find must beat the followed point by this share. */
const LEAST_GAIN = 1e-3;
const TOLERANCE = 1e-4;
/** The steps that find prices on new channels. */
const PRICING_STEPS = 3;

/** Brings a point of an earlier frame to the present channels. It gives up once it is not on course to beat `other`. */
export function* catchUp(
  searcher: Searcher,
  settings: DescentSettings,
  start: Start,
  other: Candidate,
): Steps<Candidate> {
  const priced = yield* searcher.descend(start, { ...settings, steps: PRICING_STEPS });
  return yield* searcher.reassignHere({ ...priced, converged: false }, { ...settings, toBeat: other.score });
}

/**
 * The search for better optima than the followed one, a few steps in each frame. Each move runs on the channels of the
 * frame in which it began, and is judged against the point that was followed there.
 */
export class SideSearch {
  private move?: Steps<void>;
  private moves?: Moves;
  private turn = 0;
  /** The steps that it may still take. */
  private allowance = 0;
  /** How much more work has gone to other moves than to tracked ones: the rivals, or on a grid the climb. */
  private lead = 0;
  private isRetrying = false;
  private triesMatching = false;
  private rivals: Candidate[] = [];
  private find?: Candidate;

  /** `share` is its part of all the work. */
  constructor(
    private readonly searcher: Searcher,
    private readonly share: number,
  ) {}

  /** Forgets all that it has found, and takes new rivals from a multistart on this frame. */
  restart(frame: Problem, followed: Start): void {
    this.move = this.find = undefined;
    this.rivals = [];
    this.allowance = this.lead = 0;
    const { settings, present } = runToEnd(this.moveTo(frame, followed));
    if (!settings.movesSurface) return;
    const { candidates } = runToEnd(rankStarts(this.searcher, settings, 1));
    for (const candidate of candidates.reverse()) this.keep(candidate, present);
  }

  /** Takes its share of a frame in which following took `work` steps. */
  advance(frame: Problem, followed: Start, work: number): void {
    const { searcher, share } = this;
    this.allowance += (work * share) / (1 - share);
    while (this.allowance > 0 && !this.find) {
      const before = searcher.work;
      this.move ??= this.tryOneMove(frame, followed);
      if (this.move.next().done) this.move = undefined;
      const spent = searcher.work - before;
      this.allowance -= spent;
      this.lead += this.isRetrying ? -spent / RETRY_WEIGHT : spent;
    }
  }

  /** A point that beat the followed one a few frames ago, once. */
  takeFind(): Start | undefined {
    const { find } = this;
    this.find = undefined;
    return find;
  }

  private *moveTo(frame: Problem, followed: Start): Steps<{ settings: DescentSettings; present: Candidate }> {
    const { searcher } = this;
    const settings = { ...searcher.useFrame(frame), tolerance: TOLERANCE };
    yield* descendToScale(searcher, settings, followed);
    return { settings, present: yield* searcher.descend(followed, { ...settings, steps: 0 }) };
  }

  private *tryOneMove(frame: Problem, followed: Start): Steps<void> {
    const { settings, present } = yield* this.moveTo(frame, followed);
    const retry = this.lead >= 0 ? this.nextRetry(settings) : undefined;
    this.isRetrying = retry !== undefined;
    if (!retry) this.lead = Math.min(this.lead, 0);
    const found = yield* (retry ?? this.nextMove(settings))(present);
    const wins = this.searcher.lowered(found, LEAST_GAIN) > present.score;
    if (wins) this.find = found;
    this.keep(wins ? present : found, wins ? found : present);
  }

  /** A frame's own descent cannot move phases on a grid, so there the followed point is retried itself. */
  private nextRetry(settings: DescentSettings): Move | undefined {
    const { searcher } = this;
    if (searcher.grid) return (present) => climb(searcher, settings, present);
    const rival = this.rivals.shift();
    return rival && ((present) => catchUp(searcher, settings, rival, present));
  }

  /** Perturbations and new starts, of every kind in turn. Every other move is the start from the best matching. */
  private nextMove(settings: DescentSettings): Move {
    const { searcher } = this;
    this.moves ??= searcher.grid
      ? gridMoves(searcher, settings)
      : { starts: startMoves(searcher, settings), perturbations: perturbationMoves(searcher, settings) };
    this.triesMatching = !this.triesMatching && !searcher.grid;
    if (this.triesMatching) return (present) => this.fromBestMatching(settings, present);
    const moves = this.turn % 2 === 0 ? this.moves.perturbations : this.moves.starts;
    return moves[Math.floor(this.turn++ / 2) % moves.length];
  }

  private *fromBestMatching(settings: DescentSettings, present: Candidate): Steps<Candidate> {
    const { entrants } = yield* matchedStarts(this.searcher, settings, ONE_MATCHING);
    const start = entrants.find(({ isSeparated }) => isSeparated);
    return start ? yield* catchUp(this.searcher, settings, start, present) : present;
  }

  private keep(rival: Candidate, leader: Candidate): void {
    const { searcher } = this;
    const isLike = (other: Candidate): boolean => haveLikePhases(searcher.model.network.points, other, rival);
    if (isLike(leader) || rival.score < searcher.lowered(leader, RIVALS.within)) return;
    this.rivals = [...this.rivals.filter((other) => !isLike(other)), rival].slice(-RIVALS.most);
  }
}
