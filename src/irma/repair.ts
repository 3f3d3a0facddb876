import { combination, type ComplexMatrix, innerProduct, product, scaled } from '../linalg/complex-matrix.js';
import { TOLERANCE } from '../problem/tolerance.js';
import type { Allocation } from '../problem/types.js';
import { linearizeDispersion } from '../taylor/scalar-tangents.js';
import { Iterate } from './iterate.js';
import { Network } from './network.js';
import { budgetsOf, type Limit, limitsOf, MARGIN, matricesOf, type PowerSum } from './power-sums.js';
import { allocationOf } from './recover.js';

const NEWTON_STEPS = 50;
const SWEEPS = 100;
/** A constraint further inside than this share is not in the way of a repair. */
const NEAR = 0.05;

/** A constraint excess ≤ 0, with a sum of powers that has the same gradient. */
interface Miss {
  readonly excess: number;
  readonly slope: PowerSum;
  /** The size that the tolerance is relative to. */
  readonly unit: number;
}

/**
 * The nearby beams that meet the budgets, floors and quadratic constraints, if Newton's method finds them.
 * It closes what a subproblem's accuracy leaves open, which no margin can do for a null or an equality.
 */
export function repair({ problem, backend }: Network, allocation: Allocation): Allocation | undefined {
  const network = new Network(problem, backend, allocation.phases);
  const limits = [...budgetsOf(network), ...limitsOf(network)];
  let point = Iterate.of(network, allocation);
  for (let step = 0, before = Infinity; step < NEWTON_STEPS; step++) {
    const misses = [...limits.flatMap((limit) => limitMisses(point, limit)), ...floorMisses(point)];
    const worst = misses.reduce((most, { excess, unit }) => Math.max(most, excess / unit), 0);
    if (worst <= TOLERANCE.relativePower / 10)
      return allocationOf(network, allocation.phases, point.beamFactors);
    if (!(worst < before)) return undefined;
    before = Math.min(before, 2 * worst + NEAR);
    point = new Iterate(
      network,
      afterShortestStep(
        point,
        misses.filter(({ excess }) => excess > -NEAR),
      ),
      point.surfaceFactor,
    );
  }
  return undefined;
}

/** A deep cap is shared out among its arrivals, since Newton's method is slow on a sum of squares near 0. */
function limitMisses(point: Iterate, limit: Limit): Miss[] {
  const { bound, unit, received } = limit;
  const sum = point.sumOf(limit);
  if (!limit.eased || sum <= bound) return [{ excess: sum - bound, slope: limit, unit }];
  const parts = received.flatMap(({ weight, arrivals }) =>
    arrivals.map((arrival) => ({ weight, arrivals: [arrival] })),
  );
  const cut = 1 - ((1 - MARGIN) * bound) / sum;
  return parts.map((part) => ({
    excess: cut * part.weight * point.power(part.arrivals),
    slope: { sent: limit.sent, received: [part] },
    unit: unit / parts.length,
  }));
}

function floorMisses(point: Iterate): Miss[] {
  const { problem, receptions, frames } = point.network;
  return problem.users.flatMap(({ minBits }, k) => {
    if (minBits === 0) return [];
    const sinr = point.sinrs[k];
    const { gradient } = linearizeDispersion(sinr, frames[k]);
    const received = receptions[k].flatMap(({ signal, interference }, l) => {
      const bitsPerSinr = (Math.LOG2E * problem.symbolsPerFrame) / (1 + sinr[l]) - gradient[l];
      const weight = bitsPerSinr / minBits / (1 + point.power(interference));
      return [
        { weight: -weight, arrivals: signal },
        { weight: weight * sinr[l], arrivals: interference },
      ];
    });
    return {
      excess: 1 + TOLERANCE.relativePower - point.bits(k) / minBits,
      slope: { sent: new Map(), received },
      unit: 1,
    };
  });
}

/** The beams after the shortest step that meets the linearised constraints, by Hildreth's method. */
function afterShortestStep(point: Iterate, misses: readonly Miss[]): ComplexMatrix[] {
  const steps = point.beamFactors.map((w) => scaled(0, w));
  const rows = misses.map(({ excess, slope }) => {
    const gradient = gradientOf(point, slope);
    return {
      excess,
      gradient,
      multiplier: 0,
      square: gradient.reduce((sum, [, part]) => sum + innerProduct(part, part), 0),
    };
  });
  const wanted = 1e-3 * misses.reduce((most, { excess }) => Math.max(most, excess), 0);
  for (let sweep = 0, worst = Infinity; sweep < SWEEPS && worst > wanted; sweep++) {
    worst = 0;
    for (const row of rows) {
      const excess = row.gradient.reduce((sum, [b, part]) => sum + innerProduct(part, steps[b]), row.excess);
      const change = row.square > 0 ? Math.max(-row.multiplier, excess / row.square) : 0;
      if (change === 0) continue;
      worst = Math.max(worst, Math.abs(change) * row.square);
      row.multiplier += change;
      for (const [b, part] of row.gradient) steps[b] = combination(1, steps[b], -change, part);
    }
  }
  return point.beamFactors.map((w, b) => combination(1, w, 1, steps[b]));
}

/** 2·C·w for each beam in a sum, on the rows that are allowed. */
function gradientOf(point: Iterate, sum: PowerSum): [number, ComplexMatrix][] {
  return [...matricesOf(sum, (path) => point.gain(path))].map(([{ index, allowed }, C]) => {
    const { shape, re, im } = product(C, point.beamFactors[index]);
    const kept = (value: number, row: number): number => (allowed.includes(row) ? 2 * value : 0);
    return [index, { shape, re: re.map(kept), im: im.map(kept) }];
  });
}
