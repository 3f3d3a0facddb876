import { compiledConstraints } from '../problem/constraints/compile.js';
import type { Problem } from '../problem/types.js';
import { Field } from './kernels/table.js';
import type { Network } from './network.js';

/** Past this many complex entries, all streams share one preconditioner whatever their masks. */
const MAX_FACTOR_ENTRIES = 2 ** 22;

/**
 * Whether each user needs a preconditioner of its own. It does if masks take some antennas of a group from a beam,
 * as a mask on a station does under coherent combining, since its nulls must then be made with the rest.
 */
export function needsOwnFactors(problem: Problem): boolean {
  const { stations: Q, users: K, subcarriers: L, antennas: N } = problem.dimensions;
  const { forbidden, probes } = compiledConstraints(problem);
  if (!forbidden || forbidden.length * (K + probes.length) > MAX_FACTOR_ENTRIES) return false;
  const perGroup = problem.combining === 'coherent' ? K * L * N : Q * K * L * N;
  return forbidden.some((held, i) => held !== forbidden[(i % perGroup) - (i % N)]);
}

/** Tells the kernels which groups each stream may use, and which antennas each preconditioner may. */
export function loadMasks(network: Network): void {
  const { problem, heap, groups, width: T } = network;
  const { users: K, subcarriers: L, antennas: N } = problem.dimensions;
  const { forbidden } = compiledConstraints(problem);
  const [allowed, open] = [Field.Allowed, Field.OpenAntennas].map((array) =>
    heap.view(network.offsetOf(array), network.lengthOf(array)),
  );
  allowed.fill(forbidden ? 0 : 1);
  open.fill(1);
  forbidden?.forEach((held, i) => {
    const beam = Math.floor(i / N);
    const [q, k, l] = [Math.floor(beam / (K * L)), Math.floor(beam / L) % K, beam % L];
    if (!held) allowed[network.realAt(l, groups * K, (q % groups) * K + k)] = 1;
    else if (network.factors > 1) open[network.realAt(l, K * T, k * T + q * N + (i % N))] = 0;
  });
}
