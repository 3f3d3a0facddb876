import { smoothFormOf } from '../../problem/objectives/index.js';
import type { Random } from '../../problem/random.js';
import type { Grid } from '../../problem/surfaces/form.js';
import type { SurfaceSettings } from '../../problem/surfaces/types.js';
import type { Problem } from '../../problem/types.js';
import { type Candidate, Descent, type Start, type Steps } from '../local/descent.js';
import { type DescentSettings, EXACT_SETTINGS, SEARCH_SETTINGS } from '../local/settings.js';
import type { Model } from '../model/model.js';
import { AssignmentAnnealing, type Schedule } from './assignment/annealing.js';
import type { Assignment } from './assignment/assignment.js';
import { GreedyAssignment } from './assignment/greedy.js';
import type { StreamMove } from './assignment/stream-moves.js';
import { StreamPricing } from './assignment/stream-pricing.js';
import { Incumbent } from './incumbent.js';
import { lowered } from './population.js';
import { Starts } from './starts.js';

/** A greedy reassignment sees constraints only through their prices. One that costs this share of the scale is undone. */
const MAX_SETBACK = 0.03;
const REASSIGNMENT_COST_IN_STEPS = 3;
/** A forced change is the most promising of up to this many. */
const MAX_CHANGES = 16;
const MAX_SENSITIVITY = 20;

/** One solve's parts, which every stage of the search shares, and the few things that all stages do with them. */
export class Searcher {
  readonly descent: Descent;
  readonly incumbent: Incumbent;
  readonly starts: Starts;
  /** The surface's variables, if they are not ours to choose. */
  readonly heldSurface?: readonly number[];
  /** Present if the phases are ours to choose, from a grid. */
  readonly grid?: Grid;
  /** Whether the problem is small enough for {@link anneal} and {@link moveStreams}. */
  readonly canAnneal: boolean;
  private greedy?: GreedyAssignment;
  private annealing?: AssignmentAnnealing;
  private otherSteps = 0;

  constructor(
    readonly model: Model,
    readonly random: Random,
    fixedSurface?: SurfaceSettings,
  ) {
    const { surface, network } = model;
    this.heldSurface =
      network.problem.dimensions.elements === 0 ? [] : fixedSurface && surface.variablesOf(fixedSurface);
    this.grid = this.heldSurface ? undefined : surface.grid;
    const incumbent = (this.incumbent = new Incumbent(model));
    this.descent = new Descent(model, (point, { movesSurface, nullDepth, safety }) => {
      // Discounted interference is not the problem's, and phases that move are off the grid.
      if (nullDepth === Infinity && !(this.grid && movesSurface)) incumbent.offer(point, safety);
    });
    this.starts = new Starts(model, random);
    this.canAnneal = StreamPricing.fits(model);
  }

  /** The work so far, in steps of descent. It is counted and not timed, so that a seed repeats its search. */
  get work(): number {
    return this.descent.work + this.otherSteps + (this.annealing?.work ?? 0) / this.model.network.stepCost;
  }

  /** A candidate's score less what this share of its rates is worth. A power changes far faster than the rates do. */
  lowered({ score, sensitivity }: Candidate, share: number): number {
    const factor = this.model.objective.isSum ? 1 : Math.min(Math.max(1, sensitivity), MAX_SENSITIVITY);
    return lowered(score, share * factor);
  }

  /** Counts work that was done outside any descent, in complex multiplications. */
  countWork(operations: number): void {
    this.otherSteps += operations / this.model.network.stepCost;
  }

  /** Loads the channels, judges the incumbent on them, and returns the settings that go with them. */
  useChannels(precision: 'rounded' | 'exact'): DescentSettings {
    const settings = precision === 'rounded' ? SEARCH_SETTINGS : EXACT_SETTINGS;
    this.model.network.channels.load(precision);
    this.judgeIncumbent(settings);
    const { curvatures, sides } = this.model.surface;
    const isFree = !this.heldSurface;
    return {
      ...settings,
      movesSurface: isFree && !this.grid,
      movesShares: isFree && curvatures.length > sides,
    };
  }

  /** Loads the exact channels of another frame of the problem, and forgets the incumbent. */
  useFrame(problem: Problem): DescentSettings {
    this.model.network.setProblem(problem);
    if (problem.objective) this.model.objective.setForm(smoothFormOf(problem));
    this.incumbent.forget();
    this.starts.aligned.forget();
    return this.useChannels('exact');
  }

  /** Measures the incumbent again, after the model has changed. */
  judgeIncumbent(settings: DescentSettings): void {
    const point = this.incumbent.withdraw();
    if (point) this.descent.begin({ point }, { ...settings, movesSurface: false });
  }

  descend(start: Start, settings: DescentSettings): Steps<Candidate> {
    this.model.objective.scale.followBest();
    return this.descent.descend(start, settings);
  }

  /** Reassigns the subcarriers greedily, with this much `noise`, and descends from there. */
  reassign(start: Start, settings: DescentSettings, noise = 0): Steps<Candidate> {
    this.descent.measure(start, settings);
    return this.reassignHere(start, settings, noise);
  }

  /** {@link reassign} for the point where the last descent stands, with the same model. */
  *reassignHere(start: Start, settings: DescentSettings, noise = 0): Steps<Candidate> {
    const { descent } = this;
    const greedy = (this.greedy ??= new GreedyAssignment(this.model, this.random));
    descent.findPrices();
    const worstKept = this.model.value(settings) + MAX_SETBACK * this.model.scale;
    yield false;
    this.otherSteps += REASSIGNMENT_COST_IN_STEPS;
    const point = greedy.improve(descent.position, settings, noise);
    if (!point && start.converged) return start as Candidate;
    const value = descent.measureAt(point ?? descent.position, start.multipliers, settings);
    if (noise === 0 && !(value <= worstKept)) descent.begin(start, settings);
    return yield* descent.finish();
  }

  /** Anneals the assignment of subcarriers, and returns the result as a start, unless nothing better was found. */
  *anneal(start: Start, settings: DescentSettings, schedule: Schedule): Steps<Start | undefined> {
    if (!this.canAnneal) return undefined;
    const point = yield* this.annealerAt(start, settings).anneal(this.descent.position, schedule);
    return point && { point, multipliers: start.multipliers };
  }

  /** Forces a change of streams on a point. Returns the new start and its assignment, unless nothing changed. */
  moveStreams(
    start: Start,
    settings: DescentSettings,
    move: StreamMove,
  ): (Start & { assignment: Assignment }) | undefined {
    const annealing = this.annealerAt(start, settings);
    const { model, random } = this;
    const change = (assignment: Assignment): void => move(assignment, model, random);
    const changes = new Array(Math.floor(MAX_CHANGES ** random.uniform())).fill(change);
    const moved = annealing.impose(this.descent.position, changes, settings.movesSurface);
    return moved && { ...moved, multipliers: start.multipliers };
  }

  /** The highest SNR of any of a point's streams. */
  peakSnrAt(start: Start, settings: DescentSettings): number {
    this.descent.measure(start, settings);
    return this.model.network.streams.peakSnr();
  }

  /** Whether `next` is better by more than two descents to the same optimum would differ. */
  gains(next: Candidate, current: Candidate): boolean {
    return next.score > current.score + 2 * SEARCH_SETTINGS.tolerance * this.model.scoreScale;
  }

  private annealerAt(start: Start, settings: DescentSettings): AssignmentAnnealing {
    this.annealing ??= new AssignmentAnnealing(this.model, this.random);
    this.descent.begin(start, settings);
    this.otherSteps++;
    return this.annealing;
  }
}
