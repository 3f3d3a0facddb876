// The search over discrete phases or states. Its settings hold them still.
import type { Candidate, Start, Steps } from '../../local/descent.js';
import { type DescentSettings, FIXED_MULTIPLIERS, FULL_DESCENT } from '../../local/settings.js';
import { type Move, type Moves, perturbationMoves, reweighed, startMoves } from '../moves.js';
import type { Searcher } from '../searcher.js';
import { better, settleByAnnealing } from '../settle.js';
import { closestTurn, gridOf, rounded, roundGradually, withPhases } from './rounding.js';
import { promisingTurns } from './turns.js';

/** A climb ends after this many of the most promising sets of turns have failed. */
const PATIENCE = 6;
const STEPS = { beforeClimb: 6, trial: 20 };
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

export function gridMoves(searcher: Searcher, settings: DescentSettings): Moves {
  const { model, random, starts } = searcher;
  const { points, coefficients } = model.network;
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
    const opened = yield* searcher.descend(starts.next([...points.settingsOf(nudged(current).point)]), {
      ...settings,
      steps: 3,
    });
    return yield* climb(searcher, settings, yield* searcher.reassign(opened, { ...settings, steps: 10 }));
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
