import type { SearchContext } from '../problem/search.js';
import type { Allocation } from '../problem/types.js';
import type { Descent, Seed, Steps } from './descent.js';
import { best, FULL_DESCENT, race, settle, wander } from './explore.js';
import { GridSearch } from './grid.js';
import type { Candidate } from './local-search.js';
import { polish } from './polish.js';
import { T } from './tune.js';

/** One unit of effort is a race of this many starts, and this many steps of wandering from the best. */
const STARTS = T.starts ?? 20;
const WANDER_STEPS = T.wander ?? 200;
/** A search that has found no feasible point takes up to this many times its effort. */
const PERSISTENCE = 3;
const COLD_TOLERANCE = T.ctol ?? 1e-9;
const WARM_TOLERANCE = T.wtol ?? 1e-6;

/** The whole search. Its answer is the descent's incumbent. */
export function* strategy(descent: Descent, { start, fixedPhases, effort }: SearchContext): Steps<void> {
  const { merit, incumbent, network } = descent;
  const { phaseBits, dimensions } = network.problem;
  const freePhases = dimensions.elements > 0 && !fixedPhases;
  const grid = freePhases && phaseBits ? new GridSearch(descent, phaseBits) : undefined;
  merit.movesSurface = freePhases && !grid;

  if (start) {
    descent.enter('polish');
    yield* refine(descent, seedOf(descent, start, fixedPhases), grid);
    if (incumbent.isFeasible) return;
  }
  descent.enter('search');
  // One whole descent comes first, so that a short time limit still has a point to return.
  const first = { point: descent.starts.next() };
  let champion = yield* descent.from(grid?.rounded(first) ?? first, { steps: FULL_DESCENT / 4 });
  yield true;
  let finalists = [champion];
  for (let spent = 0; spent < effort * (incumbent.isFeasible || spent === 0 ? 1 : PERSISTENCE);) {
    const share = Math.min(1, spent < effort ? effort - spent : effort);
    finalists = yield* searchOnce(descent, share, grid);
    // A new winner gets the wandering that the champion has had; then the better of the two gets more.
    const steps = (share * WANDER_STEPS) / 2;
    champion = best(champion, yield* wander(descent, finalists[0], steps));
    champion = yield* grid ? grid.wander(champion, (T.gw ?? 6) * steps) : wander(descent, champion, steps);
    spent += share;
  }
  if (effort === 0) return;
  descent.enter('polish');
  for (const candidate of [champion, ...finalists.slice(1)]) {
    yield* polish(descent, candidate, COLD_TOLERANCE);
    if (merit.penalties.violation(incumbent.safety) === 0) break;
  }
}

/** A race of fresh starts, and then of their roundings if there is a grid. Returns the finalists, best first. */
function* searchOnce(descent: Descent, share: number, grid?: GridSearch): Steps<Candidate[]> {
  const count = Math.ceil(share * STARTS);
  if (grid) descent.merit.movesSurface = true;
  const [winner, ...others] = yield* race(descent, count, () => ({ point: descent.starts.next() }));
  const finalists = [yield* settle(descent, winner), ...others];
  if (!grid) return finalists;
  descent.merit.movesSurface = false;
  return yield* grid.fromFree(finalists, count);
}

/** A local search from the caller's allocation. */
function* refine(descent: Descent, seed: Seed, grid?: GridSearch): Steps<void> {
  const { penalties } = descent.merit;
  const { hardness } = penalties;
  // The start comes without its multipliers. A stiff penalty finds them before the point has moved far.
  penalties.hardness = T.wh ?? 50;
  let current = yield* descent.from(grid?.rounded(seed) ?? seed, {
    steps: T.ws ?? 6,
    tolerance: WARM_TOLERANCE,
  });
  penalties.hardness = hardness;
  if (grid) current = yield* grid.climb(current);
  yield* polish(descent, current, WARM_TOLERANCE);
}

function seedOf(descent: Descent, start: Allocation, fixedPhases?: readonly number[]): Seed {
  const { network, starts } = descent;
  const { maxPowerW } = network.problem;
  const phases = fixedPhases ?? start.phases;
  const point = new Float64Array(network.pointLength);
  point.set(phases, network.phaseOffset);
  network.addBeams(point, start.beamformers, (q) => 1 / Math.sqrt(maxPowerW[q]));
  void starts;
  const { re, im } = start.beamformers;
  const perStation = re.length / maxPowerW.length;
  maxPowerW.forEach((budget, q) => {
    let sent = 0;
    for (let i = q * perStation; i < (q + 1) * perStation; i++) sent += re[i] * re[i] + im[i] * im[i];
    point[network.slackOffset + q] = Math.sqrt(Math.max(0, 1 - sent / budget));
  });
  return { point };
}
