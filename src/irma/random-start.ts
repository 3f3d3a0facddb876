import { phaseVector } from '../dc/lifting.js';
import { type ComplexMatrix, frobeniusNorm, product, zeroMatrix } from '../linalg/complex-matrix.js';
import { range } from '../problem/constraints/expand.js';
import type { Random } from '../problem/random.js';
import { Iterate } from './iterate.js';
import type { Network } from './network.js';

/**
 * Gaussian beams that spend each budget, and uniform phases. Of `draws` sets of phases it keeps the one that
 * gives the users the strongest channels, since the first direction decides which station the surface serves.
 */
export function* randomStart(network: Network, random: Random, draws: number): Generator<void, Iterate> {
  let best = { v: phaseVector([]), score: -Infinity };
  for (let draw = 1; network.order > 1 && draw <= draws; draw++) {
    const v = phaseVector(range(network.order - 1).map(() => 2 * Math.PI * random.uniform()));
    const score = strength(network, v);
    if (score > best.score) best = { v, score };
    if (draw % 20 === 0) yield;
  }
  const factors = network.beams.map(({ entries, allowed }) => {
    const w = zeroMatrix(entries.length, 1);
    // These are far too large, so that they are scaled down to the budgets exactly.
    for (const row of allowed) [w.re[row], w.im[row]] = [1e6 * random.normal(), 1e6 * random.normal()];
    return w;
  });
  return Iterate.within(network, factors, best.v);
}

/** The weighted nats that the users would get from even shares of the power, without interference. */
function strength({ receptions, weights, evenShare }: Network, v: ComplexMatrix): number {
  let nats = 0;
  receptions.forEach((links, k) => {
    for (const { signal } of links) {
      const gain = signal.reduce((sum, { path }) => sum + frobeniusNorm(product(path.cascade, v)) ** 2, 0);
      nats += weights[k] * Math.log1p(evenShare * gain);
    }
  });
  return nats;
}
