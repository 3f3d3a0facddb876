import { dot } from '../../../linalg/vectors.js';
import type { Random } from '../../../problem/random.js';
import type { CoefficientChanges } from '../../kernels/coefficients.js';
import type { Start } from '../../local/descent.js';
import type { DescentSettings } from '../../local/settings.js';
import type { Searcher } from '../searcher.js';
import { gridOf, rounded } from './rounding.js';

/** Where the surface makes nulls, sets of turns are made from this many of the most promising single ones. */
const MAX_TURNS = 128;
/** A turn is a long step, so nulls count down to this share of the stiffness at which a descent models them. */
const SOFTEST_NULL = 0.1;
/** The model holds for about this many turns together. */
const MAX_TOGETHER = 8;
const CHAINS_FOR_EACH_TURN = 2;

/** Moving one phase to a neighbouring level of the grid. */
export interface Turn {
  readonly phase: number;
  readonly level: number;
}

/** The Lagrangian's change under a set of turns is about Σ singles[a] + Σ pairs[a][b], over a and over a < b. */
interface QuadraticModel {
  readonly turns: readonly Turn[];
  readonly singles: Float64Array;
  /** Row by row; absent where the surface makes no nulls. */
  readonly pairs?: Float64Array;
  /** Whether a chain ends once every further turn loses. With only two turns for each phase, going on pays. */
  readonly endsAtLoss?: boolean;
}

/** The model is linear in the coefficients φ, plus the squares of what they leak into each null. */
function quadraticModel(searcher: Searcher, settings: DescentSettings, start: Start): QuadraticModel {
  const { model, descent, random, starts } = searcher;
  const { points, channels, coefficients, nullCurvature } = model.network;
  const { elementGains } = channels;
  const grid = gridOf(searcher);
  descent.begin(start, { ...settings, movesSurface: true });
  const nulls = nullCurvature.leaks(descent.position, SOFTEST_NULL * model.surfaceCurvature);
  const perSquare = model.leakageCurvature / (2 * model.surface.meanGain) || 0;
  const variables = points.settingsOf(start.point);
  const neighbours = Array.from({ length: coefficients.count }, (_, i) =>
    grid.neighbours(grid.levelOf(variables, i)),
  );
  // Entry n compares every phase with its nth neighbour.
  const changes: CoefficientChanges[] = [];
  const changesTo = (n: number): CoefficientChanges =>
    (changes[n] ??= starts.changesAt(
      rounded(searcher, start, (level, i) => neighbours[i][n] ?? level).point,
    ));
  const all = neighbours.flatMap((levels, phase) =>
    levels.map((level, n) => {
      const { linear, squared } = changesTo(n);
      const leak = nulls?.from(changesTo(n), phase) ?? [];
      const squares = nulls
        ? dot(leak, leak)
        : perSquare * elementGains[phase % elementGains.length] * squared[phase];
      const cost = linear[phase] + squares;
      return { phase, level, leak, cost, order: cost - squares * random.uniform() };
    }),
  );
  const turns = all.sort((a, b) => a.order - b.order).slice(0, nulls?.count ? MAX_TURNS : undefined);
  const singles = Float64Array.from(turns, ({ cost }) => cost);
  if (!nulls || nulls.count === 0) return { turns, singles };
  searcher.countWork((turns.length ** 2 * (nulls.count + 4)) / 2);
  const endsAtLoss = neighbours.some((levels) => levels.length > 2);
  return { turns, singles, pairs: pairCosts(turns, 2 * nulls.count), endsAtLoss };
}

/** Twice the inner product of every two turns' leaks. Two turns of one phase exclude each other. */
function pairCosts(turns: readonly (Turn & { leak: ArrayLike<number> })[], width: number): Float64Array {
  const n = turns.length;
  // Four products share each read, so the rows are padded to a multiple of four.
  const leaks = new Float64Array((n + 3) * width);
  const phases = Int32Array.from(turns, ({ phase }) => phase);
  turns.forEach(({ leak }, a) => leaks.set(leak, a * width));
  const pairs = new Float64Array(n * n);
  const put = (a: number, b: number, sum: number): void => {
    if (b < a) pairs[a * n + b] = pairs[b * n + a] = phases[a] === phases[b] ? Infinity : 2 * sum;
  };
  for (let a = 0; a < n; a++) {
    for (let b = 0; b < a; b += 4) {
      let first = 0;
      let second = 0;
      let third = 0;
      let fourth = 0;
      for (let i = 0, at = b * width; i < width; i++, at++) {
        const own = leaks[a * width + i];
        first += own * leaks[at];
        second += own * leaks[at + width];
        third += own * leaks[at + 2 * width];
        fourth += own * leaks[at + 3 * width];
      }
      put(a, b, first);
      put(a, b + 1, second);
      put(a, b + 2, third);
      put(a, b + 3, fourth);
    }
  }
  return pairs;
}

/**
 * Grows chains of turns. Each begins with one or two at random and adds the cheapest next one, which tends to mend the
 * nulls that the first ones filled. Calls `offer` with every set on the way.
 */
function growChains(
  { singles, endsAtLoss }: QuadraticModel,
  pairs: Float64Array,
  random: Random,
  offer: (cost: number, chain: number[]) => void,
): void {
  const n = singles.length;
  const costs = new Float64Array(n);
  for (let c = 0; c < CHAINS_FOR_EACH_TURN * n; c++) {
    const chain: number[] = [];
    costs.set(singles);
    for (let next = c % n, total = 0; costs[next] < Infinity;) {
      chain.push(next);
      offer((total += costs[next]), chain);
      if (chain.length === MAX_TOGETHER) break;
      costs[next] = Infinity;
      let least = Infinity;
      for (let b = 0, row = next * n; b < n; b++) {
        const cost = (costs[b] += pairs[row + b]);
        if (cost >= least) continue;
        least = cost;
        next = b;
      }
      if (c >= n && chain.length === 1) next = random.index(n);
      else if (endsAtLoss && chain.length > 1 && least > 0) break;
    }
  }
}

/** The `count` sets of turns from a point on the grid that the quadratic model likes best, best first. */
export function promisingTurns(
  searcher: Searcher,
  settings: DescentSettings,
  start: Start,
  count: number,
): Turn[][] {
  const model = quadraticModel(searcher, settings, start);
  const { turns, singles, pairs } = model;
  const best: { cost: number; chain: number[] }[] = [];
  const offer = (cost: number, chain: number[]): void => {
    if (best.length === count && !(cost < best[count - 1].cost)) return;
    // The same set, reached in another order, has the same cost.
    if (best.some((other) => Math.abs(other.cost - cost) <= 1e-9 * Math.abs(cost))) return;
    best.push({ cost, chain: chain.slice() });
    best.sort((a, b) => a.cost - b.cost).splice(count);
  };
  if (pairs) {
    growChains(model, pairs, searcher.random, offer);
    searcher.countWork(CHAINS_FOR_EACH_TURN * MAX_TOGETHER * singles.length ** 2);
  } else {
    singles.forEach((cost, a) => offer(cost, [a]));
  }
  // A large surface has many elements to turn, so the best are also tried all together.
  const order = [...singles.keys()].sort((a, b) => singles[a] - singles[b]);
  const hopeful = Math.max(order.filter((a) => singles[a] < 0).length, pairs ? 0 : turns.length >> 4);
  const together: number[][] = [];
  for (let size = pairs ? 2 * MAX_TOGETHER : 2; size <= hopeful; size *= 4)
    together.unshift(order.slice(0, size));
  return [...together, ...best.map(({ chain }) => chain)].map((chain) => chain.map((a) => turns[a]));
}
