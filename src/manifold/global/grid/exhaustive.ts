import { compiledConstraints } from '../../../problem/constraints/compile.js';
import { forbidsBeams } from '../../../problem/constraints/rows.js';
import type { Problem } from '../../../problem/types.js';
import type { Candidate, Steps } from '../../local/descent.js';
import type { DescentSettings } from '../../local/settings.js';
import { isWithin, lowered } from '../population.js';
import type { Searcher } from '../searcher.js';
import { better, settleGreedily } from '../settle.js';
import { DualScreen } from './dual-screen.js';
import { gridStep } from './rounding.js';

/** The most bits in all the phases together for which every setting is tried: with one user, and with more. */
const MAX_BITS = { oneUser: 16, more: 12 };
/** A setting's subcarriers are reassigned if its first descent comes within this share of the best. */
const CLOSE = 0.05;

/** Whether the grid is small enough to try every setting. */
export function isEnumerable({ phaseBits = Infinity, dimensions }: Problem): boolean {
  return phaseBits * dimensions.elements <= (dimensions.users === 1 ? MAX_BITS.oneUser : MAX_BITS.more);
}

/** The best of every setting of the phases. Its beams are chosen for each one that a bound does not rule out. */
export function* tryEverySetting(
  searcher: Searcher,
  settings: DescentSettings,
  known: Candidate,
): Steps<Candidate> {
  const { model, starts, descent } = searcher;
  const { problem } = model.network;
  const { users, elements } = problem.dimensions;
  const { rows, custom } = compiledConstraints(problem);
  const masksOnly = custom.length === 0 && rows.every(forbidsBeams);
  const screen = users === 1 && masksOnly ? new DualScreen(model) : undefined;
  // With no direct link, a common turn changes nothing, so the last element may stay.
  const turning = masksOnly && !problem.channels.direct ? elements - 1 : elements;
  const levels = 2 ** (problem.phaseBits ?? 0);
  const step = gridStep(searcher);
  const phases = new Array<number>(elements).fill(0);
  let best = known;
  descent.begin(best, settings);
  screen?.learn(best.score);
  for (let index = 0; index < levels ** turning; index++) {
    for (let m = 0, digits = index; m < turning; m++, digits = Math.floor(digits / levels))
      phases[m] = step * (digits % levels);
    if (index % 64 === 0) yield false;
    if (screen) {
      starts.setPhases(phases);
      if (screen.rulesOut()) continue;
    }
    const start = { point: starts.servingAll(phases), multipliers: best.multipliers };
    const toBeat = screen ? -Infinity : lowered(best.score, CLOSE);
    let found = yield* searcher.descend(start, { ...settings, toBeat });
    if (isWithin(CLOSE, found.score, best.score)) found = yield* settleGreedily(searcher, settings, found);
    best = better(best, found);
    if (screen) descent.begin(found, settings);
    screen?.learn(found.score);
  }
  return best;
}
