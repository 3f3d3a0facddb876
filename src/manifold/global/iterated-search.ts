import type { Candidate, Steps } from '../local/descent.js';
import type { DescentSettings } from '../local/settings.js';
import { MoveChoice } from './move-choice.js';
import type { Moves } from './moves.js';
import { AGREEMENT, isWithin, type Member, type Population } from './population.js';
import type { Searcher } from './searcher.js';

/** Perturbations get this many times the work of new starts. */
const PERTURBATION_RATIO = 1.5;
/** A new start is a success if it beats the best, and this much of one if it is another optimum next to it. */
const NEAR_SUCCESS = 0.3;

/** A perturbation that changes nothing is charged this much more, or it would be tried over and over. */
const NO_CHANGE_STEPS = 10;

/** A gain of any but the best counts this much. */
const RUNNER_UP_SUCCESS = 0.5;
/** A gain counts as one success, and as one more for each such share of the score, up to a limit. */
const LARGE_GAIN = { share: 0.02, most: 4 };

function successOf(found: Candidate, before: Candidate): number {
  if (isWithin(AGREEMENT, before.score, found.score)) return 0;
  const share = (found.score - before.score) / Math.max(Math.abs(found.score), Math.abs(before.score));
  return Math.min(1 + share / LARGE_GAIN.share, LARGE_GAIN.most) || 0;
}

/** Iterated local search on a population of independent starts, which it goes on adding to. */
export class IteratedLocalSearch {
  /** The best of the opening, and the work done by then, if matchings predicted the basins. */
  readonly predicted?: { readonly best: Candidate; readonly work: number };
  private readonly starts: MoveChoice;
  private readonly perturbations: MoveChoice;

  constructor(
    private readonly searcher: Searcher,
    readonly settings: DescentSettings,
    readonly population: Population,
    moves: Moves,
    isPredicted = false,
  ) {
    if (isPredicted) this.predicted = { best: population.leader.best, work: searcher.work };
    this.starts = new MoveChoice(moves.starts);
    this.perturbations = new MoveChoice(moves.perturbations);
  }

  /** One new start or one perturbation, whichever is due. */
  next(): Steps<void> {
    const startIsDue = PERTURBATION_RATIO * this.starts.workForSuccess < this.perturbations.workForSuccess;
    return startIsDue ? this.addStart() : this.perturb(this.population.mostPromising());
  }

  *addStart(): Steps<void> {
    const { searcher, population } = this;
    const move = this.starts.next();
    const [before, { best }] = [searcher.work, population.leader];
    const found = yield* this.confirmed(yield* move(best), best);
    const rank = population.add(found);
    const isNew = population.candidates.includes(found);
    const success = successOf(found, best) || (isNew && rank < 3 ? NEAR_SUCCESS : 0);
    this.starts.report(move, searcher.work - before, success);
    yield rank === 0;
  }

  *perturb(member: Member): Steps<void> {
    const { searcher, population } = this;
    const move = this.perturbations.next();
    const [before, { leader }] = [searcher.work, population];
    const found = yield* this.confirmed(yield* move(member.best), member.best);
    const gained = population.update(member, found, searcher.work - before);
    this.perturbations.report(
      move,
      searcher.work - before + (found === member.best ? NO_CHANGE_STEPS : 0),
      successOf(found, member.best) * (member === leader ? 1 : RUNNER_UP_SUCCESS),
    );
    yield gained && population.leader.best === found;
  }

  /** A point that seems to beat another is followed to its optimum, since its multipliers may not have caught up. */
  private *confirmed(found: Candidate, other: Candidate): Steps<Candidate> {
    if (found.converged || !this.searcher.gains(found, other)) return found;
    return yield* this.searcher.descend(found, this.settings);
  }
}
