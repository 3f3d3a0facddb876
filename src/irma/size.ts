import { InputError } from '../input/error.js';
import { compiledConstraints } from '../problem/constraints/compile.js';
import type { Problem } from '../problem/types.js';

const MOST_FLOPS = 3e10;
const MOST_BYTES = 1.5e9;

/** Refuses a problem whose subproblem would take too much time or memory, from its sizes alone. */
export function checkSize(problem: Problem, phasesHeld: boolean): void {
  const { stations: Q, users: K, subcarriers: L, antennas: N, elements: M } = problem.dimensions;
  const perStream = problem.combining === 'coherent' ? (Q * N) ** 2 : Q * N * N;
  const receivers = K + compiledConstraints(problem).probes.length;
  // The unknowns in V, in each subcarrier's X, and in each subcarrier's block as a whole.
  const border = phasesHeld || M === 0 ? 0 : (M + 1) ** 2;
  const gains = border > 0 ? receivers * perStream : 0;
  const block = K * (perStream + 3) + 2 * gains;
  const flops = border ** 3 / 3 + L * (gains * border * (border + gains) + block ** 3 / 3);
  const bytes =
    20 * border ** 2 + L * (100 * gains * border + 10 * block ** 2 + 500 * K * receivers * perStream);
  if (flops <= MOST_FLOPS && bytes <= MOST_BYTES) return;
  const cost = `about ${(flops / 1e9).toPrecision(2)} GFLOP a step and ${(bytes / 1e9).toPrecision(2)} GB`;
  const limits = `its limits are ${MOST_FLOPS / 1e9} GFLOP and ${MOST_BYTES / 1e9} GB`;
  const detail = `"irma" would take ${cost} at Q=${Q}, K=${K}, N=${N}, L=${L}, M=${M}, and ${limits}; use the default method, "manifold"`;
  throw new InputError('too-large', 'options.method', detail);
}
