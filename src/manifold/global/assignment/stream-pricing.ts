import type { Model } from '../../model/model.js';
import { ErrorLeaks } from './error-leaks.js';
import type { StreamSet } from './stream-set.js';

/** A leak costs ν·γ/(1+γ); this is that share at a middling SINR. */
const FIRST_LEAK_PRICE = 0.8;
/** Water-filling is repeated where interference is above the noise. */
const POWER_PASSES = 2;
const MAX_GRAM_DOUBLES = 2 ** 24;

function gramDoubles({ network }: Model): number {
  const { users: K, subcarriers: L } = network.problem.dimensions;
  return 2 * K * K * L * network.groups * (network.closedFormBeams.gramsDifferByUser ? K : 1);
}

/**
 * What any set of streams would get on a subcarrier, at the present phases and prices, without forming beams.
 *
 * With G = A·Λ⁻¹·Aᴴ for a group's antennas and Z = (G + β⁻¹)⁻¹, the regularised zero-forcing beam of stream j is
 * Λ⁻¹·Aᴴ·Z·eⱼ. User r hears δᵣⱼ − Zᵣⱼ/βᵣ of it, and it costs Zⱼⱼ − Σᵣ |Zᵣⱼ|²/βᵣ. The powers are then water-filled.
 */
export class StreamPricing {
  /** ν, each user's weight. */
  readonly weights: Float64Array;
  /** The price of each group's whole budget. */
  readonly budgets: Float64Array;
  /** The part of that which the objective charges. */
  readonly powerCosts: Float64Array;
  /** The floors that constraints put on the streams' SINRs, [L, K]. */
  private readonly leastSinrs: Float64Array;
  private readonly userCount: number;
  private readonly byUser: boolean;
  /** 1 where masks allow a stream, [L, G, K]. */
  private readonly allowed: Uint8Array;
  private readonly grams: Float64Array;
  /** Complex, row by row: the inverse of the Cholesky factor of G + β⁻¹. */
  private readonly inverse: Float64Array;
  /** For a unit of each stream's signal: its leak to each user, [stream, user], and its cost. */
  readonly leaks: Float64Array;
  readonly unitCosts: Float64Array;
  private readonly errorLeaks?: ErrorLeaks;
  private readonly done: Uint8Array;

  static fits(model: Model): boolean {
    return gramDoubles(model) <= MAX_GRAM_DOUBLES;
  }

  constructor(private readonly model: Model) {
    const { problem, groups, closedFormBeams } = model.network;
    const K = (this.userCount = problem.dimensions.users);
    this.byUser = closedFormBeams.gramsDifferByUser;
    this.leastSinrs = new Float64Array(problem.dimensions.subcarriers * K).map((_, i) =>
      closedFormBeams.leastSinr(i % K, Math.floor(i / K)),
    );
    const L = problem.dimensions.subcarriers;
    this.allowed = new Uint8Array(L * groups * K).map((_, i) =>
      Number(closedFormBeams.allows(Math.floor(i / K) % groups, i % K, Math.floor(i / (K * groups)))),
    );
    this.weights = new Float64Array(K);
    this.budgets = new Float64Array(groups);
    this.powerCosts = new Float64Array(groups);
    this.grams = new Float64Array(gramDoubles(model));
    this.inverse = new Float64Array(2 * K * K);
    this.leaks = new Float64Array(K * K);
    this.unitCosts = new Float64Array(K);
    this.done = new Uint8Array(K);
    if (model.network.errors.exist) this.errorLeaks = new ErrorLeaks(model.network);
  }

  /** Takes the channels and prices of the point last differentiated. */
  load(): void {
    const { model, userCount: K, budgets } = this;
    const { streams, closedFormBeams, problem } = model.network;
    for (let k = 0; k < K; k++) this.weights[k] = model.effectiveWeight(k);
    budgets.fill(0);
    this.powerCosts.fill(0);
    for (let q = 0; q < problem.dimensions.stations; q++) {
      budgets[q % budgets.length] += streams.stationPrice(q);
      this.powerCosts[q % budgets.length] += model.budgets.powerCosts[q];
    }
    this.errorLeaks?.load();
    closedFormBeams.factorAt();
    for (let l = 0; l < problem.dimensions.subcarriers; l++) {
      for (let g = 0; g < budgets.length; g++) {
        for (let k = 0; k < (this.byUser ? K : 1); k++)
          closedFormBeams.gram(this.grams, this.gramAt(l, g, k), g, k, l);
      }
    }
  }

  allows(l: number, group: number, user: number): boolean {
    return this.allowed[(l * this.budgets.length + group) * this.userCount + user] === 1;
  }

  /** Whether a set has every stream of subcarrier l that has a floor on its SINR. */
  keepsFloors(set: StreamSet, l: number): boolean {
    const K = this.userCount;
    if (!this.model.network.closedFormBeams.hasSinrFloors) return true;
    for (let k = 0; k < K; k++) if (this.leastSinrs[l * K + k] > 0 && set.indexOf(k) < 0) return false;
    return true;
  }

  /** The SNR that a user alone would get from a group's whole budget. */
  loneSnr(l: number, group: number, user: number): number {
    return this.budgets[group] * this.grams[this.gramAt(l, group, user) + 2 * user * (this.userCount + 1)];
  }

  /** Fills in what the set's streams get on subcarrier l. */
  price(set: StreamSet, l: number): void {
    const { size, sinrs, snrs } = set;
    this.shareEvenly(set, l);
    const interfere = this.priceLeaks(set) < 0.5;
    for (let pass = 0; pass < (interfere ? POWER_PASSES : 1); pass++) {
      this.waterFill(set, l);
      this.priceLeaks(set);
    }
    for (let j = 0; j < size; j++) {
      set.costs[j] = this.hasBudgetToItself(set, j)
        ? this.budgets[set.groups[j]]
        : snrs[j] * this.unitCosts[j];
      set.capacities[j] = Math.log1p(sinrs[j]);
    }
  }

  /** Whether nothing is saved by the power that this stream leaves, which then has no price. */
  private hasBudgetToItself({ size, groups }: StreamSet, j: number): boolean {
    if (this.leastSinrs.length > this.userCount || this.powerCosts[groups[j]] > 0) return false;
    for (let r = 0; r < size; r++) if (r !== j && groups[r] === groups[j]) return false;
    return true;
  }

  private disturbance({ size, snrs }: StreamSet, j: number): number {
    let sum = 1;
    for (let r = 0; r < size; r++) sum += snrs[r] * this.leaks[r * size + j];
    return sum;
  }

  /** Sets the SINRs and the leak prices. Returns the least share of any stream's disturbance that is noise. */
  private priceLeaks(set: StreamSet): number {
    const { size, users, sinrs, snrs, leakPrices } = set;
    let worst = 1;
    for (let j = 0; j < size; j++) {
      const disturbance = this.disturbance(set, j);
      sinrs[j] = snrs[j] / disturbance;
      leakPrices[j] = (this.weights[users[j]] * sinrs[j]) / (snrs[j] + disturbance) + 1e-100;
      worst = Math.max(worst, disturbance);
    }
    return 1 / worst;
  }

  /** Gives each stream in turn the power at which its marginal rate meets the cost of its power and its leaks. */
  private waterFill(set: StreamSet, l: number): void {
    const { size, users, groups, snrs, leakPrices } = set;
    const { weights, unitCosts, leaks, budgets } = this;
    for (let j = 0; j < size; j++) {
      let cost = this.hasBudgetToItself(set, j) ? 1e-100 : unitCosts[j];
      for (let r = 0; r < size; r++) cost += leakPrices[r] * leaks[j * size + r];
      const disturbance = this.disturbance(set, j);
      const least = this.leastSinrs[l * this.userCount + users[j]] * disturbance;
      snrs[j] = Math.min(
        Math.max(weights[users[j]] / cost - disturbance, least),
        budgets[groups[j]] / unitCosts[j],
      );
    }
  }

  /** Sets only the leak prices and the SNRs, with each stream given the power that it would take if none interfered. */
  shareEvenly(set: StreamSet, l: number): void {
    const { size, users, groups, snrs, leakPrices } = set;
    const { weights, budgets, unitCosts } = this;
    for (let j = 0; j < size; j++) leakPrices[j] = FIRST_LEAK_PRICE * weights[users[j]] + 1e-12;
    this.findBeams(set, l);
    this.errorLeaks?.apply(set, l, this);
    for (let j = 0; j < size; j++) snrs[j] = Math.min(weights[users[j]], budgets[groups[j]]) / unitCosts[j];
  }

  /** Σ ν·ln(1+γ) with the power shared evenly. If the surface will help, γ is taken halfway, in dB, to the SNR. */
  promise(set: StreamSet, l: number, surfaceHelps: boolean): number {
    this.shareEvenly(set, l);
    let sum = 0;
    for (let j = 0; j < set.size; j++) {
      const disturbance = this.disturbance(set, j);
      sum +=
        this.weights[set.users[j]] *
        Math.log1p(set.snrs[j] / (surfaceHelps ? Math.sqrt(disturbance) : disturbance));
    }
    return sum;
  }

  private gramAt(l: number, group: number, user: number): number {
    const { userCount: K, byUser } = this;
    const index = l * this.budgets.length + group;
    return 2 * K * K * (byUser ? index * K + user : index);
  }

  /** Sets the leaks and unit costs at the set's leak prices. */
  private findBeams(set: StreamSet, l: number): void {
    const { size, users, groups, leakPrices } = set;
    const { done, inverse, leaks, unitCosts } = this;
    if (size === 1) {
      leaks[0] = 0;
      unitCosts[0] = this.budgets[groups[0]] / Math.max(this.loneSnr(l, groups[0], users[0]), 1e-100);
      return;
    }
    for (let j = 0; j < size; j++) {
      done[j] = 0;
      // A lower price would change no beam, and δ − Z/β would cancel to noise.
      leakPrices[j] = Math.max(
        leakPrices[j],
        (1e-6 * this.budgets[groups[j]]) / (this.loneSnr(l, groups[j], users[j]) + 1e-50),
      );
    }
    for (let first = 0; first < size; first++) {
      if (done[first]) continue;
      this.invertFactor(set, this.gramAt(l, groups[first], users[first]));
      for (let j = first; j < (this.byUser ? first + 1 : size); j++) {
        if (groups[j] !== groups[first]) continue;
        done[j] = 1;
        let own = 0;
        let leaked = 0;
        for (let r = 0; r < size; r++) {
          let re = 0;
          let im = 0;
          for (let i = Math.max(r, j); i < size; i++) {
            const a = 2 * (i * size + r);
            const b = 2 * (i * size + j);
            re += inverse[a] * inverse[b] + inverse[a + 1] * inverse[b + 1];
            im += inverse[a] * inverse[b + 1] - inverse[a + 1] * inverse[b];
          }
          if (r === j) own = re;
          const priced = r === j ? 0 : (re * re + im * im) / leakPrices[r];
          leaks[j * size + r] = priced / leakPrices[r];
          leaked += priced;
        }
        const amplitude = Math.max(1 - own / leakPrices[j], 1e-50);
        const perSignal = 1 / (amplitude * amplitude);
        unitCosts[j] = Math.max(own * amplitude - leaked, 1e-12 * own * amplitude) * perSignal;
        for (let r = 0; r < size; r++) leaks[j * size + r] *= perSignal;
      }
    }
  }

  /** Sets `inverse` to X, lower triangular, with Xᴴ·X = (G + β⁻¹)⁻¹. Each row follows from those before it. */
  private invertFactor({ size, users, leakPrices }: StreamSet, gram: number): void {
    const { inverse, grams, userCount: K } = this;
    for (let i = 0; i < size; i++) {
      const row = 2 * i * size;
      const source = gram + 2 * K * users[i];
      const whole = grams[source + 2 * users[i]];
      let rest = whole;
      for (let c = 0; c <= 2 * i + 1; c++) inverse[row + c] = 0;
      for (let p = 0; p < i; p++) {
        // Entry (i, p) of the Cholesky factor.
        const other = 2 * p * size;
        let re = 0;
        let im = 0;
        for (let c = 0; c <= p; c++) {
          const entry = source + 2 * users[c];
          re += grams[entry] * inverse[other + 2 * c] + grams[entry + 1] * inverse[other + 2 * c + 1];
          im += grams[entry + 1] * inverse[other + 2 * c] - grams[entry] * inverse[other + 2 * c + 1];
        }
        rest -= re * re + im * im;
        for (let c = 0; c <= 2 * p; c += 2) {
          inverse[row + c] -= re * inverse[other + c] - im * inverse[other + c + 1];
          inverse[row + c + 1] -= re * inverse[other + c + 1] + im * inverse[other + c];
        }
      }
      const scale = 1 / Math.sqrt(Math.max(rest, 1e-15 * whole) + 1 / leakPrices[i]);
      inverse[row + 2 * i] = 1;
      for (let c = 0; c <= 2 * i + 1; c++) inverse[row + c] *= scale;
    }
  }
}
