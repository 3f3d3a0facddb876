// Beams in closed form, where each user's nats have a weight and each station's power has a price.
import { type ComplexMatrix, zeroMatrix } from '../../linalg/complex-matrix.js';
import type { Links } from './links.js';

export interface Prices {
  readonly weights: Float64Array;
  readonly power: Float64Array;
}

export class PricedBeams {
  /** C⁻¹·a for each user's channel a. */
  private readonly vectors: ComplexMatrix;
  private readonly costs: Float64Array;

  constructor(private readonly links: Links) {
    this.vectors = zeroMatrix(links.users, links.width);
    this.costs = new Float64Array(links.width);
  }

  /** Lets each beam on subcarrier l answer the others, and with `reassigns` gives it all to one beam if that is better. */
  update(l: number, w: ComplexMatrix, prices: Prices, reassigns: boolean): void {
    const { links } = this;
    const { beams } = links.network;
    let spent = 0;
    let [best, bestValue] = [-1, 0];
    for (let b = l; b < beams.length; b += links.subcarriers) {
      const isOff = links.amplitudes.re[b * links.users + beams[b].user] === 0;
      if (reassigns || !isOff) spent += this.respond(b, w, prices, !reassigns);
      const worth = prices.weights[beams[b].user] * this.gainAlone(b, prices);
      const value = worth > 1 ? prices.weights[beams[b].user] * (Math.log(worth) - 1 + 1 / worth) : 0;
      if (value > bestValue) [best, bestValue] = [b, value];
    }
    links.measure(l);
    if (!reassigns || bestValue <= 1.001 * (links.nats(prices.weights) - spent) || best < 0) return;
    for (let b = l; b < beams.length; b += links.subcarriers) {
      for (let n = b * links.width; n < (b + 1) * links.width; n++) w.re[n] = w.im[n] = 0;
      links.send(b, w);
    }
    this.respond(best, w, prices, false);
  }

  /** The SNR that a matched beam gets for a unit of cost. */
  private gainAlone(b: number, { power }: Prices): number {
    const { network, channels, width } = this.links;
    const { allowed, stations } = network.beams[b];
    let gain = 0;
    for (const n of allowed)
      gain += (channels.re[b * width + n] ** 2 + channels.im[b * width + n] ** 2) / power[stations[n]];
    return gain;
  }

  /**
   * Sets w ∝ C⁻¹·a with a water-filled power, where C holds the prices of the power and of what leaks to the other users.
   * It gives the cost of that power. A beam that `staysOn` ignores the noise and the interference that its user has.
   */
  private respond(b: number, w: ComplexMatrix, prices: Prices, staysOn: boolean): number {
    const { links, vectors, costs } = this;
    const { users, width, channels, amplitudes } = links;
    const { user, subcarrier, allowed, stations } = links.network.beams[b];
    const { re, im } = vectors;
    links.measure(subcarrier);
    // Every row starts as D⁻¹·a, for the diagonal D of C. Each user's term then enters by Sherman and Morrison's formula.
    for (const n of allowed) costs[n] = prices.power[stations[n]];
    re.fill(0);
    im.fill(0);
    for (let k = 0; k < users; k++) {
      const from = links.toward(b, k) * width;
      for (const n of allowed) {
        re[k * width + n] = channels.re[from + n] / costs[n];
        im[k * width + n] = channels.im[from + n] / costs[n];
      }
    }
    for (let k = 0; k < users; k++) {
      const price = k === user ? 0 : links.leakPrice(k, prices.weights);
      if (price === 0) continue;
      const a = links.toward(b, k) * width;
      const share = 1 / (1 / price + this.overlap(a, k, false));
      for (let j = 0; j < users; j++) {
        if (j <= k && j !== user) continue;
        const [x, y] = [share * this.overlap(a, j, false), share * this.overlap(a, j, true)];
        for (let n = 0; n < width; n++) {
          re[j * width + n] -= x * re[k * width + n] - y * im[k * width + n];
          im[j * width + n] -= x * im[k * width + n] + y * re[k * width + n];
        }
      }
    }
    const gain = this.overlap(b * width, user, false);
    const own = amplitudes.re[b * users + user] ** 2 + amplitudes.im[b * users + user] ** 2;
    const level = prices.weights[user] * gain;
    const received = staysOn ? level : level - (links.disturbance[user] + links.signal[user] - own);
    const scale = received > 0 ? Math.sqrt(received) / gain : 0;
    let cost = 0;
    for (let n = 0; n < width; n++) {
      const x = (w.re[b * width + n] = scale * re[user * width + n]);
      const y = (w.im[b * width + n] = scale * im[user * width + n]);
      cost += costs[n] * (x * x + y * y);
    }
    links.send(b, w);
    return cost;
  }

  /** The real or imaginary part of aᴴ·x, for the channel at offset `a` and a row of `vectors`. */
  private overlap(a: number, row: number, imaginary: boolean): number {
    const { channels, width } = this.links;
    const { re, im } = this.vectors;
    let sum = 0;
    for (let n = row * width; n < (row + 1) * width; n++, a++)
      sum += imaginary
        ? channels.re[a] * im[n] - channels.im[a] * re[n]
        : channels.re[a] * re[n] + channels.im[a] * im[n];
    return sum;
  }
}
