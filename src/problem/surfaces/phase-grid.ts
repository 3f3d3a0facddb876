import { roundToGrid, TURN } from '../phases.js';
import type { Grid } from './form.js';

/** The multiples of 2π/2^bits, unless the phases are free. */
export function phaseGrid(bits: number | undefined): Grid | undefined {
  if (bits === undefined) return undefined;
  const levels = 2 ** bits;
  const step = TURN / levels;
  return {
    levels,
    step,
    levelOf: (variables, phase) => Math.round(roundToGrid(variables[phase], bits) / step),
    angleOf: (level) => level * step,
    put: (variables, phase, level) => void (variables[phase] = level * step),
    neighbours: (level) =>
      levels === 2 ? [1 - level] : [(level + 1) % levels, (level + levels - 1) % levels],
  };
}
