import { compiledConstraints } from '../../problem/constraints/compile.js';
import { Field } from './loops/table.js';
import type { Layout } from './layout.js';

/** Tells the kernels which groups each stream may use, and which antennas each preconditioner may. */
export function loadMasks(layout: Layout): void {
  const { problem, groups, width: T } = layout;
  const { users: K, subcarriers: L, antennas: N } = problem.dimensions;
  const { forbidden } = compiledConstraints(problem);
  const [allowed, open] = [Field.Allowed, Field.OpenAntennas].map((array) => layout.view(array));
  allowed.fill(forbidden ? 0 : 1);
  open.fill(1);
  forbidden?.forEach((held, i) => {
    const beam = Math.floor(i / N);
    const [q, k, l] = [Math.floor(beam / (K * L)), Math.floor(beam / L) % K, beam % L];
    if (!held) allowed[layout.realAt(l, groups * K, (q % groups) * K + k)] = 1;
    else if (layout.factors > 1) open[layout.realAt(l, K * T, k * T + q * N + (i % N))] = 0;
  });
}
