import type { Random } from '../../../problem/random.js';
import type { Vector } from '../../kernels/points.js';
import type { SubcarrierSums } from '../../kernels/subcarrier-sums.js';
import { worthOfSpending } from '../../model/budgets.js';
import type { Model } from '../../model/model.js';
import type { ModelSettings } from '../../model/settings.js';
import { type Proposal, Proposals } from './proposals.js';

/** How many offers that fail alone are tried as one half of a swap. */
const SWAP_OPENERS = 4;

/** Giving one subcarrier the beams of one proposal. */
interface Offer {
  readonly proposal: Proposal;
  readonly subcarrier: number;
  readonly noise: number;
  /** What it gains at constant prices, with its noise. */
  readonly gain: number;
}

/**
 * Gives subcarriers to other sets of users, which no gradient step can do. At fixed phases and prices the
 * subcarriers separate, so each proposal offers new beams to all of them at once, and each takes the best.
 */
export class GreedyAssignment {
  private readonly proposals: Proposals;
  private readonly present: SubcarrierSums;
  /** The sums over all subcarriers. The powers and the cost are changes from the present point. */
  private readonly totals: Float64Array;
  private readonly result: Vector;

  constructor(
    private readonly model: Model,
    private readonly random: Random,
  ) {
    this.proposals = new Proposals(model, random);
    this.present = model.network.newSubcarrierSums();
    this.totals = new Float64Array(this.present.count);
    this.result = model.network.points.allocate();
  }

  /**
   * A better assignment than that of a point just differentiated, if one is found. `noiseLevel` blurs each offer, in
   * units of a subcarrier's mean value, so that some poor ones are tried.
   */
  improve(point: Vector, settings: ModelSettings, noiseLevel: number): Vector | undefined {
    const { present, result, model } = this;
    const { points } = model.network;
    const L = present.profits.length;
    present.measure(point, model.scale);
    this.proposals.make(present, noiseLevel);
    const offers: Offer[] = [];
    for (const proposal of this.proposals.all) {
      for (let l = 0; l < L; l++) {
        // A change that keeps the users and the stations is one that descent makes better.
        if (!proposal.sums.differsFrom(present, l)) continue;
        const noise = noiseLevel && (noiseLevel * model.scale * this.random.normal()) / L;
        offers.push({
          proposal,
          subcarrier: l,
          noise,
          gain: proposal.sums.profits[l] - present.profits[l] + noise,
        });
      }
    }
    const taken = this.select(
      offers.sort((a, b) => b.gain - a.gain),
      settings,
    );
    if (taken.size === 0) return undefined;
    points.copy(result, point);
    // A trace of the old beams stays, since a beam at exactly zero has no gradient.
    for (const [l, { proposal }] of taken) points.replaceSubcarrier(result, proposal.point, l, 0.01);
    points.fitSlacks(result);
    return result;
  }

  /** Takes offers, best first, while the Lagrangian falls. One that fails alone is tried with each other as a swap. */
  private select(offers: readonly Offer[], settings: ModelSettings): Map<number, Offer> {
    const taken = new Map<number, Offer>();
    this.sumPresent();
    let value = this.estimate(settings);
    let openers = SWAP_OPENERS;
    for (const offer of offers) {
      if (offer.gain <= 0 && openers <= 0) break;
      if (taken.has(offer.subcarrier)) continue;
      this.add(offer, 1);
      let best = this.estimate(settings);
      let partner = offer;
      const swaps = best >= value && openers-- > 0;
      for (let i = 0; swaps && i < offers.length && offers[i].gain + offer.gain > 0; i++) {
        const other = offers[i];
        if (other.subcarrier === offer.subcarrier || taken.has(other.subcarrier)) continue;
        this.add(other, 1);
        const estimate = this.estimate(settings);
        this.add(other, -1);
        if (estimate < best) partner = other;
        best = Math.min(best, estimate);
      }
      if (best < value) {
        if (partner !== offer) this.add(partner, 1);
        taken.set(offer.subcarrier, offer).set(partner.subcarrier, partner);
        value = best;
      } else this.add(offer, -1);
    }
    return taken;
  }

  private sumPresent(): void {
    const { users: K, subcarriers: L } = this.model.network.problem.dimensions;
    this.totals.fill(0);
    for (let l = 0; l < L; l++) for (let i = 0; i < 2 * K; i++) this.totals[i] += this.present.sum(l, i);
  }

  private add({ proposal: { sums }, subcarrier: l, noise }: Offer, sign: number): void {
    const { totals, present } = this;
    sums.addChange(totals, sign, present, l);
    totals[totals.length - 1] -= sign * noise;
  }

  /** The Lagrangian that the totals would have, once each station's beams are scaled to suit its budget. */
  private estimate(settings: ModelSettings): number {
    const { totals, model } = this;
    const { streams, problem } = model.network;
    const { stations: Q, users: K } = problem.dimensions;
    for (let k = 0; k < K; k++) model.rates.set(k, totals[k], Math.max(0, totals[K + k]));
    let value = model.value(settings) + totals[2 * K + Q];
    for (let q = 0; q < Q; q++) {
      const cost = model.budgets.powerCosts[q];
      const present = cost > 0 ? model.objective.powers[q] : 1;
      const spent = Math.max(present + totals[2 * K + q], 1e-9 * present, 1e-200);
      value -= worthOfSpending(spent, streams.stationPrice(q), cost);
    }
    return value;
  }
}
