import { offsetFromGrid, roundToGrid } from '../../../problem/allocation.js';
import type { Start, Steps } from '../../local/descent.js';
import { type DescentSettings, FIXED_MULTIPLIERS } from '../../local/settings.js';
import type { Searcher } from '../searcher.js';

/** The shares of the elements that are on the grid after each stage of a gradual rounding. */
const STAGES = [0.25, 0.45, 0.6, 0.72, 0.82, 0.9, 0.95];
/** The last rounding fills deep nulls anyway, so no gain is given up for them. */
const STAGE = { steps: 8, nullDepth: 50 };

const bitsOf = ({ model }: Searcher): number => model.network.problem.phaseBits ?? Infinity;

/** The angle between neighbours on the grid. */
export const gridStep = (searcher: Searcher): number => (2 * Math.PI) / 2 ** bitsOf(searcher);

export function withPhases(
  { model }: Searcher,
  { point, multipliers }: Start,
  change: (phase: number, element: number) => number,
): Start {
  const { points } = model.network;
  const changed = points.clone(point);
  const phases = points.phasesOf(changed);
  for (let m = 0; m < phases.length; m++) phases[m] = change(phases[m], m);
  return { point: changed, multipliers };
}

/** The start with each phase turned, and then put on the grid. */
export function rounded(
  searcher: Searcher,
  start: Start,
  turn: (element: number) => number = () => 0,
): Start {
  const bits = bitsOf(searcher);
  return withPhases(searcher, start, (phase, m) => roundToGrid(phase + turn(m), bits));
}

/** Holds the elements nearest the grid on it first, and lets the others make up for them. */
export function* roundGradually(searcher: Searcher, settings: DescentSettings, start: Start): Steps<Start> {
  const { points, problem } = searcher.model.network;
  const bits = bitsOf(searcher);
  let current = start;
  for (const share of STAGES) {
    const errors = points.phasesOf(current.point).map((phase) => Math.abs(offsetFromGrid(phase, bits)));
    const largest = errors.slice().sort()[Math.floor(share * problem.dimensions.elements)];
    const heldElements = Uint8Array.from(errors, (error) => Number(error <= largest));
    const held = withPhases(searcher, current, (phase, m) =>
      heldElements[m] ? roundToGrid(phase, bits) : phase,
    );
    current = yield* searcher.descend(held, {
      ...settings,
      ...FIXED_MULTIPLIERS,
      movesSurface: true,
      heldElements,
      ...STAGE,
    });
  }
  return rounded(searcher, current);
}
