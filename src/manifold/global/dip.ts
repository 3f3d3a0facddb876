// Where an element's amplitude dips at some phases, a descent leaves it on whichever side of the dip it began.
import { TURN } from '../../problem/phases.js';
import type { Candidate, Steps } from '../local/descent.js';
import type { DescentSettings } from '../local/settings.js';
import { withPhases } from './grid/rounding.js';
import type { Searcher } from './searcher.js';

/** Each phase is compared with this many others, evenly spaced. */
const TRIED = 15;
const ROUNDS = 8;

/** For each phase, the turn that most lowers the Lagrangian if no other moves, or 0. */
function bestTurns(
  searcher: Searcher,
  settings: DescentSettings,
  from: Candidate,
): { turn: number; cost: number }[] {
  const { model, descent, starts } = searcher;
  const { elementGains } = model.network.channels;
  descent.begin(from, settings);
  const perSquare = model.leakageCurvature / (2 * model.surface.meanGain);
  const best = Array.from(elementGains, () => ({ turn: 0, cost: -settings.tolerance * model.scale }));
  for (let n = 1; n <= TRIED; n++) {
    const turn = (n * TURN) / (TRIED + 1);
    const { linear, squared } = starts.changesAt(
      withPhases(searcher, from, (phases, m) => (phases[m] += turn)).point,
    );
    for (let m = 0; m < best.length; m++) {
      const cost = linear[m] + perSquare * elementGains[m] * squared[m];
      if (cost < best[m].cost) best[m] = { turn, cost };
    }
  }
  return best;
}

/** Moves elements across the dip for as long as that gains. */
export function* crossDip(searcher: Searcher, settings: DescentSettings, from: Candidate): Steps<Candidate> {
  let current = from;
  for (let round = 0; round < ROUNDS && settings.movesSurface && searcher.model.surface.hasDip; round++) {
    const turns = bestTurns(searcher, settings, current);
    if (turns.every(({ turn }) => turn === 0)) break;
    const start = withPhases(searcher, current, (phases, m) => (phases[m] += turns[m].turn));
    const next = yield* searcher.descend(start, { ...settings, toBeat: current.score });
    if (!(next.score > current.score)) break;
    current = next;
  }
  return current;
}
