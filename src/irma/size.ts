import { InputError } from '../input/error.js';
import { compiledConstraints } from '../problem/constraints/compile.js';
import type { Problem } from '../problem/types.js';

const MOST_FLOPS = 3e10;
const MOST_BYTES = 1.5e9;

/** The work of one interior-point step, and the memory of a subproblem. */
interface Cost {
  readonly flops: number;
  readonly bytes: number;
}

const fits = ({ flops, bytes }: Cost): boolean => flops <= MOST_FLOPS && bytes <= MOST_BYTES;

/** The cost in the cheaper of two ways: with V's block of the Newton matrix dense, or with V eliminated first. */
export function subproblemCost(
  problem: Problem,
  phasesHeld: boolean,
): Cost & { eliminatesV: boolean; fitsDensely: boolean } {
  const { stations: Q, users: K, subcarriers: L, antennas: N, elements: M } = problem.dimensions;
  const { probes, custom } = compiledConstraints(problem);
  const perStream = problem.combining === 'coherent' ? (Q * N) ** 2 : Q * N * N;
  const receivers = K + probes.length;
  // The unknowns in V, in each subcarrier's X, and in each subcarrier's block as a whole.
  const entries = phasesHeld || M === 0 ? 0 : (M + 1) ** 2;
  const gains = entries > 0 ? receivers * perStream : 0;
  const block = K * (perStream + 3) + 2 * gains;
  const equalities = L * gains + M;
  const withBlocks = (flops: number, bytes: number): Cost => ({
    flops: flops + (L * block ** 3) / 3,
    bytes: bytes + 80 * equalities * entries + L * (10 * block ** 2 + 500 * K * receivers * perStream),
  });
  const dense = withBlocks(entries ** 3 / 3 + L * gains * entries * (entries + gains), 20 * entries ** 2);
  const eliminated = withBlocks(equalities ** 2 * entries + equalities ** 3 / 3, 20 * equalities ** 2);
  // A constraint in code may use V in any way. Forming the dense block takes about as long again as factoring it.
  const eliminatesV = entries > 0 && custom.length === 0 && eliminated.flops < 2 * dense.flops;
  return { ...(eliminatesV ? eliminated : dense), eliminatesV, fitsDensely: fits(dense) };
}

/** Refuses a problem whose subproblem would take too much time or memory, from its sizes alone. */
export function checkSize(problem: Problem, phasesHeld: boolean): void {
  const { stations: Q, users: K, subcarriers: L, antennas: N, elements: M } = problem.dimensions;
  const { flops, bytes, fitsDensely } = subproblemCost(problem, phasesHeld);
  if (fitsDensely || fits({ flops, bytes })) return;
  const cost = `about ${(flops / 1e9).toPrecision(2)} GFLOP a step and ${(bytes / 1e9).toPrecision(2)} GB`;
  const limits = `its limits are ${MOST_FLOPS / 1e9} GFLOP and ${MOST_BYTES / 1e9} GB`;
  const detail = `"irma" would take ${cost} at Q=${Q}, K=${K}, N=${N}, L=${L}, M=${M}, and ${limits}; use the default method, "manifold"`;
  throw new InputError('too-large', 'options.method', detail);
}
