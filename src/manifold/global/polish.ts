import type { Candidate, Start, Steps } from '../local/descent.js';
import { type DescentSettings, FULL_DESCENT } from '../local/settings.js';
import { meetNegligibleFloors } from './negligible-floors.js';
import { isWithin } from './population.js';
import type { Searcher } from './searcher.js';
import { isLarge } from './work-limit.js';

const ATTEMPTS = { toBeFeasible: 10, toUseRoom: 5, toConverge: 2 };
/** The share of the score that unused room inside the bounds may be worth. */
const UNUSED_ROOM = 1e-4;

/** The kinks of a bounded error are sharpened in these stages. */
const SMOOTHINGS = [0.02, 0.004, 5e-4];

/** A sum that has not converged in these steps is on a slow tail, and is taken only to this tolerance. */
const SLOW = { small: { steps: 25, tolerance: 1e-7 }, large: { steps: 10, tolerance: 1e-6 } };

/** A Lagrangian within the tolerance leaves the shortfalls within about its square root. */
const toTolerance = (settings: DescentSettings, tolerance: number): DescentSettings => ({
  ...settings,
  tolerance,
  margin: 0.1 * Math.sqrt(tolerance),
});

const stiffened = (settings: DescentSettings, margin: number): DescentSettings => ({
  ...settings,
  margin,
  penaltyScale: 5 * settings.penaltyScale,
  modelsPenalties: true,
  steps: FULL_DESCENT / 2,
});

/** Where the bounds leave little room, a multiplier that has overshot falls only slowly. Higher penalties hasten that. */
function* useRoom(searcher: Searcher, base: DescentSettings, from: Candidate): Steps<void> {
  const { model, incumbent } = searcher;
  let [settings, current] = [base, from];
  for (let attempt = 0; attempt < ATTEMPTS.toUseRoom; attempt++) {
    // Where multipliers alone weigh the users, a score says little of the room until they have converged.
    const isSure = current.converged || model.objective.weighsUsers || attempt >= ATTEMPTS.toConverge;
    if (isSure && isWithin(UNUSED_ROOM, incumbent.objective, current.score)) return;
    settings = stiffened(settings, settings.margin / 3);
    current = yield* searcher.descend(current, settings);
  }
}

/** Converges on a start's optimum, then raises the penalties until it is feasible. Returns whether it is. */
export function* polish(
  searcher: Searcher,
  base: DescentSettings,
  start: Start,
  tolerance: number,
): Steps<boolean> {
  const { model } = searcher;
  let settings = toTolerance(base, tolerance);
  const violationAt = (candidate: Start): number => {
    if (model.violation(base.safety) > 0) meetNegligibleFloors(searcher, settings, candidate);
    return model.violation(base.safety);
  };
  let sharpened = start;
  for (const smoothing of model.network.errors.areBounded ? SMOOTHINGS : []) {
    sharpened = yield* searcher.descend(sharpened, {
      ...settings,
      tolerance: Math.max(tolerance, 1e-4 * settings.smoothing),
    });
    settings = { ...settings, smoothing };
  }
  const slow = model.objective.isSum ? SLOW[isLarge(searcher) ? 'large' : 'small'] : undefined;
  let current = yield* searcher.descend(sharpened, { ...settings, steps: slow?.steps ?? 2 * FULL_DESCENT });
  if (slow && !current.converged) {
    settings = toTolerance(settings, Math.max(tolerance, slow.tolerance));
    searcher.descent.resume({ ...settings, steps: 2 * FULL_DESCENT });
    current = yield* searcher.descent.finish();
  }
  let violation = violationAt(current);
  for (let attempt = 0; attempt < ATTEMPTS.toBeFeasible && violation > 0; attempt++) {
    if (attempt > 2 && model.terms.violation(0) > 0.01) break;
    // Bounds that leave no room between them can be met only with no margin.
    settings = stiffened(settings, attempt > 2 ? settings.margin / 10 : settings.margin);
    model.customs.tighten();
    current = yield* searcher.descend(current, { ...settings, untilFeasible: true });
    violation = violationAt(current);
  }
  if (violation === 0) yield* useRoom(searcher, settings, current);
  yield true;
  return violation === 0;
}
