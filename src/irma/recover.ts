import { leadingPhases, phaseVector } from '../dc/lifting.js';
import {
  type ComplexMatrix,
  eigenpairs,
  innerProduct,
  product,
  scaled,
  submatrix,
} from '../linalg/complex-matrix.js';
import { zeroBeams } from '../problem/beams.js';
import type { Allocation } from '../problem/types.js';
import type { Iterate } from './iterate.js';
import type { Network } from './network.js';
import { rankResidualOf } from './rank-cone.js';

/** A beam with less than this share of an even spread of the budget counts as off. */
const IDLE = 1e-3;

/**
 * θ from V's leading eigenvector, and a w for each W. Both ways agree at rank one. `signal` takes
 * w = W·a/√(aᴴ·W·a) for the user's channel a, which keeps its signal and has w·wᴴ ⪯ W, so that no
 * interference or sent power grows. `leading` takes W's leading eigenvector.
 */
export function recover(point: Iterate, way: 'signal' | 'leading'): Allocation {
  const { network } = point;
  const phases = network.heldPhases ?? leadingPhases(point.spectrum.vectors);
  const v = phaseVector(network.order > 1 ? phases : []);
  const vectors = network.beams.map((beam) => {
    const W = point.beams[beam.index];
    const own = network.receptions[beam.user][beam.subcarrier].signal.find(
      (arrival) => arrival.beam === beam,
    );
    if (way === 'signal' && own) {
      const a = scaled(1 / Math.sqrt(own.path.meanGain), product(own.path.cascade, v));
      const image = product(W, a);
      const signal = innerProduct(a, image);
      if (signal > 1e-12 * innerProduct(point.beamFactors[beam.index], point.beamFactors[beam.index]))
        return scaled(1 / Math.sqrt(signal), image);
    }
    const { values, vectors } = eigenpairs(W, network.backend);
    return scaled(Math.sqrt(Math.max(0, values[0])), submatrix(vectors, undefined, [0]));
  });
  return allocationOf(network, phases, vectors);
}

/** Beams in √W from one column for each lifted matrix. Forbidden entries stay exactly 0. */
export function allocationOf(
  network: Network,
  phases: readonly number[],
  vectors: readonly ComplexMatrix[],
): Allocation {
  const beamformers = zeroBeams(network.problem.dimensions);
  for (const { index, entries, units, allowed } of network.beams) {
    for (const row of allowed) {
      beamformers.re[entries[row]] = units[row] * vectors[index].re[row];
      beamformers.im[entries[row]] = units[row] * vectors[index].im[row];
    }
  }
  return { phases, beamformers };
}

/** Each W's second eigenvalue over its first; 0 for one that carries no power. */
export function beamRankResiduals({ beams, network, evenShare }: Iterate): number[] {
  return beams.map((W) => {
    const { values } = eigenpairs(W, network.backend);
    return values[0] > IDLE * evenShare ? rankResidualOf(values) : 0;
  });
}
