import { fieldPath, wrongValue } from '../input/fields.js';
import { readBeams } from './beams.js';
import { readSurfaceSettings } from './surfaces/index.js';
import type { Allocation, Problem } from './types.js';

/** A checked copy of the surface's settings and the beams. Other fields are passed over, so that a solution will do. */
export function readAllocation(value: unknown, path: string, problem: Problem): Allocation {
  if (typeof value !== 'object' || value === null) throw wrongValue(value, path, '{ phases, beamformers }');
  const { beamformers } = value as Record<string, unknown>;
  return {
    ...readSurfaceSettings(value, path, problem),
    beamformers: readBeams(beamformers, fieldPath(path, 'beamformers'), problem.dimensions),
  };
}
