// The search over discrete phases or states. Its settings hold them still.
import type { Candidate, Start, Steps } from '../../local/descent.js';
import { type DescentSettings, FIXED_MULTIPLIERS, FULL_DESCENT } from '../../local/settings.js';
import { type Move, type Moves, perturbationMoves, reweighed, startMoves } from '../moves.js';
import type { Searcher } from '../searcher.js';
import { better, settleByAnnealing, settleGreedily } from '../settle.js';
import { isLarge } from '../work-limit.js';
import { closestTurn, gridOf, rounded, roundGradually, withPhases } from './rounding.js';
import { promisingTurns } from './turns.js';

/** A climb ends after this many of the most promising sets of turns have failed. */
const PATIENCE = 6;
const STEPS = { beforeClimb: 6, trial: 20, newBeams: 3, newAssignment: 10 };
/** The share of roundings that are gradual. */
const GRADUAL_SHARE = 0.9;
/** The mean number of elements that a perturbation turns. */
const PERTURBED = 2;

/** Turns elements while that gains once the beams have followed. */
export function* climb(searcher: Searcher, settings: DescentSettings, from: Candidate): Steps<Candidate> {
  let current = from;
  for (let round = 0, before; round < FULL_DESCENT && current !== before; round++) {
    before = current;
    for (const turns of promisingTurns(searcher, settings, current, PATIENCE)) {
      const levels = new Map(turns.map(({ phase, level }) => [phase, level]));
      const start = rounded(searcher, current, (level, phase) => levels.get(phase) ?? level);
      const next = yield* searcher.descend(start, { ...settings, steps: STEPS.trial, toBeat: current.score });
      if (!searcher.gains(next, current)) continue;
      current = next;
      break;
    }
  }
  return current;
}

/** Climbs from a start on the grid, and then reassigns the subcarriers. */
function* settleOnGrid(searcher: Searcher, settings: DescentSettings, start: Start): Steps<Candidate> {
  const peak = yield* climb(
    searcher,
    settings,
    yield* searcher.descend(start, { ...settings, steps: STEPS.beforeClimb }),
  );
  return better(peak, yield* settleByAnnealing(searcher, settings, peak, peak.score));
}

export interface Rounding {
  readonly gradually: boolean;
  /** A common turn of all the phases comes first. It changes little but the rounding errors. */
  readonly turn: 'none' | 'random' | 'closest';
}

/** From free phases to a peak on the grid. */
export function* discretise(
  searcher: Searcher,
  settings: DescentSettings,
  free: Start,
  how: Rounding,
): Steps<Candidate> {
  const turn = {
    none: () => 0,
    random: () => gridOf(searcher).step * (searcher.random.uniform() - 0.5),
    closest: () => closestTurn(searcher, free),
  }[how.turn]();
  const start = withPhases(searcher, free, (variables, i) => (variables[i] += turn));
  return yield* settleOnGrid(
    searcher,
    settings,
    how.gradually ? yield* roundGradually(searcher, settings, start) : rounded(searcher, start),
  );
}

/** Tries every element one level further on, each way. That keeps the surface's aim, so single turns cannot find it. */
function* turnAll(searcher: Searcher, settings: DescentSettings, from: Candidate): Steps<Candidate> {
  const { step } = gridOf(searcher);
  let best = from;
  for (const turn of searcher.model.network.problem.channels.direct ? [step, -step] : []) {
    const turned = withPhases(searcher, from, (variables, i) => (variables[i] += turn));
    const trial = { ...settings, steps: STEPS.trial, toBeat: best.score };
    best = better(best, yield* searcher.descend(rounded(searcher, turned), trial));
  }
  return best;
}

/** Opens with new beams, and so a new assignment, on a start's surface. */
function* withNewBeams(searcher: Searcher, settings: DescentSettings, { point }: Start): Steps<Candidate> {
  const { starts, model } = searcher;
  const start = starts.next([...model.network.points.settingsOf(point)]);
  const opened = yield* searcher.descend(start, { ...settings, steps: STEPS.newBeams });
  return yield* searcher.reassign(opened, { ...settings, steps: STEPS.newAssignment });
}

/** Undoes what a rounding has kept from its free optimum for no reason: the common turn, and the assignment. */
export function* refineRounding(
  searcher: Searcher,
  settings: DescentSettings,
  rounding: Candidate,
): Steps<Candidate> {
  const turned = yield* turnAll(searcher, settings, rounding);
  if (isLarge(searcher)) return turned;
  const anew = yield* settleGreedily(searcher, settings, yield* withNewBeams(searcher, settings, turned));
  return better(yield* settleGreedily(searcher, settings, turned), anew);
}

export function gridMoves(searcher: Searcher, settings: DescentSettings): Moves {
  const { model, random } = searcher;
  const { coefficients } = model.network;
  const free = { ...settings, movesSurface: true };
  const ontoGrid = (start: Start): Steps<Candidate> =>
    discretise(searcher, settings, start, {
      gradually: random.uniform() < GRADUAL_SHARE,
      turn: random.uniform() < 0.5 ? 'random' : 'none',
    });
  const nudged = (current: Candidate): Start => {
    const share = Math.min(0.5, PERTURBED / coefficients.count);
    return rounded(searcher, current, (level) => {
      if (random.uniform() >= share) return level;
      const neighbours = gridOf(searcher).neighbours(level);
      return neighbours.at(-1 - random.index(neighbours.length)) ?? level;
    });
  };
  const turnSome: Move = (current) => settleOnGrid(searcher, settings, nudged(current));
  const turnSomeWithNewBeams: Move = function* (current) {
    return yield* climb(searcher, settings, yield* withNewBeams(searcher, settings, nudged(current)));
  };
  const roundAgain: Move = function* (current) {
    // Free phases meet the floors more easily, and would forget the multipliers that the grid needs.
    const weighted = { ...free, ...FIXED_MULTIPLIERS, steps: STEPS.trial };
    const { point } = yield* searcher.descend(
      random.index(2) ? reweighed(searcher, current) : current,
      weighted,
    );
    return yield* ontoGrid({ point, multipliers: current.multipliers });
  };
  const thenClimb = (move: Move): Move =>
    function* (current) {
      const moved = yield* move(current);
      return Math.abs(moved.score - current.score) < 1e-4 * model.scoreScale
        ? moved
        : yield* climb(searcher, settings, moved);
    };
  const thenDiscretise = (move: Move): Move =>
    function* (current) {
      const moved = yield* move(current);
      // Rounding only loses, so what is no better with free phases is not worth the care.
      if (moved.score > current.score) return yield* ontoGrid(moved);
      return yield* searcher.descend(rounded(searcher, moved), { ...settings, steps: 0 });
    };
  const anyOf =
    (moves: Move[]): Move =>
    (current) =>
      moves[random.index(moves.length)](current);
  return {
    starts: startMoves(searcher, free).map(thenDiscretise),
    perturbations: [
      roundAgain,
      anyOf([turnSome, turnSomeWithNewBeams]),
      thenClimb(anyOf(perturbationMoves(searcher, settings))),
      thenDiscretise(anyOf(perturbationMoves(searcher, free))),
    ],
  };
}
