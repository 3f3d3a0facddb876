// The size of an objective such as a power is not known until a good point is, and may be a millionth of a start's.
import type { Start, Steps } from '../local/descent.js';
import type { DescentSettings } from '../local/settings.js';
import { rounded } from './grid/rounding.js';
import type { Searcher } from './searcher.js';

/** The power is cut to this share at a time. */
const CUT = 0.25;
const ROUNDS = 8;
const STEPS = 25;
/** The objective's factor has settled once a round changes it by no more than this. */
const SETTLED = 4;

/** Cuts the power of the best point so far, for as long as that improves it. Returns the result, if it ever did. */
function* cutPower(
  { incumbent, starts, descent }: Searcher,
  settings: DescentSettings,
): Steps<Start | undefined> {
  const first = incumbent.version;
  for (let version = -1; version !== incumbent.version;) {
    version = incumbent.version;
    descent.begin({ point: starts.attenuated(incumbent.point, CUT) }, { ...settings, movesSurface: false });
    yield false;
  }
  return incumbent.version === first ? undefined : { point: incumbent.point };
}

/** Descends until the objective's factor has settled, and then fixes the origin of the scores. */
export function* descendToScale(searcher: Searcher, settings: DescentSettings, start: Start): Steps<Start> {
  const { model, descent } = searcher;
  const { objective } = model;
  if (objective.isNormalised) return start;
  let current = start;
  descent.begin(current, settings);
  for (let round = 0; round < ROUNDS; round++) {
    current = (yield* cutPower(searcher, settings)) ?? current;
    objective.scale.followBest();
    const before = objective.factor;
    current = yield* searcher.descend({ point: current.point }, { ...settings, steps: STEPS });
    objective.scale.followBest();
    if (Math.abs(Math.log2(objective.factor / before)) <= Math.log2(SETTLED)) break;
  }
  objective.scale.shiftToBest();
  searcher.judgeIncumbent(settings);
  return { point: current.point, multipliers: current.multipliers };
}

/** The same from the best point so far. The constraints are then calibrated again, on a start with the power found. */
export function* findScale(searcher: Searcher, settings: DescentSettings): Steps<void> {
  const { model, incumbent, starts, descent, heldSurface, grid } = searcher;
  if (model.objective.isNormalised) return;
  yield* descendToScale(searcher, settings, { point: incumbent.point });
  const start = starts.next(heldSurface);
  model.recalibrate();
  descent.begin(grid ? rounded(searcher, start) : start, settings);
  model.customs.rescale();
  searcher.judgeIncumbent(settings);
  yield true;
}
