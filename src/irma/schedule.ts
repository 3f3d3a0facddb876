import type { StopReason } from '../problem/solution.js';
import type { Goal } from './goal.js';
import { grow, type IrmaSettings } from './options.js';
import { rankResidualOf } from './rank-cone.js';
import type { Step } from './subproblem.js';

/** The iterations over which the stopping rule measures the gain. */
const WINDOW = 6;
/** It also stops once two iterations, one with each balance, change the value at less than that rate. */
const STILL = 2 / WINDOW;
/** After this many iterations, a user with no floor and no bits is given up, if the objective allows it. */
const GIVE_UP_AFTER = 12;
/** A rank penalty this many times the objective's size has failed. */
const MOST_PENALTY = 1e6;

/** A penalty under this share of the objective does not keep values from being compared. */
const NEGLIGIBLE = 1e-5;

/** Sets each iteration's penalties, and says when to stop. */
export class Schedule {
  /** The subproblems since the goal last changed, whose values can be compared. */
  private steps: Pick<Step, 'value' | 'r'>[] = [];
  private count = 0;
  private hadSlack = false;

  constructor(
    public goal: Goal,
    private readonly settings: IrmaSettings,
  ) {}

  /** The value that the next subproblem cannot fall below, if there is one. */
  get lastValue(): number {
    return this.steps.at(-1)?.value ?? -Infinity;
  }

  /** `recovered` is false if a W of higher rank makes the recovered point worse than the step itself. */
  advance(step: Step, recovered: boolean): StopReason | undefined {
    const { goal, settings } = this;
    const { point, value, r, slack, size } = step;
    // The subproblem in which β vanishes is solved to an accuracy that suits η₂·β, not the bits.
    const changed = this.hadSlack !== slack > 0;
    this.steps = changed ? [] : [...this.steps, { value, r }];
    this.hadSlack = slack > 0;
    this.count++;

    const rank = rankResidualOf(point.spectrum.values);
    const settled = this.gain(WINDOW) < (slack > 0 ? 10 : 1) * settings.tolerance * size;
    const stuck = this.gain(2) < 1e-2 * size && rank > 1e-3 && r > 0.7 * (this.steps.at(-3)?.r ?? 0);
    const last = this.steps.slice(-3).map((one) => one.value);
    const isStill =
      last.length === 3 && Math.max(...last) - Math.min(...last) < STILL * settings.tolerance * size;
    if (isStill && rank <= settings.rankTolerance && recovered && slack === 0) return 'converged';
    let { rankPenalty, beamRankPenalty } = goal;
    if (rank > settings.rankTolerance && (settled || stuck))
      rankPenalty = Math.max(4 * rankPenalty, 1e-3 * size);
    else if (settled && (recovered || slack > 0)) return 'converged';
    else if (settled) beamRankPenalty = Math.max(10 * beamRankPenalty, 0.1 * size);
    if (Math.max(rankPenalty, 1e3 * beamRankPenalty) > Math.max(MOST_PENALTY * size, goal.rankPenalty))
      return 'stalled';

    const givesUp = this.count >= GIVE_UP_AFTER && point.network.objective.givesUpUsers;
    const next: Goal = {
      ...goal,
      weights: goal.weights.map((weight, k) =>
        givesUp && goal.floors[k] === 0 && point.bits(k) <= 0 ? 0 : weight,
      ),
      rankPenalty: point.network.order > 1 ? grow(rankPenalty, settings.rankPenalty) : rankPenalty,
      slackPenalty: grow(goal.slackPenalty, settings.slackPenalty),
      beamRankPenalty,
    };
    const terms = (of: Goal): number[] => [
      r * next.rankPenalty > NEGLIGIBLE * size ? of.rankPenalty : 0,
      slack > 0 ? of.slackPenalty : 0,
      of.beamRankPenalty,
      ...of.weights,
    ];
    if (terms(next).some((term, i) => term !== terms(goal)[i])) this.steps = [];
    this.goal = next;
    return undefined;
  }

  /** How much the last few subproblems added to the best value before them. */
  private gain(window: number): number {
    const values = this.steps.map((step) => step.value);
    const best = (some: number[]): number => some.reduce((most, value) => Math.max(most, value), -Infinity);
    return best(values) - best(values.slice(0, -window));
  }
}
