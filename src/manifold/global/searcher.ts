import type { Random } from '../../problem/random.js';
import { type Candidate, Descent, type Start, type Steps } from '../local/descent.js';
import { type DescentSettings, EXACT_SETTINGS, SEARCH_SETTINGS } from '../local/settings.js';
import type { Model } from '../model/model.js';
import { SubcarrierAssignment } from './assignment.js';
import { Incumbent } from './incumbent.js';
import { Starts } from './starts.js';

/** A reassignment sees constraints only through their prices. One that costs this share of the scale is undone. */
const MAX_SETBACK = 0.03;
const REASSIGNMENT_COST_IN_STEPS = 3;

/** One solve's parts, which every stage of the search shares. */
export class Searcher {
  readonly descent: Descent;
  readonly incumbent: Incumbent;
  readonly starts: Starts;
  private readonly assignment: SubcarrierAssignment;
  private reassignments = 0;

  constructor(
    readonly model: Model,
    readonly random: Random,
  ) {
    const incumbent = (this.incumbent = new Incumbent(model));
    const onGrid = Boolean(model.network.problem.phaseBits);
    this.descent = new Descent(model, (point, { movesSurface, safety }) => {
      // Phases that move are off the grid.
      if (!(onGrid && movesSurface)) incumbent.offer(point, safety);
    });
    this.starts = new Starts(model, random);
    this.assignment = new SubcarrierAssignment(model, random);
  }

  /** The work so far, in steps of descent. */
  get work(): number {
    return this.descent.steps + REASSIGNMENT_COST_IN_STEPS * this.reassignments;
  }

  /** Loads the channels, judges the incumbent on them, and returns the settings that go with them. */
  useChannels(precision: 'rounded' | 'exact', movesSurface: boolean): DescentSettings {
    const settings = precision === 'rounded' ? SEARCH_SETTINGS : EXACT_SETTINGS;
    this.model.network.channels.load(precision);
    const point = this.incumbent.withdraw();
    if (point) this.descent.begin({ point }, { ...settings, movesSurface: false });
    return { ...settings, movesSurface };
  }

  descend(start: Start, settings: DescentSettings): Steps<Candidate> {
    return this.descent.descend(start, settings);
  }

  /** Assigns the subcarriers anew, with this much `noise`, and descends from there. */
  *reassign(start: Start, settings: DescentSettings, noise = 0): Steps<Candidate> {
    const { descent } = this;
    const worstKept = descent.begin(start, settings) + MAX_SETBACK * this.model.scale;
    yield false;
    this.reassignments++;
    const point = this.assignment.improve(descent.position, settings, noise);
    if (!point && start.converged) return start as Candidate;
    const value = descent.beginAt(point ?? descent.position, start.multipliers, settings);
    if (noise === 0 && !(value <= worstKept)) descent.begin(start, settings);
    return yield* descent.finish();
  }

  /** Whether `next` is better by more than two descents to the same optimum would differ. */
  gains(next: Candidate, current: Candidate): boolean {
    return next.score > current.score + 2 * SEARCH_SETTINGS.tolerance * this.model.scale;
  }
}
