import type { Candidate, Start, Steps } from '../local/descent.js';
import type { DescentSettings } from '../local/settings.js';
import { haveLikePhases } from './likeness.js';
import type { Searcher } from './searcher.js';
import { byScore } from './settle.js';

/** The steps that each round gives its candidates after a reassignment. The worse half is dropped after each. */
const ROUNDS = [5, 5, 8, 30];
/** Steps in which only the phases move. Nulling the links across a multiplexed start takes long. */
const PHASE_STEPS = { multiplexed: 16, other: 3 };

export interface Entrant extends Start {
  /** Whether the surface has yet to null the links across its streams, or has done so already. */
  readonly multiplexes?: boolean;
  readonly isSeparated?: boolean;
}

/** Narrows `count` starts down by successive halving. Returns them all, those that went furthest first. */
export function* successiveHalving(
  searcher: Searcher,
  settings: DescentSettings,
  count: number,
  nextStart: () => Entrant,
): Steps<Candidate[]> {
  const opened: Candidate[] = [];
  for (let i = 0; i < count; i++) opened.push(yield* open(searcher, settings, nextStart(), i % 2 === 0));
  let standings = ranked(searcher, settings, opened);
  yield true;
  for (let round = 1; round < ROUNDS.length; round++) {
    const advanced: Candidate[] = [];
    for (const candidate of standings.slice(0, Math.ceil(count / 2 ** round))) {
      advanced.push(yield* searcher.reassign(candidate, { ...settings, steps: ROUNDS[round] }));
    }
    standings = [...ranked(searcher, settings, advanced), ...standings.slice(advanced.length)];
  }
  return standings;
}

/** The first round. Free beams would soon leave the links that a start is aligned to, so the phases move first. */
function* open(
  searcher: Searcher,
  base: DescentSettings,
  entrant: Entrant,
  servesAll: boolean,
): Steps<Candidate> {
  const settings = { ...base, countsNegativeRates: servesAll && !entrant.isSeparated };
  let start: Start = entrant;
  if (settings.movesSurface && !entrant.isSeparated) {
    const steps = entrant.multiplexes ? PHASE_STEPS.multiplexed : PHASE_STEPS.other;
    // Fixed beams leave the nulling to the surface, which is the only way into the basins where it does it.
    const beams = entrant.multiplexes ? 'fixed' : 'carried';
    start = {
      point: (yield* searcher.descend(entrant, { ...settings, beams, steps, tolerance: 1e-3 })).point,
    };
  }
  // Two steps find prices for the first reassignment. A score from before it would say little where floors are high.
  const priced = yield* searcher.descend(start, { ...settings, steps: 2 });
  return { ...(yield* searcher.reassignHere(priced, { ...settings, steps: ROUNDS[0] })), converged: false };
}

/** Best first, except that a candidate whose phases are like those of a better one goes behind the rest. */
function ranked(
  { model }: Searcher,
  { movesSurface }: DescentSettings,
  candidates: Candidate[],
): Candidate[] {
  candidates.sort(byScore);
  if (!movesSurface) return candidates;
  const leaders: Candidate[] = [];
  const followers: Candidate[] = [];
  for (const candidate of candidates) {
    const follows = leaders.some((leader) => haveLikePhases(model.network.points, leader, candidate));
    (follows ? followers : leaders).push(candidate);
  }
  return [...leaders, ...followers];
}
