import type { Descent, Seed, Steps } from './descent.js';
import type { Candidate } from './local-search.js';

/** The steps that each round gives its runners after a hand-over. The worse half is dropped after each. */
const ROUNDS = [5, 5, 8, 30];
/** Steps in which only the phases move. Nulling the links across a multiplexed start takes long. */
const COMMITTED_STEPS = { multiplexed: 16, other: 3 };
/** Two patterns of phases are alike above this correlation. */
const ALIKE = 0.75;

export type Entrant = Seed & { readonly multiplexes?: boolean };

export const byScore = (a: Candidate, b: Candidate): number => b.score - a.score;

/** Races `count` entrants by successive halving. Returns those of the second round, the furthest first. */
export function* race(descent: Descent, count: number, nextEntrant: () => Entrant): Steps<Candidate[]> {
  const runners: Candidate[] = [];
  for (let i = 0; i < count; i++) runners.push(yield* open(descent, nextEntrant(), i % 2 === 0));
  let standings = ranked(descent, runners).slice(0, Math.ceil(count / 2));
  for (let round = 1; round < ROUNDS.length; round++) {
    yield true;
    const advanced: Candidate[] = [];
    for (const runner of standings.slice(0, Math.ceil(count / 2 ** round))) {
      advanced.push(yield* descent.from(runner, { steps: ROUNDS[round], heat: 0 }));
    }
    standings = [...ranked(descent, advanced), ...standings.slice(advanced.length)];
  }
  return standings;
}

/** The first round. Free beams would soon leave the links that a start is aimed at, so the phases move first. */
function* open(descent: Descent, entrant: Entrant, servesAll: boolean): Steps<Candidate> {
  const { merit, search } = descent;
  let seed: Seed = entrant;
  merit.servesAll = servesAll && !entrant.multipliers;
  if (merit.movesSurface) {
    const steps = entrant.multiplexes ? COMMITTED_STEPS.multiplexed : COMMITTED_STEPS.other;
    // Rigid beams leave the nulling to the surface, which is the only way into the basins where it does it.
    merit.beams = entrant.multiplexes ? 'rigid' : 'following';
    seed = { point: (yield* descent.from(entrant, { steps, tolerance: 1e-3 })).point };
    merit.beams = 'free';
  }
  // Two steps find prices for the first hand-over. A score from before it would say little where floors are high.
  yield* descent.from(yield* descent.from(seed, { steps: 2 }), { steps: ROUNDS[0], heat: 0 });
  merit.servesAll = false;
  return search.save(false);
}

/** Best first, except that a runner whose phases are like those of a better one goes behind the rest. */
function ranked({ network, merit }: Descent, runners: Candidate[]): Candidate[] {
  runners.sort(byScore);
  if (!merit.movesSurface) return runners;
  const leaders: Float64Array[][] = [];
  const followers: Candidate[] = [];
  const distinct = runners.filter((runner) => {
    const phases = network.phasesOf(runner.point);
    const phasors = [phases.map(Math.cos), phases.map(Math.sin)];
    const follows = leaders.some((leader) => correlation(leader, phasors) > ALIKE);
    if (follows) followers.push(runner);
    else leaders.push(phasors);
    return !follows;
  });
  return [...distinct, ...followers];
}

function correlation([aRe, aIm]: Float64Array[], [bRe, bIm]: Float64Array[]): number {
  let re = 0;
  let im = 0;
  for (let m = 0; m < aRe.length; m++) {
    re += aRe[m] * bRe[m] + aIm[m] * bIm[m];
    im += aRe[m] * bIm[m] - aIm[m] * bRe[m];
  }
  return Math.sqrt(re * re + im * im) / aRe.length;
}
