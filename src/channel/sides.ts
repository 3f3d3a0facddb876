// Which side of a surface each station and receiver is on.
import { InputError } from '../input/error.js';
import { dot } from '../linalg/vectors.js';
import type { Side } from '../problem/surfaces/types.js';
import type { Position } from './geometry.js';
import type { Layout, Site, SurfaceSite } from './layout.js';

/** A site this near a surface's plane, in metres, counts as in front. */
const IN_PLANE_M = 1e-9;

export const isInFront = ({ positionM, normal }: SurfaceSite, site: Position): boolean =>
  dot(normal, site) - dot(normal, positionM) >= -IN_PLANE_M;

/** A receiver's side of a STAR surface. Several surfaces share one list of sides, so they must agree. */
export function starSideOf({ surfaces }: Layout, { path, positionM }: Site): Side {
  const fronts = surfaces.filter((surface) => isInFront(surface, positionM)).length;
  if (fronts === surfaces.length) return 'reflect';
  if (fronts === 0) return 'transmit';
  const detail = 'is in front of one STAR surface and behind another, but has one side for all';
  throw new InputError(
    'unsupported',
    path,
    `${detail}; move it, turn a surface with facing, or give the sides yourself`,
  );
}
