import { offsetFromGrid } from '../../../problem/phases.js';
import type { Grid } from '../../../problem/surfaces/form.js';
import type { Start, Steps } from '../../local/descent.js';
import { type DescentSettings, FIXED_MULTIPLIERS } from '../../local/settings.js';
import type { Searcher } from '../searcher.js';

/** The shares of the phases that are on the grid after each stage of a gradual rounding. */
const STAGES = [0.25, 0.45, 0.6, 0.72, 0.82, 0.9, 0.95];
/** The last rounding fills deep nulls anyway, so no gain is given up for them. */
const STAGE = { steps: 8, nullDepth: 50 };

/** How many common turns are compared. */
const TURNS = 16;

/** The grid of a search that has one. */
export const gridOf = ({ grid }: Searcher): Grid => grid as Grid;

/** A copy of a start, after `change` has been called for each of its phases. */
export function withPhases(
  { model }: Searcher,
  { point, multipliers }: Start,
  change: (variables: Float64Array, phase: number) => void,
): Start {
  const { points, coefficients } = model.network;
  const changed = points.clone(point);
  const variables = points.settingsOf(changed);
  for (let i = 0; i < coefficients.count; i++) change(variables, i);
  return { point: changed, multipliers };
}

/** The start with each phase on its nearest level, or on the one that `move` gives for that. */
export function rounded(
  searcher: Searcher,
  start: Start,
  move: (level: number, phase: number) => number = (level) => level,
): Start {
  const grid = gridOf(searcher);
  return withPhases(searcher, start, (variables, i) =>
    grid.put(variables, i, move(grid.levelOf(variables, i), i)),
  );
}

/** The common turn, within half a step, that brings a start's phases closest to the grid. */
export function closestTurn(searcher: Searcher, start: Start): number {
  const { points } = searcher.model.network;
  const grid = gridOf(searcher);
  const turns = Array.from({ length: TURNS }, (_, n) => grid.step * (n / TURNS - 0.5));
  const fits = turns.map((turn) => {
    const turned = points.settingsOf(start.point).slice();
    const phases = points.phasesOf(start.point).map((_, i) => (turned[i] += turn));
    return phases.reduce((sum, phase, i) => sum + Math.cos(phase - grid.angleOf(grid.levelOf(turned, i))), 0);
  });
  return turns[fits.indexOf(Math.max(...fits))];
}

/** Holds the phases nearest the grid on it first, and lets the others make up for them. */
export function* roundGradually(searcher: Searcher, settings: DescentSettings, start: Start): Steps<Start> {
  const { points } = searcher.model.network;
  const grid = gridOf(searcher);
  let current = start;
  for (const share of STAGES) {
    const free = points.settingsOf(current.point);
    const errors = points
      .phasesOf(current.point)
      .map((phase, i) => Math.abs(offsetFromGrid(phase - grid.angleOf(grid.levelOf(free, i)), 0)));
    const largest = errors.slice().sort()[Math.floor(share * errors.length)];
    const heldPhases = Uint8Array.from(errors, (error) => Number(error <= largest));
    const held = withPhases(searcher, current, (variables, i) => {
      if (heldPhases[i]) grid.put(variables, i, grid.levelOf(variables, i));
    });
    current = yield* searcher.descend(held, {
      ...settings,
      ...FIXED_MULTIPLIERS,
      movesSurface: true,
      heldPhases,
      ...STAGE,
    });
  }
  return rounded(searcher, current);
}
