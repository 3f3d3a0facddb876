// In line of sight, the basins differ in which stations the surface joins to which users, and that can be predicted.
import type { Candidate, Steps } from '../local/descent.js';
import { type DescentSettings, FIXED_MULTIPLIERS } from '../local/settings.js';
import { OFF } from './assignment/assignment.js';
import { barrierOver } from './continuation.js';
import { LinkMatchings, type Matching } from './link-matching.js';
import { ITERATIONS } from './matched-phases.js';
import type { Searcher } from './searcher.js';
import { byScore } from './settle.js';
import type { Entrant } from './successive-halving.js';
import { isLarge } from './work-limit.js';

/**
 * Matchings predict the basins where the links have this share of the gain that a pure line of sight would. On fewer
 * subcarriers, the surface can align scattering as well.
 */
const RELIABLE = { lineOfSight: 0.5, subcarriers: 4 };
/**
 * Phases are sought for this many matchings, and then for the neighbours of the best in so many rounds, for about this
 * many steps' time in all. Each link but one adds tries.
 */
const AIMED = { first: 24, rounds: 5, steps: 20, triesForLink: 3 };
/** The complex multiplications that take as long as one pattern's part in an iteration. */
const AIMING_COST = { fixed: 60, forElement: 2 };
/** One unit of effort separates this many of them, and the better half go on. */
const SEPARATED = 5;
/** A separation takes these steps with shallow nulls, and then these on the exact model. */
const SHALLOW = { steps: 8, nullDepth: 10 };
const DEEP = { steps: 6 };

interface Aimed {
  readonly matching: Matching;
  readonly phases: readonly number[];
  readonly value: number;
}

export interface MatchedStarts {
  readonly entrants: Entrant[];
  /** Whether there is enough line of sight for the best basin to be among them, as a rule. */
  readonly areReliable: boolean;
}

/** Finds phases for the first of the matchings, at least for `least` of them, and for others near the best. Best first. */
function* aim(searcher: Searcher, matchings: LinkMatchings, list: Matching[], least: number): Steps<Aimed[]> {
  const end = searcher.work + AIMED.steps;
  const patternCost = AIMING_COST.fixed + AIMING_COST.forElement * searcher.model.network.coefficients.count;
  const aimed: Aimed[] = [];
  const [seen, explored] = [new Set<string>(), new Set<Aimed>()];
  let queue = list.slice(0, Math.max(least, AIMED.first));
  for (let round = 0; round <= AIMED.rounds; round++) {
    for (const matching of queue) {
      if (aimed.length >= least && searcher.work > end) break;
      if (seen.has(String(matching))) continue;
      seen.add(String(matching));
      const tries = AIMED.triesForLink * (matching.length - 1);
      aimed.push({ matching, ...matchings.aim(matching, tries) });
      searcher.countWork(patternCost * tries * ITERATIONS * matching.length ** 2);
      yield false;
    }
    const best = aimed.sort((a, b) => b.value - a.value).find((one) => !explored.has(one));
    if (!best || searcher.work > end) break;
    explored.add(best);
    queue = matchings.neighbours(best.matching);
  }
  return aimed;
}

/** Serves a matching's users on every subcarrier, and separates their streams. The constraints wait. */
function* separate(searcher: Searcher, base: DescentSettings, { matching, phases }: Aimed): Steps<Candidate> {
  const { model, starts } = searcher;
  const { problem, groups, closedFormBeams } = model.network;
  const { stations: Q, users: K, subcarriers: L } = problem.dimensions;
  const assignment = new Int16Array(L * K).fill(OFF);
  for (const link of matching) {
    const [user, group] = [Math.floor(link / Q), (link % Q) % groups];
    for (let l = 0; l < L; l++) if (closedFormBeams.allows(group, user, l)) assignment[l * K + user] = group;
  }
  const start = { point: starts.serving(assignment, model.surface.variablesToward(phases)) };
  const settings = { ...base, ...FIXED_MULTIPLIERS, barrier: barrierOver(searcher, assignment, start) };
  const { point } = yield* searcher.descend(start, { ...settings, ...SHALLOW });
  return yield* searcher.descend({ point }, { ...settings, ...DEEP });
}

/** The two best users, each served by all the stations, and the two best links alone. */
function loneUserStarts({ model, starts }: Searcher, singles: readonly Matching[]): Entrant[] {
  const Q = model.network.problem.dimensions.stations;
  const users = Q > 1 ? [...new Set(singles.map(([link]) => Math.floor(link / Q)))] : [];
  const fromAll = users.map((k) => Array.from({ length: Q }, (_, q) => k * Q + q));
  return [fromAll[0], fromAll[1], singles[0], singles[1]]
    .filter(Boolean)
    .map((links) => starts.alignedTo(links));
}

/**
 * Starts from the most promising matchings, for a sum of rates on a surface that moves. With little line of sight only
 * a large problem gets them, since it cannot afford many drawn starts.
 */
export function* matchedStarts(
  searcher: Searcher,
  settings: DescentSettings,
  effort: number,
): Steps<MatchedStarts> {
  const { model, starts } = searcher;
  const none = { entrants: [], areReliable: false };
  if (!settings.movesSurface || !model.objective.isSum) return none;
  const isWide = model.network.problem.dimensions.subcarriers >= RELIABLE.subcarriers;
  const matchings = new LinkMatchings(model, starts.aligned);
  const areReliable = isWide && matchings.lineOfSightShare() >= RELIABLE.lineOfSight;
  if (!areReliable && !isLarge(searcher)) return none;
  yield false;
  const all = matchings.best();
  const count = Math.ceil(effort * SEPARATED);
  const aimed = yield* aim(
    searcher,
    matchings,
    all.filter(({ length }) => length > 1),
    count,
  );
  const separated: Candidate[] = [];
  for (const one of aimed.slice(0, count)) separated.push(yield* separate(searcher, settings, one));
  const best = separated.sort(byScore).slice(0, Math.max(2, Math.ceil(separated.length / 2)));
  const entrants = [
    ...best.map(({ point, score, violation }) => ({ point, score, violation, isSeparated: true })),
    ...loneUserStarts(
      searcher,
      all.filter(({ length }) => length === 1),
    ),
  ];
  return { entrants, areReliable };
}
