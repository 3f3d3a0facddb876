// Which starts a search opens with, and how they are ranked.
import { total } from '../../linalg/vectors.js';
import type { Candidate, Steps } from '../local/descent.js';
import { type DescentSettings, FIXED_MULTIPLIERS } from '../local/settings.js';
import { matchedStarts } from './matched-starts.js';
import type { Searcher } from './searcher.js';
import { byScore, serveFloors, settleByAnnealing, settleGreedily } from './settle.js';
import { type Entrant, successiveHalving } from './successive-halving.js';
import { isLarge, stepsInEffort } from './work-limit.js';

/** There are more starts where there are more links: with no matchings, from matchings, and after untrusted ones. */
const STARTS = {
  drawn: { forFourLinks: 18, perLink: 1.5, most: 20 },
  matched: { forFourLinks: 4, perLink: 1.5, most: 16 },
  afterMatched: { forFourLinks: 12, perLink: 2, most: 20 },
};
/** The limit on work must have this many steps for each start, unless there are very few. */
const AFFORDABLE = { steps: 90, least: 4 };
/** Floors are light if they add up to less than this share of the rates. */
const LIGHT_FLOORS = 0.1;
/** Matchings know nothing of constraints. They are trusted while what those cost, and the floors, are under these shares. */
const CONSTRAINED = { cost: 0.03, floors: 0.25 };
/** Above this SNR the scattering carries streams of its own, which matchings know nothing of either. */
const TRUSTED_SNR = 1e3;

export interface Standings {
  /** Those that went furthest first. */
  readonly candidates: Candidate[];
  /** Those that miss floors which the ranking left out, so that their scores are too high. */
  readonly overrated: ReadonlySet<Candidate>;
  /** Whether matchings have predicted the best basin, as far as can be told. */
  readonly isPredicted: boolean;
}

function startCount(searcher: Searcher, kind: keyof typeof STARTS, effort: number): number {
  const { stations, users } = searcher.model.network.problem.dimensions;
  const { forFourLinks, perLink, most } = STARTS[kind];
  const affordable = Math.max(
    AFFORDABLE.least,
    (Math.max(1, effort) * stepsInEffort(searcher)) / AFFORDABLE.steps,
  );
  const links = stations * users;
  const wanted = Math.max(Math.min(2 * links, 4), forFourLinks + perLink * (links - 4));
  return Math.ceil(Math.min(1, effort) * Math.min(most, wanted, affordable));
}

/** The penalties of users not yet served would undo a start's nulls, and hide which is best. Light floors can wait. */
function floorsCanWait({ model, canAnneal, incumbent }: Searcher, bestScore: number): boolean {
  const { floors } = model.rates;
  const areLight = total(floors) < LIGHT_FLOORS * Math.max(bestScore, incumbent.objective);
  return canAnneal && floors.length > 1 && model.terms.count === floors.length && areLight;
}

export function isLightlyConstrained({ model }: Searcher, { multipliers, score }: Candidate): boolean {
  return (
    model.multipliers.worthOfBounds(multipliers) < CONSTRAINED.cost * score &&
    total(model.rates.floors) < CONSTRAINED.floors * score
  );
}

/** Successive halving among starts from matchings, and among drawn ones as far as those are not to be trusted. */
export function* rankStarts(searcher: Searcher, settings: DescentSettings, effort: number): Steps<Standings> {
  const { starts, heldSurface } = searcher;
  const drawn = (): Entrant => starts.next(heldSurface);
  const halveDrawn = (kind: keyof typeof STARTS): Steps<Candidate[]> =>
    successiveHalving(searcher, settings, startCount(searcher, kind, effort), drawn);
  const { entrants, areReliable } = yield* matchedStarts(searcher, settings, effort);
  if (entrants.length === 0)
    return { candidates: yield* halveDrawn('drawn'), overrated: new Set(), isPredicted: false };
  const floorsWait = floorsCanWait(searcher, entrants[0].score ?? 0);
  // The ranking would pass few feasible points, and a time limit that cuts it short needs one.
  if (floorsWait && entrants[0].violation)
    yield* searcher.descend(yield* serveFloors(searcher, settings, entrants[0]), { ...settings, steps: 3 });
  for (const [i, entrant] of entrants.entries()) {
    if (!floorsWait && entrant.isSeparated && entrant.violation)
      entrants[i] = { ...(yield* serveFloors(searcher, settings, entrant)), isSeparated: true };
  }
  const count = startCount(searcher, 'matched', effort);
  const ranking = floorsWait ? { ...settings, ...FIXED_MULTIPLIERS } : settings;
  const matched = yield* successiveHalving(searcher, ranking, count, () => entrants.shift() ?? drawn());
  const [best] = [...matched].sort(byScore);
  // Matchings are made for an ideal surface.
  const { sides, hasDip } = searcher.model.surface;
  const isPredicted =
    areReliable &&
    sides === 1 &&
    !hasDip &&
    isLightlyConstrained(searcher, best) &&
    searcher.peakSnrAt(best, ranking) < TRUSTED_SNR;
  const overrated = new Set(matched.filter(({ violation }) => floorsWait && violation > 0));
  if (isPredicted || isLarge(searcher)) return { candidates: matched, overrated, isPredicted };
  const more = yield* halveDrawn('afterMatched');
  return { candidates: [...matched, ...more].sort(byScore), overrated, isPredicted };
}

/** Takes one of the standings to its optimum. It gives up once it is not on course for the score `toBeat`. */
export function* settleRanked(
  searcher: Searcher,
  settings: DescentSettings,
  { overrated }: Standings,
  candidate: Candidate,
  toBeat: number,
): Steps<Candidate> {
  const served = overrated.has(candidate) ? yield* serveFloors(searcher, settings, candidate) : candidate;
  return yield* settleGreedily(
    searcher,
    settings,
    isLarge(searcher) ? yield* settleByAnnealing(searcher, settings, served, toBeat) : served,
  );
}
