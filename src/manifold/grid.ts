import { offsetFromGrid, roundToGrid } from '../problem/allocation.js';
import { type Descent, FULL_DESCENT, type Seed, type Steps } from './descent.js';
import { settle, wander } from './improve.js';
import type { Candidate } from './local-search.js';
import { byScore, race } from './race.js';

/** A climb ends after this many of the most promising single turns have failed. */
const PATIENCE = 10;
/** The shares of the elements that are on the grid after each stage of a gradual rounding. */
const ROUNDING_STAGES = [0.25, 0.45, 0.6, 0.72, 0.82, 0.9, 0.95];
const GRADUAL_OPTIMA = 4;
const CLIMBERS = 5;
/** The mean number of elements that a kick turns. */
const KICK = 2;

/** Turning one element by one step of the grid. */
interface Turn {
  readonly element: number;
  readonly angle: number;
  /** What the merit would fall by, to first order in the phasor. */
  readonly promise: number;
}

/** The search over phases that are multiples of 2π/2^bits. Outside its methods the merit holds the surface still. */
export class GridSearch {
  private readonly step: number;

  constructor(
    private readonly descent: Descent,
    private readonly bits: number,
  ) {
    this.step = (2 * Math.PI) / 2 ** bits;
  }

  rounded(seed: Seed): Seed {
    return this.withPhases(seed, (phase) => roundToGrid(phase, this.bits));
  }

  /**
   * Races roundings of the free optima, and climbs from the best. A common turn of all the phases changes little
   * but the rounding errors, so each optimum is tried at several.
   */
  *fromFree(optima: readonly Candidate[]): Steps<Candidate[]> {
    const { descent } = this;
    const turned = (seed: Seed): Seed => {
      const turn = this.step * (descent.random.uniform() - 0.5);
      return this.withPhases(seed, (phase) => phase + turn);
    };
    const entrants = optima.flatMap((optimum) => [this.rounded(optimum), this.rounded(turned(optimum))]);
    for (const optimum of optima.slice(0, GRADUAL_OPTIMA)) {
      entrants.push(yield* this.roundGradually(optimum), yield* this.roundGradually(turned(optimum)));
    }
    const runners = yield* race(descent, entrants.length, () => entrants.pop() as Seed);
    const peaks: Candidate[] = [];
    for (const runner of runners.slice(0, CLIMBERS))
      peaks.push(yield* settle(descent, yield* this.climb(runner)));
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
        const next = yield* this.descent.from(seed, { steps: 20, toBeat: current.score });
        if (this.descent.gains(next, current)) current = next;
      }
    }
    return current;
  }

  wander(from: Candidate, steps: number): Steps<Candidate> {
    return wander(this.descent, from, steps, (current) => this.kick(current));
  }

  /** Turns a few elements at random, half the time with new beams, and climbs again. */
  private *kick(current: Candidate): Steps<Candidate> {
    const { descent, step } = this;
    const { random, network, starts } = descent;
    const share = KICK / network.problem.dimensions.elements;
    const nudge = (phase: number): number =>
      random.uniform() < share ? phase + step * (2 * random.index(2) - 1) : phase;
    const kicked = this.rounded(this.withPhases(current, nudge));
    const seed = random.index(2) ? kicked : starts.next(network.phasesOf(kicked.point));
    return yield* this.climb(
      yield* descent.from(yield* descent.from(seed, { steps: 3 }), { steps: 10, heat: 0 }),
    );
  }

  /** Pins the elements nearest the grid first, and lets the others make up for them. */
  private *roundGradually(from: Seed): Steps<Seed> {
    const { merit, search, network } = this.descent;
    const { strengths } = search;
    const pinning = (search.strengths = strengths.slice());
    merit.movesSurface = true;
    let current = from;
    for (const share of ROUNDING_STAGES) {
      const errors = network
        .phasesOf(current.point)
        .map((phase) => Math.abs(offsetFromGrid(phase, this.bits)));
      const largest = errors.slice().sort()[Math.floor(share * errors.length)];
      errors.forEach((error, m) => void (error <= largest && (pinning[m] = Infinity)));
      const seed = this.withPhases(current, (phase, m) =>
        pinning[m] === Infinity ? roundToGrid(phase, this.bits) : phase,
      );
      current = yield* this.descent.from(seed, { steps: 10 });
    }
    merit.movesSurface = false;
    search.strengths = strengths;
    return this.rounded(current);
  }

  /** Each element's better direction, most promising first. */
  private promisingTurns({ point, multipliers }: Candidate): Turn[] {
    const { network, merit, search } = this.descent;
    merit.movesSurface = true;
    search.load(point, multipliers);
    merit.movesSurface = false;
    const turns = Array.from(network.phasesOf(point), (phase, element) => {
      const [re, im] = network.pullOn(element);
      const meritAt = (turn: number): number => re * Math.cos(phase + turn) - im * Math.sin(phase + turn);
      const angle = meritAt(this.step) < meritAt(-this.step) ? this.step : -this.step;
      return { element, angle, promise: meritAt(0) - meritAt(angle) };
    });
    return turns.sort((a, b) => b.promise - a.promise);
  }

  private withPhases({ point, multipliers }: Seed, change: (phase: number, element: number) => number): Seed {
    const changed = point.slice();
    const phases = this.descent.network.phasesOf(changed);
    phases.set(phases.map(change));
    return { point: changed, multipliers };
  }
}
