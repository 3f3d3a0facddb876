import { compiledConstraints } from '../problem/constraints/compile.js';
import type { Random } from '../problem/random.js';
import { Field } from './kernels/table.js';
import { Ledger } from './ledger.js';
import type { Merit } from './merit.js';
import type { Address, Network } from './network.js';
import { Proposals } from './proposals.js';

const MAX_PROPOSALS = 7;
/** How many offers that fail alone are tried as one half of a swap. */
const SWAP_OPENERS = 4;

/** Giving one subcarrier the beams of one proposal. */
interface Offer {
  readonly proposal: number;
  readonly subcarrier: number;
  /** What it gains at constant prices, with noise. */
  readonly gain: number;
  readonly noise: number;
}

/**
 * Hands subcarriers over to other sets of users, which no gradient step can do. At fixed phases and prices the
 * subcarriers separate, so each proposal offers new beams to all of them at once, and each takes the best.
 */
export class HandOver {
  private readonly network: Network;
  private readonly proposals: Proposals;
  private readonly points: Address[];
  private readonly ledgers: Ledger[];
  private readonly present: Ledger;
  /** The ledger's sums over subcarriers; powers and cost are changes from the present point. */
  private readonly totals: Float64Array;
  /** Subcarriers with a floor on a SINR, which prices alone would not protect. */
  private readonly pinned: Uint8Array;
  private readonly served: Uint8Array;

  constructor(
    private readonly merit: Merit,
    private readonly random: Random,
  ) {
    const network = (this.network = merit.network);
    const { users: K, subcarriers: L } = network.problem.dimensions;
    this.proposals = new Proposals(merit);
    this.points = Array.from({ length: Math.min(2 ** K - 1, MAX_PROPOSALS) }, () => network.allocatePoint());
    this.ledgers = this.points.map(() => new Ledger(merit));
    this.present = new Ledger(merit);
    this.totals = new Float64Array(this.present.rowLength);
    this.served = new Uint8Array(L * K);
    this.pinned = new Uint8Array(L);
    for (const { sinr } of compiledConstraints(network.problem).rows)
      if (sinr?.least) this.pinned[sinr.subcarrier] = 1;
  }

  /**
   * Changes a point that was just differentiated, and returns how many subcarriers changed hands.
   * `heat` adds noise to each offer, in units of a subcarrier's mean worth, so that some poor ones are tried.
   */
  apply(point: Address, heat: number): number {
    const { network, random, merit } = this;
    const L = network.problem.dimensions.subcarriers;
    this.present.enter(point);
    const offers: Offer[] = [];
    this.points.forEach((proposed, proposal) => {
      this.chooseUsers(proposal);
      const bias = new Float64Array(network.groups).map(() => Math.exp(4 * heat * random.normal()));
      this.proposals.propose(proposed, this.served, bias);
      this.ledgers[proposal].enter(proposed);
      for (let subcarrier = 0; subcarrier < L; subcarrier++) {
        if (this.pinned[subcarrier] || !this.differs(proposal, subcarrier)) continue;
        const noise = heat && (heat * merit.size * random.normal()) / L;
        offers.push({ proposal, subcarrier, noise, gain: this.pricedGain(proposal, subcarrier) + noise });
      }
    });
    const taken = this.select(offers.sort((a, b) => b.gain - a.gain));
    for (const offer of taken) this.copyBeams(offer, point);
    return taken.length;
  }

  /** With few users, proposal p serves the set whose bits are p + 1. With more, it adds, drops or swaps one. */
  private chooseUsers(proposal: number): void {
    const { served, present, random } = this;
    const { users: K, subcarriers: L } = this.network.problem.dimensions;
    for (let l = 0; l < L; l++) {
      const active: number[] = [];
      for (let k = 0; k < K; k++) {
        served[l * K + k] =
          2 ** K - 1 <= MAX_PROPOSALS ? ((proposal + 1) >> k) & 1 : Number(this.isServed(present, l, k));
        if (served[l * K + k]) active.push(k);
      }
      if (2 ** K - 1 <= MAX_PROPOSALS) continue;
      const entering = random.index(K);
      served[l * K + entering] ^= 1;
      if (proposal % 2 === 0 && active.length > 0) served[l * K + active[random.index(active.length)]] ^= 1;
    }
  }

  private isServed({ rows, rowLength }: Ledger, l: number, k: number): boolean {
    const { subcarriers } = this.network.problem.dimensions;
    return rows[l * rowLength + k] * this.merit.worth(k) * subcarriers > 0.01 * this.merit.size;
  }

  /** Whether the offer changes who is served or which station sends most: anything less, descent does better. */
  private differs(proposal: number, l: number): boolean {
    const { stations: Q, users: K } = this.network.problem.dimensions;
    const [now, then] = [this.present, this.ledgers[proposal]];
    for (let k = 0; k < K; k++) if (this.isServed(now, l, k) !== this.isServed(then, l, k)) return true;
    let [moved, sent] = [0, 0];
    for (let at = l * now.rowLength + 2 * K, q = 0; q < Q; q++, at++) {
      moved += Math.abs(now.rows[at] - then.rows[at]);
      sent += now.rows[at] + then.rows[at];
    }
    return moved > 0.4 * sent;
  }

  private pricedGain(proposal: number, l: number): number {
    const { stations: Q, users: K } = this.network.problem.dimensions;
    const memory = this.network.heap.f64;
    const [users, stations] = [
      this.network.offsetOf(Field.UserPrices),
      this.network.offsetOf(Field.StationPrices),
    ];
    const [now, then] = [this.present.rows, this.ledgers[proposal].rows];
    const row = l * this.present.rowLength;
    let gain = now[row + 2 * K + Q] - then[row + 2 * K + Q];
    for (let k = 0, at = row; k < K; k++, at++) {
      gain +=
        memory[users + 2 * k] *
        (then[at] - now[at] - memory[users + 2 * k + 1] * (then[at + K] - now[at + K]));
    }
    for (let q = 0, at = row + 2 * K; q < Q; q++, at++) gain -= memory[stations + q] * (then[at] - now[at]);
    return gain;
  }

  /** Takes offers, best first, while the merit falls. One that fails alone is tried with each other as a swap. */
  private select(offers: readonly Offer[]): Offer[] {
    const { totals, present } = this;
    const K = this.network.problem.dimensions.users;
    totals.fill(0);
    present.rows.forEach(
      (entry, i) => void (i % present.rowLength < 2 * K && (totals[i % present.rowLength] += entry)),
    );
    const taken = new Map<number, Offer>();
    let value = this.estimate();
    let openers = SWAP_OPENERS;
    for (const offer of offers) {
      if (offer.gain <= 0 && openers <= 0) break;
      if (taken.has(offer.subcarrier)) continue;
      this.book(offer, 1);
      let [best, partner] = [this.estimate(), offer];
      if (best >= value && openers-- > 0) {
        for (const other of offers) {
          if (other.gain + offer.gain <= 0) break;
          if (other.subcarrier === offer.subcarrier || taken.has(other.subcarrier)) continue;
          this.book(other, 1);
          const estimate = this.estimate();
          if (estimate < best) [best, partner] = [estimate, other];
          this.book(other, -1);
        }
      }
      if (!(best < value)) {
        this.book(offer, -1);
        continue;
      }
      if (partner !== offer) this.book(partner, 1);
      taken.set(offer.subcarrier, offer).set(partner.subcarrier, partner);
      value = best;
    }
    return [...taken.values()];
  }

  private book({ proposal, subcarrier, noise }: Offer, sign: number): void {
    const { totals, present } = this;
    const { rows } = this.ledgers[proposal];
    for (let i = 0, at = subcarrier * totals.length; i < totals.length; i++, at++)
      totals[i] += sign * (rows[at] - present.rows[at]);
    totals[totals.length - 1] -= sign * noise;
  }

  /** The merit that the totals would have, once each station's beams are scaled back to its budget. */
  private estimate(): number {
    const { totals, merit, network } = this;
    const { stations: Q, users: K } = network.problem.dimensions;
    for (let k = 0; k < K; k++) merit.users.setRate(k, totals[k], Math.max(0, totals[K + k]));
    let value = merit.value() + totals[2 * K + Q];
    for (let q = 0; q < Q; q++) {
      const extra = totals[2 * K + q];
      value +=
        network.heap.f64[network.offsetOf(Field.StationPrices) + q] *
        (1 + extra) *
        Math.log(Math.max(1 + extra, 1e-9));
    }
    return value;
  }

  private copyBeams({ proposal, subcarrier }: Offer, point: Address): void {
    const { heap, lanes, width, problem } = this.network;
    const entries = problem.dimensions.users * width;
    const first = this.network.complexAt(subcarrier, entries, 0);
    const [to, from] = [point / 8 + first, this.points[proposal] / 8 + first];
    // A trace of the old beams stays, since a beam at exactly zero has no gradient.
    for (let at = 0; at < 2 * lanes * entries; at += lanes)
      heap.f64[to + at] = heap.f64[from + at] + 0.01 * heap.f64[to + at];
  }
}
