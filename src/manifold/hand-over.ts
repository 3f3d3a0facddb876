import type { Random } from '../problem/random.js';
import { Field } from './kernels/table.js';
import { Ledger } from './ledger.js';
import type { Merit } from './merit.js';
import type { Address, Network } from './network.js';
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
 * Hands subcarriers over to other sets of users, which no gradient step can do. At fixed phases and prices the
 * subcarriers separate, so each proposal offers new beams to all of them at once, and each takes the best.
 */
export class HandOver {
  private readonly network: Network;
  private readonly proposals: Proposals;
  private readonly present: Ledger;
  /** A ledger's row summed over subcarriers. Its powers and cost are changes from the present point. */
  private readonly totals: Float64Array;

  constructor(
    private readonly merit: Merit,
    private readonly random: Random,
  ) {
    this.network = merit.network;
    this.proposals = new Proposals(merit, random);
    this.present = new Ledger(merit);
    this.totals = new Float64Array(this.present.rowLength);
  }

  /**
   * Changes a point that was just differentiated, and returns how many subcarriers changed hands.
   * `heat` adds noise to each offer, in units of a subcarrier's mean worth, so that some poor ones are tried.
   */
  apply(point: Address, heat: number): number {
    const { present } = this;
    const L = present.profits.length;
    present.enter(point);
    this.proposals.make(present, heat);
    const offers: Offer[] = [];
    for (const proposal of this.proposals.all) {
      for (let l = 0; l < L; l++) {
        // A change that keeps the users and the stations is one that descent makes better.
        if (!proposal.ledger.differsFrom(present, l)) continue;
        const noise = heat && (heat * this.merit.size * this.random.normal()) / L;
        offers.push({
          proposal,
          subcarrier: l,
          noise,
          gain: proposal.ledger.profits[l] - present.profits[l] + noise,
        });
      }
    }
    const taken = this.select(offers.sort((a, b) => b.gain - a.gain));
    for (const offer of taken.values()) this.copyBeams(offer, point);
    return taken.size;
  }

  /** Takes offers, best first, while the merit falls. One that fails alone is tried with each other as a swap. */
  private select(offers: readonly Offer[]): Map<number, Offer> {
    const taken = new Map<number, Offer>();
    this.sumPresent();
    let value = this.estimate();
    let openers = SWAP_OPENERS;
    for (const offer of offers) {
      if (offer.gain <= 0 && openers <= 0) break;
      if (taken.has(offer.subcarrier)) continue;
      this.book(offer, 1);
      let best = this.estimate();
      let partner = offer;
      const swaps = best >= value && openers-- > 0;
      for (let i = 0; swaps && i < offers.length && offers[i].gain + offer.gain > 0; i++) {
        const other = offers[i];
        if (other.subcarrier === offer.subcarrier || taken.has(other.subcarrier)) continue;
        this.book(other, 1);
        const estimate = this.estimate();
        this.book(other, -1);
        if (estimate < best) partner = other;
        best = Math.min(best, estimate);
      }
      if (best < value) {
        if (partner !== offer) this.book(partner, 1);
        taken.set(offer.subcarrier, offer).set(partner.subcarrier, partner);
        value = best;
      } else this.book(offer, -1);
    }
    return taken;
  }

  private sumPresent(): void {
    const K = this.network.problem.dimensions.users;
    const memory = this.network.heap.f64;
    this.totals.fill(0);
    for (
      let l = 0, row = this.present.offset;
      l < this.present.profits.length;
      l++, row += this.totals.length
    ) {
      for (let i = 0; i < 2 * K; i++) this.totals[i] += memory[row + i];
    }
  }

  private book({ proposal, subcarrier, noise }: Offer, sign: number): void {
    const { totals } = this;
    const memory = this.network.heap.f64;
    const then = proposal.ledger.offset + subcarrier * totals.length;
    const now = this.present.offset + subcarrier * totals.length;
    for (let i = 0; i < totals.length; i++) totals[i] += sign * (memory[then + i] - memory[now + i]);
    totals[totals.length - 1] -= sign * noise;
  }

  /** The merit that the totals would have, once each station's beams are scaled back to its budget. */
  private estimate(): number {
    const { totals, merit, network } = this;
    const { stations: Q, users: K } = network.problem.dimensions;
    const prices = network.offsetOf(Field.StationPrices);
    for (let k = 0; k < K; k++) merit.users.setRate(k, totals[k], Math.max(0, totals[K + k]));
    let value = merit.value() + totals[2 * K + Q];
    for (let q = 0; q < Q; q++) {
      const spent = Math.max(1 + totals[2 * K + q], 1e-9);
      value += network.heap.f64[prices + q] * spent * Math.log(spent);
    }
    return value;
  }

  private copyBeams({ proposal, subcarrier }: Offer, point: Address): void {
    const { heap, lanes, width, problem } = this.network;
    const entries = problem.dimensions.users * width;
    const first = this.network.complexAt(subcarrier, entries, 0);
    const to = point / 8 + first;
    const from = proposal.point / 8 + first;
    // A trace of the old beams stays, since a beam at exactly zero has no gradient.
    for (let at = 0; at < 2 * lanes * entries; at += lanes)
      heap.f64[to + at] = heap.f64[from + at] + 0.01 * heap.f64[to + at];
  }
}
