/** What rounding may cost before a constraint counts as missed. */
export const TOLERANCE = { relativePower: 1e-9, bits: 1e-6, phaseRad: 1e-9 } as const;

/** A floor under one bit gets the tolerance in proportion, so that 0 bits never meet it. */
export function bitTolerance(minBits: number): number {
  return TOLERANCE.bits * Math.min(1, minBits);
}
