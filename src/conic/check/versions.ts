import type { Point } from '../program.js';
import type { Settings } from '../settings.js';
import type { Equations, Residuals } from './residuals.js';
import { clearDual, clearPrimal } from './vanishing.js';

export type Primal = Pick<Point, 'x' | 's'> & { readonly residuals: Residuals };
export type Dual = Pick<Point, 'z'> & { readonly residuals: Residuals };
export type Tolerances = Pick<Settings, 'tolerance' | 'looseTolerance'>;

/** A point as it is, and where that misses, with the rows that miss badly cleared, or all that miss. */
export function primalVersions(
  equations: Equations,
  point: Point,
  weight: number,
  tolerances: Tolerances,
): Primal[] {
  return versions(tolerances, (threshold) => {
    const copy = { x: point.x.slice(), s: point.s.slice() };
    return { ...copy, residuals: clearPrimal(equations, copy, weight, threshold) };
  });
}

/** {@link primalVersions} for the multipliers. */
export function dualVersions(
  equations: Equations,
  point: Point,
  weight: number,
  tolerances: Tolerances,
): Dual[] {
  return versions(tolerances, (threshold) => {
    const z = point.z.slice();
    return { z, residuals: clearDual(equations, z, weight, threshold) };
  });
}

function versions<Version extends { residuals: Residuals }>(
  { tolerance, looseTolerance }: Tolerances,
  cleared: (threshold: number) => Version,
): Version[] {
  const found = [cleared(Infinity)];
  const { error } = found[0].residuals;
  for (const threshold of [looseTolerance, tolerance]) {
    if (error <= threshold || threshold < tolerance) continue;
    const version = cleared(threshold);
    if (version.residuals.error <= Math.max(tolerance, looseTolerance)) found.push(version);
  }
  return found;
}
