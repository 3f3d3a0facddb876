import type { Start, Steps } from '../local/descent.js';
import { type DescentSettings, FULL_DESCENT } from '../local/settings.js';
import { meetNegligibleFloors } from './negligible-floors.js';
import type { Searcher } from './searcher.js';

const ATTEMPTS = 10;

/** Converges on a start's optimum, then raises the penalties until it is feasible. Returns whether it is. */
export function* polish(
  searcher: Searcher,
  base: DescentSettings,
  start: Start,
  tolerance: number,
): Steps<boolean> {
  const { model } = searcher;
  // A Lagrangian within the tolerance leaves the shortfalls within about its square root.
  let settings = { ...base, tolerance, margin: 0.1 * Math.sqrt(tolerance) };
  const violationAt = (candidate: Start): number => {
    if (model.violation(base.safety) > 0) meetNegligibleFloors(searcher, settings, candidate);
    return model.violation(base.safety);
  };
  let current = yield* searcher.descend(start, { ...settings, steps: 2 * FULL_DESCENT });
  let violation = violationAt(current);
  for (let attempt = 0; attempt < ATTEMPTS && violation > 0; attempt++) {
    if (attempt > 2 && model.terms.violation(0) > 0.01) break;
    // Bounds that leave no room between them can be met only with no margin.
    const margin = attempt > 2 ? settings.margin / 10 : settings.margin;
    settings = { ...settings, margin, penaltyScale: 5 * settings.penaltyScale };
    model.customs.tighten();
    current = yield* searcher.descend(current, { ...settings, steps: FULL_DESCENT / 2, untilFeasible: true });
    violation = violationAt(current);
  }
  yield true;
  return violation === 0;
}
