/** Multiplying by this and subtracting keeps 26 bits of a double (Veltkamp's split). */
const SPLITTER = 2 ** 27 + 1;

/** A ratio without its last bits, which a change of units moves and a global search would amplify. */
export function unitFree(ratio: number): number {
  const split = SPLITTER * ratio;
  return Number.isFinite(split) ? split - (split - ratio) : ratio;
}
