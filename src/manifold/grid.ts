import { roundToGrid } from '../problem/allocation.js';
import type { Descent, Seed, Steps } from './descent.js';
import { FULL_DESCENT, gains, race, settle } from './explore.js';
import { Field } from './kernels/table.js';
import type { Candidate } from './local-search.js';
import { T } from './tune.js';

/** A climb ends after this many of the most promising single turns have failed. */
const PATIENCE = T.patience ?? 10;

/** Turning one element by one step of the grid. */
interface Turn {
  readonly element: number;
  readonly angle: number;
  /** What the merit would fall by, to first order in the phasor. */
  readonly promise: number;
}

/** The search over phases that are multiples of 2π/2^bits. The merit must hold the surface still. */
export class GridSearch {
  private readonly step: number;

  constructor(
    private readonly descent: Descent,
    private readonly bits: number,
  ) {
    this.step = (2 * Math.PI) / 2 ** bits;
  }

  /** The seed with its phases turned together by `turn`, and then rounded. */
  rounded(seed: Seed, turn = 0): Seed {
    return this.withPhases(seed, (phase) => phase + turn);
  }

  /**
   * Rounds the free optima at several common turns, which change little but the rounding errors,
   * and climbs from the best.
   */
  *fromFree(optima: readonly Candidate[], count: number): Steps<Candidate[]> {
    const turns = Math.ceil(count / optima.length);
    let made = 0;
    const runners = yield* race(this.descent, count, () => {
      const turn = Math.floor(made / optima.length) / turns;
      return this.rounded(optima[made++ % optima.length], this.step * (turn < 0.5 ? turn : turn - 1));
    });
    const peaks: Candidate[] = [];
    for (const runner of runners) peaks.push(yield* this.climb(runner));
    return peaks.sort((a, b) => b.score - a.score);
  }

  /** Turns elements, in the order that the gradient suggests, while that gains once the beams have followed. */
  *climb(from: Candidate): Steps<Candidate> {
    let current = from;
    for (let round = 0; round < FULL_DESCENT; round++) {
      const turns = this.promisingTurns(current);
      const trials = turns.slice(0, PATIENCE).map((turn) => [turn]);
      // A large surface has many elements to turn, so first they are tried together.
      const hopeful = Math.max(turns.filter((turn) => turn.promise > 0).length, turns.length >> 4);
      for (let size = 2; size <= hopeful; size *= 4) trials.unshift(turns.slice(0, size));
      const before = current;
      for (const trial of trials) {
        const next = yield* this.descent.from(this.turned(current, trial), {
          steps: 20,
          toBeat: current.score,
        });
        if (!gains(this.descent, next, current)) continue;
        current = next;
        break;
      }
      if (current === before) break;
    }
    return yield* settle(this.descent, current);
  }

  /** Turns a few elements at random and climbs again, for `steps` steps. */
  *wander(from: Candidate, steps: number): Steps<Candidate> {
    const { descent } = this;
    const { elements } = descent.network.problem.dimensions;
    let current = from;
    for (const end = descent.steps + steps; descent.steps < end;) {
      const share = (T.kick ?? 2.5) / elements;
      const kicked = this.withPhases(current, (phase) =>
        descent.random.uniform() < share ? phase + (descent.random.index(2) ? this.step : -this.step) : phase,
      );
      const landed = yield* descent.from(yield* descent.from(kicked, { steps: 3 }), { steps: 10, heat: 0 });
      const next = yield* this.climb(landed);
      if (!gains(descent, next, current)) continue;
      current = next;
      yield true;
    }
    return current;
  }

  /** Each element's better direction, most promising first. */
  private promisingTurns(candidate: Candidate): Turn[] {
    const { network, merit, search } = this.descent;
    const { lanes, heap, phaseOffset } = network;
    merit.movesSurface = true;
    search.load(candidate.point, candidate.multipliers);
    merit.movesSurface = false;
    const pulls = network.offsetOf(Field.PhasePulls);
    const turns = Array.from({ length: network.problem.dimensions.elements }, (_, element) => {
      let [re, im] = [0, 0];
      for (let at = pulls + 2 * lanes * element, lane = 0; lane < lanes; lane++, at++) {
        re += heap.f64[at];
        im += heap.f64[at + lanes];
      }
      const meritAt = (phase: number): number => re * Math.cos(phase) - im * Math.sin(phase);
      const phase = candidate.point[phaseOffset + element];
      const angle = meritAt(phase + this.step) < meritAt(phase - this.step) ? this.step : -this.step;
      return { element, angle, promise: meritAt(phase) - meritAt(phase + angle) };
    });
    return turns.sort((a, b) => b.promise - a.promise);
  }

  private turned(seed: Seed, turns: readonly Turn[]): Seed {
    const angles = new Map(turns.map(({ element, angle }) => [element, angle]));
    return this.withPhases(seed, (phase, element) => phase + (angles.get(element) ?? 0));
  }

  private withPhases({ point, multipliers }: Seed, change: (phase: number, element: number) => number): Seed {
    const { phaseOffset, problem } = this.descent.network;
    const changed = point.slice();
    for (let m = 0; m < problem.dimensions.elements; m++) {
      changed[phaseOffset + m] = roundToGrid(change(point[phaseOffset + m], m), this.bits);
    }
    return { point: changed, multipliers };
  }
}
