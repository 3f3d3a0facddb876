import { compiledConstraints } from '../../../problem/constraints/compile.js';
import { forbidsBeams } from '../../../problem/constraints/rows.js';
import type { Candidate, Steps } from '../../local/descent.js';
import type { DescentSettings } from '../../local/settings.js';
import { OFF, presentAssignment } from '../assignment/assignment.js';
import { isWithin, lowered } from '../population.js';
import type { Searcher } from '../searcher.js';
import { better, settleGreedily } from '../settle.js';
import { DualScreen } from './dual-screen.js';
import { gridOf } from './rounding.js';

/** The most bits in all the phases together for which every setting is tried: with one user, and with more. */
const MAX_BITS = { oneUser: 16, more: 12 };
/** A setting's subcarriers are reassigned if its first descent comes within this share of the best. */
const CLOSE = 0.05;

/** Whether there is a grid, small enough to try every setting. */
export function isEnumerable({ grid, model: { network } }: Searcher): boolean {
  const bits = network.problem.dimensions.users === 1 ? MAX_BITS.oneUser : MAX_BITS.more;
  return grid !== undefined && grid.levels ** network.coefficients.count <= 2 ** bits;
}

/** Dispersion gives a lone user an optimum for each number of subcarriers. This drops its weakest while that gains. */
function* dropWeakest(searcher: Searcher, settings: DescentSettings, from: Candidate): Steps<Candidate> {
  const { model, descent, starts } = searcher;
  const { streams, points } = model.network;
  for (let current = from; ;) {
    descent.measure(current, settings);
    const assignment = presentAssignment(model.network);
    const served = [...assignment.keys()].filter((l) => assignment[l] !== OFF);
    if (served.length < 2) return current;
    const point = starts.scratchCopy(descent.position);
    const weakest = served.reduce((a, b) => (streams.sinr(0, b) < streams.sinr(0, a) ? b : a));
    points.scaleSubcarrier(point, weakest, 0);
    descent.measureAt(point, current.multipliers, { ...settings, toBeat: current.score });
    const next = yield* descent.finish();
    if (!searcher.gains(next, current)) return current;
    current = next;
  }
}

/** The best of every setting of the phases. Its beams are chosen for each one that a bound does not rule out. */
export function* tryEverySetting(
  searcher: Searcher,
  settings: DescentSettings,
  known: Candidate,
): Steps<Candidate> {
  const { model, starts, descent } = searcher;
  const { problem, points, coefficients } = model.network;
  const { rows, custom } = compiledConstraints(problem);
  const masksOnly = custom.length === 0 && rows.every(forbidsBeams);
  const screen = problem.dimensions.users === 1 && masksOnly ? new DualScreen(model) : undefined;
  // With no direct link, a common turn of an ideal surface changes nothing, so the last element may stay.
  const turning = coefficients.count - Number(masksOnly && !problem.channels.direct && !model.surface.write);
  const grid = gridOf(searcher);
  const { levels } = grid;
  const variables = points.settingsOf(known.point).slice();
  let best = known;
  descent.begin(best, settings);
  screen?.learn(best.score);
  for (let index = 0; index < levels ** turning; index++) {
    for (let m = 0, digits = index; m < turning; m++, digits = Math.floor(digits / levels))
      grid.put(variables, m, digits % levels);
    if (index % 64 === 0) yield false;
    if (screen) {
      starts.setSurface(variables);
      if (screen.rulesOut()) continue;
    }
    const start = { point: starts.servingAll(variables), multipliers: best.multipliers };
    const toBeat = screen ? -Infinity : lowered(best.score, CLOSE);
    let found = yield* searcher.descend(start, { ...settings, toBeat });
    if (isWithin(CLOSE, found.score, best.score)) found = yield* settleGreedily(searcher, settings, found);
    if (screen) found = yield* dropWeakest(searcher, settings, found);
    best = better(best, found);
    if (screen) descent.begin(found, settings);
    screen?.learn(found.score);
  }
  return best;
}
