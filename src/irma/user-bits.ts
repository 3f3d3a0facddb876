import { type Expression, ZERO } from '../conic/model/expression.js';
import { dot, sum } from '../conic/model/functions.js';
import { sinrProductAbove } from '../taylor/convex-bounds.js';
import { linearizeDispersion } from '../taylor/scalar-tangents.js';
import type { Iterate } from './iterate.js';
import type { Reception } from './network.js';
import type { Variables } from './variables.js';

/** In the balance α² = I₀/χ₀ the SINR is raised by this much, so that 0 can be left. */
const SINR_FLOOR = 0.1;

/** One user's part of a subproblem. */
export interface UserBits {
  /** χ on each subcarrier. */
  readonly sinr: readonly Expression[];
  /** Cₖ − V̄ₖ, which is what is left of the monotonic form once t and ζ are eliminated. */
  readonly bits: Expression;
}

/** `anchor` holds the χ₀ at which the products χ·I are split. */
export function addUser(variables: Variables, user: number, anchor: readonly number[]): UserBits {
  const { model, point } = variables;
  const { receptions, frames, problem } = point.network;
  const nats: Expression[] = [];
  const sinr = receptions[user].map((reception, l) => {
    if (reception.signal.length === 0) return ZERO;
    const size = 1 + anchor[l];
    const chi = model.scalar().times(size);
    const gained = model.scalar();
    model.atLeast(chi.times(1 / size), 0);
    model.inCone('exponential', [gained, 1, chi.plus(1).times(1 / size)]);
    nats.push(gained.plus(Math.log(size)));
    boundSinr(variables, reception, chi, anchor[l]);
    return chi;
  });
  const { constant, gradient } = linearizeDispersion(tangentPoint(point, user, anchor), frames[user]);
  return {
    sinr,
    bits: sum(nats)
      .times(Math.LOG2E * problem.symbolsPerFrame)
      .minus(dot(gradient, sinr).plus(constant)),
  };
}

/** Constraints C4a and C4b: χ·I ≤ signal, and interference + 1 ≤ I. */
function boundSinr(
  variables: Variables,
  { signal, interference }: Reception,
  chi: Expression,
  chi0: number,
): void {
  const { model, point } = variables;
  const signals = variables.bounds(signal, 'lower');
  if (interference.length === 0) return variables.require([], signals, chi.times(-1), 1 + chi0);
  const I0 = 1 + point.power(interference);
  const I = model.scalar().times(I0);
  const balance = variables.balance === 'paper' ? 1 : Math.sqrt(I0 / (chi0 + SINR_FLOOR));
  const product = sinrProductAbove({ variables: [chi, I], point: [chi0, I0], balance });
  variables.require([product], signals, sum([]), I0 * (1 + chi0));
  variables.require(variables.bounds(interference, 'upper'), [], I.minus(1), I0);
}

/**
 * Where to linearise the dispersion. A weak user's bits fall before they rise, so a tangent at its own SINRs
 * would drive it to 0. While its floor is unmet the tangent is taken further out, where the floor would be met.
 * Every tangent is an upper bound, so the subproblem stays safe.
 */
function tangentPoint(point: Iterate, user: number, anchor: readonly number[]): readonly number[] {
  const wanted = point.network.problem.users[user].minBits;
  if (point.bits(user, anchor) > wanted / 2) return anchor;
  const peak = Math.max(...anchor);
  let sinr = peak > 0 ? anchor.map((chi) => (chi / peak) * Math.max(peak, 1e-3)) : anchor.map(() => 1e-3);
  while (point.bits(user, sinr) <= wanted && Math.max(...sinr) < 1e6) sinr = sinr.map((chi) => 1.2 * chi);
  return sinr;
}
