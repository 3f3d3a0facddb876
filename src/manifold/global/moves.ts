// The new starts and the perturbations that iterated local search chooses among.
import type { Candidate, Start, Steps } from '../local/descent.js';
import { type DescentSettings, FIXED_MULTIPLIERS } from '../local/settings.js';
import { countStreams } from './assignment/assignment.js';
import {
  addStream,
  changeStation,
  dropStream,
  type StreamMove,
  swapStream,
} from './assignment/stream-moves.js';
import { DEPTH_AFTER_MOVE, descendInStages, finishStages, separateStreams } from './continuation.js';
import { multiplexedStart, separableStreams } from './multiplexing.js';
import type { Searcher } from './searcher.js';
import { settleByAnnealing } from './settle.js';

/** A new start is given up once it is not on course to come within this share of the best. */
const WORTH_KEEPING = 0.03;
/** Before its subcarriers are reassigned, it may be this much further behind. */
const WORTH_SETTLING = 0.2;
const ANNEALING = { sweeps: 20, coolest: 0.15, hottest: 1.5 };
const MAX_NOISE = 0.15;
/** The deviation of ln ν when weights are scaled at random. */
const REWEIGHING = 0.5;

/** From a local optimum to another, better or not. A new start uses the one that it is given only as a yardstick. */
export type Move = (current: Candidate) => Steps<Candidate>;

export interface Moves {
  readonly starts: readonly Move[];
  readonly perturbations: readonly Move[];
}

/**
 * With several users, the first kind has as many streams as can be separated. Aligned starts are taken from those
 * `waiting` while there are any.
 */
export function startMoves(
  searcher: Searcher,
  settings: DescentSettings,
  waiting = new Set<Candidate>(),
): Move[] {
  const { model, random, starts, descent, heldSurface } = searcher;
  const { users: K, subcarriers: L } = model.network.problem.dimensions;
  const settle = (start: Start, best: Candidate): Steps<Candidate> =>
    settleByAnnealing(searcher, settings, start, searcher.lowered(best, WORTH_KEEPING));
  const multiplexed = (streams: (best: Candidate) => number): Move =>
    function* (best) {
      const opening = { ...settings, toBeat: searcher.lowered(best, WORTH_SETTLING) };
      const start = yield* multiplexedStart(searcher, opening, Math.max(1, streams(best)));
      return yield* start.hopeless ? finishStages(searcher, settings, start) : settle(start, best);
    };
  const aligned: Move = function* (best) {
    const [next] = waiting;
    if (waiting.delete(next)) return yield* settle(next, best);
    const opening = { ...settings, steps: 3, countsNegativeRates: true };
    return yield* settle(yield* descendInStages(searcher, opening, starts.next(heldSurface)), best);
  };
  const most = separableStreams(model, settings.movesSurface);
  let drawn = 0;
  const nearlyMost = (): number =>
    drawn++ === 0 ? Math.max(2, Math.floor(most)) : most * (1 - 0.3 * random.uniform());
  const aFewMore = (best: Candidate): number => {
    descent.begin(best, settings);
    return countStreams(model.network) / L + random.uniform();
  };
  return K > 1 ? [multiplexed(nearlyMost), multiplexed(aFewMore), aligned] : [aligned];
}

/** The point with the users' effective weights scaled at random, where multipliers set them. They trade bits as those do. */
export function reweighed({ model, random }: Searcher, { point, multipliers }: Candidate): Start {
  return {
    point,
    multipliers: model.multipliers.reweighed(multipliers, () => Math.exp(REWEIGHING * random.normal())),
  };
}

export function perturbationMoves(searcher: Searcher, settings: DescentSettings): Move[] {
  const { model, random, starts, canAnneal } = searcher;
  const beating = ({ score }: Candidate): DescentSettings => ({ ...settings, toBeat: score });
  const reassignNoisily: Move = (current) =>
    searcher.reassign(current, beating(current), MAX_NOISE * random.uniform());
  const anneal: Move = function* (current) {
    const { sweeps, coolest, hottest } = ANNEALING;
    const temperature = coolest * (hottest / coolest) ** random.uniform();
    const annealed = yield* searcher.anneal(current, settings, { sweeps, temperature });
    return annealed ? yield* descendInStages(searcher, beating(current), annealed) : current;
  };
  const turnSurface: Move = function* (current) {
    const turned = { point: starts.turnTowardLink(current.point), multipliers: current.multipliers };
    const opened = yield* descendInStages(searcher, { ...settings, steps: 4 }, turned);
    return yield* settleByAnnealing(searcher, settings, opened, current.score);
  };
  const reweigh: Move = function* (current) {
    const moved = yield* settleByAnnealing(
      searcher,
      { ...settings, ...FIXED_MULTIPLIERS },
      reweighed(searcher, current),
      -Infinity,
    );
    return yield* settleByAnnealing(
      searcher,
      settings,
      { point: moved.point, multipliers: current.multipliers },
      current.score,
    );
  };
  const moveStreams = (move: StreamMove): Move =>
    function* (current) {
      const moved = searcher.moveStreams(current, settings, move);
      if (!moved) return current;
      const separated = yield* separateStreams(
        searcher,
        beating(current),
        moved,
        moved.assignment,
        DEPTH_AFTER_MOVE,
      );
      return yield* finishStages(searcher, beating(current), separated);
    };
  const shared = canAnneal && model.network.problem.dimensions.users > 1;
  return [
    reassignNoisily,
    ...(canAnneal ? [anneal] : []),
    ...(settings.movesSurface ? [turnSurface] : []),
    ...(shared && model.multipliers.canReweigh ? [reweigh] : []),
    ...(shared ? [addStream, swapStream, dropStream].map(moveStreams) : []),
    ...(shared && model.network.groups > 1 ? [moveStreams(changeStation)] : []),
  ];
}
