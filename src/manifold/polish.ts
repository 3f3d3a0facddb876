import type { Descent, Seed, Steps } from './descent.js';
import { FULL_DESCENT } from './explore.js';

const ATTEMPTS = 10;

/** Converges on a seed's optimum, stiffening the penalties until the point is inside every bound. */
export function* polish(descent: Descent, seed: Seed, tolerance: number): Steps<void> {
  const { merit, search } = descent;
  const { penalties } = merit;
  const { hardness, margin } = penalties;
  let current = yield* descent.from(seed, { steps: 2 * FULL_DESCENT, tolerance });
  for (let attempt = 0; attempt < ATTEMPTS && penalties.violation(descent.incumbent.safety) > 0; attempt++) {
    // Bounds that leave no room between them can be met only by aiming right at them.
    if (attempt >= ATTEMPTS / 2) penalties.margin /= 10;
    penalties.hardness *= 8;
    current = yield* descent.from(current, { steps: FULL_DESCENT / 2, tolerance: 0, untilFeasible: true });
    if (penalties.violation(0) > 1e-2 && attempt > 1) break;
  }
  void search;
  Object.assign(penalties, { hardness, margin });
  yield true;
}
