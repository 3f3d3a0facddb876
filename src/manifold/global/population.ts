import type { Points } from '../kernels/points.js';
import type { Candidate } from '../local/descent.js';
import { haveLikePhases } from './likeness.js';

/** Two starts agree if their values are within this share of each other. */
export const AGREEMENT = 1e-3;
/** Within this share, they are at the same optimum. */
const SAME = 5e-5;
/** Two optima are of one kind within these shares of their streams and of their scores. */
const ALIKE = { streams: 0.1, score: 0.01 };
/** Only this many of the best are perturbed. */
const ELITE = 4;

/** The best point that one independent start has led to. */
export interface Member {
  readonly best: Candidate;
  /** The work of perturbing it since that last gained more than {@link AGREEMENT}. */
  readonly idleWork: number;
}

/** A score less this share of its size. */
export const lowered = (score: number, share: number): number => score - share * Math.abs(score);

export const isWithin = (share: number, score: number, of: number): boolean => score >= lowered(of, share);

/** What each independent start has reached, best first. */
export class Population {
  private members: Member[] = [];
  /** The scores of those that are no longer kept, best first. */
  private readonly retired: number[] = [];
  private exhaustive = false;

  constructor(private readonly points: Points) {}

  get leader(): Member {
    return this.members[0];
  }

  get candidates(): Candidate[] {
    return this.members.map(({ best }) => best);
  }

  /** Returns the new member's rank, from 0. */
  add(best: Candidate, idleWork = 0): number {
    const rank = this.members.filter((member) => member.best.score >= best.score).length;
    this.members.splice(rank, 0, { best, idleWork });
    // Of two at the same optimum, one is enough to perturb.
    for (const at of [rank + 1, rank]) {
      const [above, below] = [this.members[at - 1], this.members[at]];
      if (!above || !below || !isWithin(SAME, below.best.score, above.best.score)) continue;
      this.members.splice(at - 1, 2, {
        best: above.best,
        idleWork: Math.max(above.idleWork, below.idleWork),
      });
      this.retire(below.best.score);
    }
    if (this.members.length > ELITE) {
      // One that is like a better one goes first, so that other kinds of solution survive. Else the last goes.
      const { candidates } = this;
      const redundant = candidates.findLastIndex((one, at) =>
        candidates.slice(0, at).some((other) => this.areAlike(other, one)),
      );
      this.retire(this.members.splice(redundant, 1)[0].best.score);
    }
    return rank;
  }

  /** Takes in what a perturbation of a member led to. Returns whether that was a real gain. */
  update(member: Member, found: Candidate, work: number): boolean {
    const gained = !isWithin(AGREEMENT, member.best.score, found.score);
    this.members = this.members.filter((other) => other !== member);
    this.add(found.score > member.best.score ? found : member.best, gained ? 0 : member.idleWork + work);
    return gained;
  }

  /** The member to perturb next. The better one ranks, the longer it is tried. */
  mostPromising(): Member {
    const turns = this.members.map(({ idleWork }, rank) => (idleWork + 20) * (rank + 1) ** 1.5);
    return this.members[turns.indexOf(Math.min(...turns))];
  }

  /** A member that has not yet withstood its `patience` of perturbing: the leader, or one more than `apart` below it. */
  untested(patience: { leader: number; other: number }, apart: number): Member | undefined {
    const { score } = this.leader.best;
    return this.members.find(({ best, idleWork }, rank) =>
      rank === 0
        ? idleWork < patience.leader
        : idleWork < patience.other && !isWithin(apart, best.score, score),
    );
  }

  /** How many starts reached the answer's value, unless it was not chosen among starts. The answer's own is one. */
  agreeingWith(value: number): number | undefined {
    if (this.members.length === 0 || this.exhaustive) return undefined;
    const band = AGREEMENT * Math.abs(value);
    // A score well above the value belongs to a point that could not be made feasible.
    return Math.max(1, this.countFrom(value - band) - this.countFrom(value + 5 * band + Number.MIN_VALUE));
  }

  /** Takes in the best of all that there is. */
  conclude(best: Candidate): void {
    this.update(this.leader, best, 0);
    this.exhaustive = true;
  }

  /** How many starts came within a share of the best. */
  countWithin(share: number): number {
    return this.countFrom(lowered(this.leader.best.score, share));
  }

  /** How many starts reached at least this score. */
  private countFrom(least: number): number {
    return this.members.filter(({ best }) => best.score >= least).length + this.retiredFrom(least);
  }

  private retiredFrom(least: number): number {
    let [low, high] = [0, this.retired.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.retired[middle] >= least) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private retire(score: number): void {
    this.retired.splice(this.retiredFrom(score), 0, score);
  }

  /** Whether two serve about as many streams, and either aim the surface alike or are worth about the same. */
  private areAlike(better: Candidate, worse: Candidate): boolean {
    if (Math.abs(better.streams - worse.streams) > ALIKE.streams * better.streams) return false;
    return isWithin(ALIKE.score, worse.score, better.score) || haveLikePhases(this.points, better, worse);
  }
}
