// Deep nulls make a narrow, curved valley in which the phases can hardly move. So the phases do most of their moving
// while the nulls are shallow, and the nulls are deepened in stages.
import type { Candidate, Start, Steps } from '../local/descent.js';
import { type DescentSettings, FIXED_MULTIPLIERS } from '../local/settings.js';
import { type Assignment, OFF } from './assignment/assignment.js';
import { lowered } from './population.js';
import type { Searcher } from './searcher.js';

/** The stages: how far a null is below its user's signal, as a ratio of powers. */
const DEPTHS = [3, 10, 30, 100, 300, 2e3, 3e4, 1e6, 1e8];
const STAGE = { steps: 12, tolerance: 2e-4, ...FIXED_MULTIPLIERS, toBeat: -Infinity };
/** A descent that is already near its optimum begins at this depth, and only at SNRs above the second number. */
const NEAR = { depth: 300, leastSnr: 1e4 };

/** After streams have moved, the nulls are deepened again from here. */
export const DEPTH_AFTER_MOVE = 30;
/** From this depth on, a point is given up if it is this share below the score to beat. Shallow nulls only flatter it. */
const GIVING_UP = { depth: 300, share: 0.005 };

/** From this depth on, a stage is repeated while some stream's discounted interference is this many times the noise. */
const LAG = { depth: 30, interference: 5, weight: 3, repeats: 2 };

export interface Deepened extends Start {
  readonly hopeless: boolean;
}

/**
 * A stream whose nulls lag behind the others' would be left behind for good. This raises its barrier to κ·ω·γ₀/γ, about,
 * which pulls the harder the further it lags. It returns nothing if no stream lags at the point last measured.
 */
function raisedForLaggards({ model }: Searcher, barrier?: Float64Array): Float64Array | undefined {
  const { streams, problem } = model.network;
  const K = problem.dimensions.users;
  const raised = barrier?.map((weight, i) => {
    const [k, l] = [i % K, Math.floor(i / K)];
    const lags = streams.snr(k, l) > LAG.interference * streams.sinr(k, l);
    return lags ? LAG.weight * weight * (1 + streams.sinr(k, l)) : weight;
  });
  return raised?.some((weight, i) => weight !== barrier?.[i]) ? raised : undefined;
}

function* deepenNulls(
  searcher: Searcher,
  settings: DescentSettings,
  start: Start,
  firstDepth: number,
): Steps<Deepened> {
  const { multipliers } = start;
  const { toBeat } = settings;
  let { point } = start;
  let repeats = settings.movesSurface ? LAG.repeats : 0;
  for (const nullDepth of DEPTHS.filter((depth) => depth >= firstDepth)) {
    const stage = { ...settings, ...STAGE, nullDepth };
    let reached = yield* searcher.descend({ point, multipliers }, stage);
    for (; repeats > 0 && nullDepth >= LAG.depth; repeats--) {
      const barrier = raisedForLaggards(searcher, settings.barrier);
      if (!barrier) break;
      reached = yield* searcher.descend({ point: reached.point, multipliers }, { ...stage, barrier });
    }
    point = reached.point;
    const hopeless = nullDepth >= GIVING_UP.depth && reached.score < lowered(toBeat, GIVING_UP.share);
    if (hopeless && (reached.converged || nullDepth > GIVING_UP.depth))
      return { point, multipliers, hopeless };
    if (searcher.model.network.streams.peakSnr() < 3 * nullDepth) break;
  }
  return { point, multipliers, hopeless: false };
}

/** The descent on the exact model that ends the stages. */
export function finishStages(
  searcher: Searcher,
  settings: DescentSettings,
  start: Deepened,
): Steps<Candidate> {
  return searcher.descend(start, start.hopeless ? { ...settings, steps: 0 } : settings);
}

/** A descent that, at a high SNR, first goes through the deeper stages. */
export function* descendInStages(
  searcher: Searcher,
  settings: DescentSettings,
  start: Start,
): Steps<Candidate> {
  const { descent, model } = searcher;
  descent.begin(start, settings);
  if (!settings.movesSurface || model.network.streams.peakSnr() < NEAR.leastSnr)
    return yield* descent.finish();
  return yield* finishStages(searcher, settings, yield* deepenNulls(searcher, settings, start, NEAR.depth));
}

/** The barrier that makes the objective Σ ν·ln γ over an assignment's streams, so that none is switched off. */
export function barrierOver({ model }: Searcher, assignment: Assignment, start: Start): Float64Array {
  const weights = model.rates.floors.map(
    (floor, k) =>
      Math.max(model.objective.weights[k], floor > 0 ? 0.5 : 0) +
      model.multipliers.floorWeight(k, start.multipliers),
  );
  return Float64Array.from(assignment, (group, i) => (group === OFF ? 0 : weights[i % weights.length]));
}

/** Separates an assignment's streams, behind that barrier. */
export function separateStreams(
  searcher: Searcher,
  settings: DescentSettings,
  start: Start,
  assignment: Assignment,
  firstDepth: number,
): Steps<Deepened> {
  const barrier = barrierOver(searcher, assignment, start);
  // Beams alone reach nulls of any depth in a few steps.
  return deepenNulls(
    searcher,
    { ...settings, barrier },
    start,
    settings.movesSurface ? firstDepth : DEPTHS[DEPTHS.length - 1],
  );
}
