import { channelSums, dispersionOf, dispersionSlope, type RateModel } from '../rate/model.js';

const SPLITS = 14;
const PRICE_STEPS = 60;

/** A user with every station's whole budget to itself. */
export interface LoneUser {
  /** The SNR from a whole budget on one subcarrier, `[q][l]`. */
  readonly gains: readonly Float64Array[];
  readonly coherent: boolean;
  /** Q⁻¹(ε)/√Nₚ */
  readonly backoff: number;
  readonly rateModel: RateModel;
}

export function equalPowerSinr(gains: readonly Float64Array[], coherent: boolean): Float64Array {
  return gains[0].map((_, l, { length }) => {
    const sum = gains.reduce((total, station) => total + (coherent ? Math.sqrt(station[l]) : station[l]), 0);
    return (coherent ? sum * sum : sum) / length;
  });
}

/**
 * An upper bound on Σ ln(1+γ) − backoff·√S, where S = Σ V(γ), over every way to spend the budgets.
 * On a range of S, √S lies above its chord. With the chord in its place the subcarriers separate, and any prices
 * on the budgets give a bound by weak duality. The range with the highest bound is split to tighten it.
 */
export function loneUserBound(user: LoneUser): number {
  const ceilings = equalPowerSinr(user.gains, user.coherent).map((sinr, _, { length }) => sinr * length);
  const boundOn = (low: number, high: number): { low: number; high: number; nats: number } => {
    // The chord between √S = low and √S = high is (S + low·high)/(low + high).
    const dispersionCost = user.backoff / (low + high);
    return { low, high, nats: leastDualValue(user, ceilings, dispersionCost) - dispersionCost * low * high };
  };
  if (ceilings.every((ceiling) => ceiling === 0)) return 0;
  const ranges = [boundOn(0, Math.sqrt(channelSums(ceilings, user.rateModel).dispersion) || 1)];
  for (let split = 0; split < SPLITS && user.backoff > 0 && ranges[0].nats > 0; split++) {
    const { low, high, nats } = ranges[0];
    const halves = [boundOn(low, (low + high) / 2), boundOn((low + high) / 2, high)];
    ranges.splice(0, 1, ...halves.map((half) => ({ ...half, nats: Math.min(half.nats, nats) })));
    ranges.sort((a, b) => b.nats - a.nats);
  }
  return ranges[0].nats;
}

/**
 * Moves each price toward the one that spends its budget, in steps that halve whenever they overshoot. A unit of
 * dispersion costs τ, the `dispersionCost`.
 */
function leastDualValue(user: LoneUser, ceilings: Float64Array, dispersionCost: number): number {
  const L = ceilings.length;
  const prices = user.gains.map((gains) =>
    gains.reduce((sum, gain, l) => sum + gain / (L + ceilings[l]), 1e-300),
  );
  const steps = prices.map(() => 0.5);
  // With power free, each subcarrier is best at 0 or at its ceiling.
  const atCeiling = (sinr: number): number =>
    Math.log1p(sinr) - dispersionCost * dispersionOf(sinr, user.rateModel);
  let least = ceilings.reduce((sum, ceiling) => sum + Math.max(0, atCeiling(ceiling)), 0);
  for (let round = 0; round < PRICE_STEPS && Math.max(...steps.map(Math.abs)) > 1e-5; round++) {
    const spent = prices.map(() => 0);
    least = Math.min(least, dualValue(user, ceilings, dispersionCost, prices, spent));
    steps.forEach((step, q) => {
      steps[q] = (spent[q] - 1) * step > 0 ? Math.sign(step) * Math.min(2, 1.2 * Math.abs(step)) : -step / 2;
      prices[q] *= Math.exp(steps[q]);
    });
  }
  return least;
}

/** Σ prices + Σₗ max over γ of ln(1+γ) − τ·V(γ) − cost·γ. It also finds the share of each budget `spent`. */
function dualValue(
  user: LoneUser,
  ceilings: Float64Array,
  dispersionCost: number,
  prices: number[],
  spent: number[],
): number {
  const { gains, coherent, rateModel } = user;
  let value = prices.reduce((sum, price) => sum + price);
  for (let l = 0; l < ceilings.length; l++) {
    // A unit of price buys the best station's gain/price, or the sum of them all if amplitudes add.
    let [bought, best] = [0, 0];
    for (let q = 0; q < prices.length; q++) {
      const offer = gains[q][l] / prices[q];
      if (coherent) bought += offer;
      else if (offer > bought) [bought, best] = [offer, q];
    }
    const sinr = Math.min(ceilings[l], peakSinr(1 / bought, dispersionCost, rateModel));
    const profit = Math.log1p(sinr) - dispersionCost * dispersionOf(sinr, rateModel) - sinr / bought;
    if (!(profit > 0)) continue;
    value += profit;
    if (!coherent) spent[best] += sinr / gains[best][l];
    else prices.forEach((price, q) => (spent[q] += (sinr * gains[q][l]) / (price * bought) ** 2));
  }
  return value;
}

/** The one local maximum above 0 of ln(1+γ) − τ·V(γ) − cost·γ, or 0 if it has none. */
function peakSinr(cost: number, dispersionCost: number, rateModel: RateModel): number {
  // In u = 1/(1+γ) the slope u − τ·V′ is concave, so Newton's method climbs to its first root from below.
  const power = rateModel === 'gaussian-codebook' ? 2 : 3;
  for (let u = cost; u < 1;) {
    const loss = dispersionCost * dispersionSlope(1 / u - 1, rateModel);
    const rise = 1 - (power * loss) / u;
    if (!(rise > 0)) return u > 0 ? 0 : Infinity;
    const step = (cost - u + loss) / rise;
    if (step <= 1e-12 * u) return 1 / u - 1;
    u += step;
  }
  return 0;
}
