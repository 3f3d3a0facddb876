import type { Start } from '../local/descent.js';
import type { DescentSettings } from '../local/settings.js';
import { allowedGroups } from './assignment/assignment.js';
import type { Searcher } from './searcher.js';

/** A faint stream is sent this many times stronger than its floor needs. */
const HEADROOM = 9;

/**
 * A floor far below the others weighs too little in the Lagrangian for a descent to notice it. This adds a faint stream
 * for each user who misses such a floor, and offers the result to the incumbent.
 */
export function meetNegligibleFloors(
  { model, descent, starts }: Searcher,
  settings: DescentSettings,
  start: Start,
): void {
  const { network, rates } = model;
  const { streams, closedFormBeams, problem } = network;
  const isNegligible = (floor: number): boolean => floor > 0 && floor < rates.negligibleFloor;
  if (!rates.floors.some(isNegligible)) return;
  descent.begin(start, settings);
  const point = starts.scratchCopy(descent.position);
  closedFormBeams.factorAt();
  rates.floors.forEach((floor, k) => {
    if (!isNegligible(floor) || rates.shortfall(k) < -settings.safety) return;
    for (let l = 0; l < problem.dimensions.subcarriers; l++) {
      const snr = HEADROOM * rates.floorUnits[k] * streams.disturbance(k, l);
      for (const group of allowedGroups(network, k, l).slice(0, 1))
        closedFormBeams.addStream(point, group, k, l, snr);
    }
  });
  descent.measureAt(point, start.multipliers, settings);
}
