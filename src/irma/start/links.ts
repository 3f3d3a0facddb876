import { type ComplexMatrix, zeroMatrix } from '../../linalg/complex-matrix.js';
import type { Network, Path } from '../network.js';

/** The channels a = R·v and the amplitudes aᴴ·w of a point of rank one, in flat arrays that are used again and again. */
export class Links {
  readonly users: number;
  readonly subcarriers: number;
  /** The rows of each beam. */
  readonly width: number;
  /** Row b holds the channel from beam b's antennas to beam b's user. */
  readonly channels: ComplexMatrix;
  /** Entry (b, k) is the amplitude of beam b at user k. */
  readonly amplitudes: ComplexMatrix;
  /** On the subcarrier last measured: each user's own power, and its noise and interference. */
  readonly signal: Float64Array;
  readonly disturbance: Float64Array;
  private readonly paths: readonly Path[];

  constructor(readonly network: Network) {
    const { beams, problem, userReceivers } = network;
    ({ users: this.users, subcarriers: this.subcarriers } = problem.dimensions);
    this.width = beams[0].entries.length;
    this.channels = zeroMatrix(beams.length, this.width);
    this.amplitudes = zeroMatrix(beams.length, this.users);
    [this.signal, this.disturbance] = [new Float64Array(this.users), new Float64Array(this.users)];
    this.paths = beams.map((beam) => network.path(userReceivers[beam.user], beam));
  }

  /** The row of `channels` that leads from beam b's antennas to user k. */
  toward(b: number, k: number): number {
    return b + (k - this.network.beams[b].user) * this.subcarriers;
  }

  setPhases(v: ComplexMatrix): void {
    const { paths, width, channels } = this;
    const order = v.re.length;
    for (let b = 0, to = 0; b < paths.length; b++) {
      const { re, im } = paths[b].cascade;
      for (let row = 0, p = 0; row < width; row++, to++) {
        let x = 0;
        let y = 0;
        for (let m = 0; m < order; m++, p++) {
          x += re[p] * v.re[m] - im[p] * v.im[m];
          y += re[p] * v.im[m] + im[p] * v.re[m];
        }
        channels.re[to] = x;
        channels.im[to] = y;
      }
    }
  }

  /** Finds beam b's amplitudes, from its row of `w`. */
  send(b: number, w: ComplexMatrix): void {
    const { users, width, channels, amplitudes } = this;
    for (let k = 0; k < users; k++) {
      let x = 0;
      let y = 0;
      for (let n = b * width, p = this.toward(b, k) * width; n < (b + 1) * width; n++, p++) {
        x += channels.re[p] * w.re[n] + channels.im[p] * w.im[n];
        y += channels.re[p] * w.im[n] - channels.im[p] * w.re[n];
      }
      amplitudes.re[b * users + k] = x;
      amplitudes.im[b * users + k] = y;
    }
  }

  /** Sets `signal` and `disturbance` for subcarrier l. */
  measure(l: number): void {
    const { users, subcarriers, signal, disturbance, network } = this;
    const { re, im } = this.amplitudes;
    for (let k = 0; k < users; k++) [signal[k], disturbance[k]] = [0, 1];
    for (let b = l; b < network.beams.length; b += subcarriers) {
      const { user } = network.beams[b];
      for (let k = 0, p = b * users; k < users; k++, p++)
        (k === user ? signal : disturbance)[k] += re[p] * re[p] + im[p] * im[p];
    }
  }

  /** Σ weight·ln(1 + SINR) on the subcarrier last measured. */
  nats(weights: Float64Array): number {
    let nats = 0;
    for (let k = 0; k < this.users; k++)
      if (this.signal[k] > 0) nats += weights[k] * Math.log1p(this.signal[k] / this.disturbance[k]);
    return nats;
  }

  /** What that sum loses for each unit of interference at user k. */
  leakPrice(k: number, weights: Float64Array): number {
    const { signal, disturbance } = this;
    return (weights[k] * signal[k]) / (disturbance[k] * (disturbance[k] + signal[k]));
  }

  /** The gradient in conj v of the sum over all subcarriers: Σ slope·Rᴴ·w·(wᴴ·a) over the beams and the users. */
  phaseGradient(w: ComplexMatrix, weights: Float64Array): ComplexMatrix {
    const { users, subcarriers, width, amplitudes, paths, network } = this;
    const gradient = zeroMatrix(network.order, 1);
    for (let l = 0; l < subcarriers; l++) {
      this.measure(l);
      for (let b = l; b < paths.length; b += subcarriers) {
        for (let k = 0; k < users; k++) {
          const isOwn = k === network.beams[b].user;
          const slope = isOwn
            ? weights[k] / (this.signal[k] + this.disturbance[k])
            : -this.leakPrice(k, weights);
          const [c, d] = [slope * amplitudes.re[b * users + k], -slope * amplitudes.im[b * users + k]];
          const { re, im } = paths[this.toward(b, k)].cascade;
          for (let n = b * width, p = 0; n < (b + 1) * width && (c !== 0 || d !== 0); n++) {
            const x = c * w.re[n] - d * w.im[n];
            const y = c * w.im[n] + d * w.re[n];
            for (let m = 0; m < network.order; m++, p++) {
              gradient.re[m] += re[p] * x + im[p] * y;
              gradient.im[m] += re[p] * y - im[p] * x;
            }
          }
        }
      }
    }
    return gradient;
  }
}
