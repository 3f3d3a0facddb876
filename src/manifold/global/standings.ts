// Which starts a search opens with, and how they are ranked.
import { total } from '../../linalg/vectors.js';
import type { Candidate, Steps } from '../local/descent.js';
import { type DescentSettings, FIXED_MULTIPLIERS } from '../local/settings.js';
import { matchedStarts } from './matched-starts.js';
import type { Searcher } from './searcher.js';
import { byScore, serveFloors, settleByAnnealing, settleGreedily } from './settle.js';
import { type Entrant, successiveHalving } from './successive-halving.js';
import { isLarge, stepsInEffort } from './work-limit.js';

/** There are more starts where there are more links. Where matchings have chosen some, few more are needed. */
const STARTS = { drawn: { fixed: 12, perLink: 1.5, most: 20 }, matched: { fixed: 2, perLink: 1, most: 16 } };
/** The limit on work must have this many steps for each start, unless there are very few. */
const AFFORDABLE = { steps: 90, least: 4 };
/** Up to this many users, a greedy reassignment tries every set of them. */
const FEW_USERS = 3;
/** Floors are light if they add up to less than this share of the rates. */
const LIGHT_FLOORS = 0.1;
/** Matchings know nothing of constraints. They are trusted while what those cost, and the floors, are under these shares. */
const CONSTRAINED = { cost: 0.03, floors: 0.25 };

export interface Standings {
  /** Those that went furthest first. */
  readonly candidates: Candidate[];
  /** Whether they were ranked without the floors, so that their scores are too high. */
  readonly floorsWait: boolean;
  /** Whether matchings have foreseen the best basin, as far as can be told. */
  readonly isForeseen: boolean;
}

function startCount(searcher: Searcher, kind: keyof typeof STARTS, effort: number): number {
  const { stations, users } = searcher.model.network.problem.dimensions;
  const { fixed, perLink, most } = STARTS[kind];
  const affordable = Math.max(
    AFFORDABLE.least,
    (Math.max(1, effort) * stepsInEffort(searcher)) / AFFORDABLE.steps,
  );
  return Math.ceil(Math.min(1, effort) * Math.min(most, fixed + perLink * stations * users, affordable));
}

/** On a large network the penalties of users not yet served would hide which start is best. Light floors can wait. */
function floorsCanWait(searcher: Searcher, bestScore: number): boolean {
  const { model, canAnneal, incumbent } = searcher;
  if (!isLarge(searcher) || !canAnneal) return false;
  const { floors } = model.rates;
  const areLight = total(floors) < LIGHT_FLOORS * Math.max(bestScore, incumbent.objective);
  return floors.length > FEW_USERS && model.terms.count === floors.length && areLight;
}

/** Successive halving among starts from matchings, and among drawn ones as far as those are not to be trusted. */
export function* rankStarts(searcher: Searcher, settings: DescentSettings, effort: number): Steps<Standings> {
  const { model, starts, heldSurface } = searcher;
  const drawn = (): Entrant => starts.next(heldSurface);
  const drawnCount = startCount(searcher, 'drawn', effort);
  const { entrants, areReliable } = yield* matchedStarts(searcher, settings, effort);
  if (entrants.length === 0) {
    const candidates = yield* successiveHalving(searcher, settings, drawnCount, drawn);
    return { candidates, floorsWait: false, isForeseen: false };
  }
  const floorsWait = floorsCanWait(searcher, entrants[0].score ?? 0);
  const count = startCount(searcher, 'matched', effort);
  const ranking = floorsWait ? { ...settings, ...FIXED_MULTIPLIERS } : settings;
  const matched = yield* successiveHalving(searcher, ranking, count, () => entrants.shift() ?? drawn());
  const [{ multipliers, score }] = [...matched].sort(byScore);
  const isForeseen =
    areReliable &&
    model.multipliers.worthOfBounds(multipliers) < CONSTRAINED.cost * score &&
    total(model.rates.floors) < CONSTRAINED.floors * score;
  if (isForeseen || isLarge(searcher)) return { candidates: matched, floorsWait, isForeseen };
  const more = yield* successiveHalving(searcher, settings, drawnCount, drawn);
  return { candidates: [...matched, ...more].sort(byScore), floorsWait, isForeseen };
}

/** Takes one of the standings to its optimum. It gives up once it is not on course for the score `toBeat`. */
export function* settleRanked(
  searcher: Searcher,
  settings: DescentSettings,
  { floorsWait }: Standings,
  candidate: Candidate,
  toBeat: number,
): Steps<Candidate> {
  const served = floorsWait ? yield* serveFloors(searcher, settings, candidate) : candidate;
  return yield* settleGreedily(
    searcher,
    settings,
    isLarge(searcher) ? yield* settleByAnnealing(searcher, settings, served, toBeat) : served,
  );
}
