import { offsetFromGrid, roundToGrid } from '../../problem/allocation.js';
import type { Candidate, Start, Steps } from '../local/descent.js';
import { type DescentSettings, FULL_DESCENT } from '../local/settings.js';
import { iteratedLocalSearch, settle } from './iterated-search.js';
import type { Searcher } from './searcher.js';
import { byScore, successiveHalving } from './successive-halving.js';

/** A climb ends after this many of the most promising single turns have failed. */
const PATIENCE = 10;
/** The shares of the elements that are on the grid after each stage of a gradual rounding. */
const ROUNDING_STAGES = [0.25, 0.45, 0.6, 0.72, 0.82, 0.9, 0.95];
const GRADUAL_OPTIMA = 4;
const CLIMBERS = 5;
/** The mean number of elements that a perturb turns. */
const PERTURBED = 2;

/** Turning one element by one step of the grid. */
interface Turn {
  readonly element: number;
  readonly angle: number;
  /** What the Lagrangian would fall by, to first order in the phasor. */
  readonly promise: number;
}

/** The search over phases that are multiples of 2π/2^bits. Its settings hold the surface still. */
export class GridSearch {
  private readonly step: number;

  constructor(
    private readonly searcher: Searcher,
    private readonly settings: DescentSettings,
    private readonly bits: number,
  ) {
    this.step = (2 * Math.PI) / 2 ** bits;
  }

  rounded(seed: Start): Start {
    return this.withPhases(seed, (phase) => roundToGrid(phase, this.bits));
  }

  /**
   * Compares roundings of the free optima, and climbs from the best. A common turn of all the phases changes little
   * but the rounding errors, so each optimum is tried at several.
   */
  *fromFree(optima: readonly Candidate[]): Steps<Candidate[]> {
    const { searcher, settings } = this;
    const turned = (seed: Start): Start => {
      const turn = this.step * (searcher.random.uniform() - 0.5);
      return this.withPhases(seed, (phase) => phase + turn);
    };
    const entrants = optima.flatMap((optimum) => [this.rounded(optimum), this.rounded(turned(optimum))]);
    for (const optimum of optima.slice(0, GRADUAL_OPTIMA)) {
      entrants.push(yield* this.roundGradually(optimum), yield* this.roundGradually(turned(optimum)));
    }
    const ranked = yield* successiveHalving(
      searcher,
      settings,
      entrants.length,
      () => entrants.pop() as Start,
    );
    const peaks: Candidate[] = [];
    for (const candidate of ranked.slice(0, CLIMBERS))
      peaks.push(yield* settle(searcher, settings, yield* this.climb(candidate)));
    return peaks.sort(byScore);
  }

  /** Turns elements, in the order that the gradient suggests, while that gains once the beams have followed. */
  *climb(from: Candidate): Steps<Candidate> {
    let current = from;
    for (let round = 0, before; round < FULL_DESCENT && current !== before; round++) {
      before = current;
      const turns = this.promisingTurns(current);
      const trials = turns.slice(0, PATIENCE).map((turn) => [turn]);
      // A large surface has many elements to turn, so first they are tried together.
      const hopeful = Math.max(turns.filter((turn) => turn.promise > 0).length, turns.length >> 4);
      for (let size = 2; size <= hopeful; size *= 4) trials.unshift(turns.slice(0, size));
      for (let i = 0; i < trials.length && current === before; i++) {
        const angles = new Map(trials[i].map(({ element, angle }) => [element, angle]));
        const seed = this.rounded(this.withPhases(current, (phase, m) => phase + (angles.get(m) ?? 0)));
        const next = yield* this.searcher.descend(seed, {
          ...this.settings,
          steps: 20,
          toBeat: current.score,
        });
        if (this.searcher.gains(next, current)) current = next;
      }
    }
    return current;
  }

  iterate(from: Candidate, steps: number): Steps<Candidate> {
    return iteratedLocalSearch(this.searcher, this.settings, from, steps, (current) => this.perturb(current));
  }

  /** Turns a few elements at random, half the time with new beams, and climbs again. */
  private *perturb(current: Candidate): Steps<Candidate> {
    const { searcher, settings, step } = this;
    const { random, starts } = searcher;
    const { network } = searcher.model;
    const share = PERTURBED / network.problem.dimensions.elements;
    const nudge = (phase: number): number =>
      random.uniform() < share ? phase + step * (2 * random.index(2) - 1) : phase;
    const perturbed = this.rounded(this.withPhases(current, nudge));
    const seed = random.index(2) ? perturbed : starts.next(network.points.phasesOf(perturbed.point));
    return yield* this.climb(
      yield* searcher.reassign(yield* searcher.descend(seed, { ...settings, steps: 3 }), {
        ...settings,
        steps: 10,
      }),
    );
  }

  /** Pins the elements nearest the grid first, and lets the others make up for them. */
  private *roundGradually(from: Start): Steps<Start> {
    const { points, problem } = this.searcher.model.network;
    const heldElements = new Uint8Array(problem.dimensions.elements);
    let current = from;
    for (const share of ROUNDING_STAGES) {
      const errors = points
        .phasesOf(current.point)
        .map((phase) => Math.abs(offsetFromGrid(phase, this.bits)));
      const largest = errors.slice().sort()[Math.floor(share * errors.length)];
      errors.forEach((error, m) => void (error <= largest && (heldElements[m] = 1)));
      const seed = this.withPhases(current, (phase, m) =>
        heldElements[m] ? roundToGrid(phase, this.bits) : phase,
      );
      current = yield* this.searcher.descend(seed, {
        ...this.settings,
        movesSurface: true,
        heldElements,
        steps: 10,
      });
    }
    return this.rounded(current);
  }

  /** Each element's better direction, most promising first. */
  private promisingTurns({ point, multipliers }: Candidate): Turn[] {
    const { points, channels } = this.searcher.model.network;
    this.searcher.descent.begin({ point, multipliers }, { ...this.settings, movesSurface: true });
    const turns = Array.from(points.phasesOf(point), (phase, element) => {
      const [re, im] = channels.coefficientSlope(element);
      const valueAt = (turn: number): number => re * Math.cos(phase + turn) - im * Math.sin(phase + turn);
      const angle = valueAt(this.step) < valueAt(-this.step) ? this.step : -this.step;
      return { element, angle, promise: valueAt(0) - valueAt(angle) };
    });
    return turns.sort((a, b) => b.promise - a.promise);
  }

  private withPhases(
    { point, multipliers }: Start,
    change: (phase: number, element: number) => number,
  ): Start {
    const changed = point.slice();
    const phases = this.searcher.model.network.points.phasesOf(changed);
    phases.set(phases.map(change));
    return { point: changed, multipliers };
  }
}
