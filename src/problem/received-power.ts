import { type ComplexTensor, zeroTensor } from './tensor.js';
import type { Allocation, Problem } from './types.js';

/** One receiver's links, as views. Its row channel from station q is hᴴ·diag(φ)·F[q] + g[q]ᴴ. */
export interface Receiver {
  /** g, shape [Q, L, N]. */
  readonly direct?: ComplexTensor;
  /** h, shape [L, M]. */
  readonly reflected?: ComplexTensor;
}

export function userReceiver({ channels, dimensions }: Problem, user: number): Receiver {
  const { stations: Q, users: K, subcarriers: L, antennas: N, elements: M } = dimensions;
  const { direct: g, irsToUser: h } = channels;
  const direct = g && zeroTensor([Q, L, N]);
  for (let q = 0; g && direct && q < Q; q++) {
    const from = (q * K + user) * L * N;
    direct.re.set(g.re.subarray(from, from + L * N), q * L * N);
    direct.im.set(g.im.subarray(from, from + L * N), q * L * N);
  }
  const own = (part: Float64Array): Float64Array => part.subarray(user * L * M, (user + 1) * L * M);
  return { direct, reflected: h && { shape: [L, M], re: own(h.re), im: own(h.im) } };
}

/** The receiver's row channels a, shape [Q, L, N]. */
export function rowChannels(problem: Problem, receiver: Receiver, phases: readonly number[]): ComplexTensor {
  const { stations: Q, subcarriers: L, antennas: N, elements: M } = problem.dimensions;
  const { direct: g, reflected: h } = receiver;
  const F = problem.channels.bsToIrs;
  const a = zeroTensor([Q, L, N]);
  for (let i = 0; g && i < g.re.length; i++) {
    a.re[i] = g.re[i];
    a.im[i] = -g.im[i];
  }
  if (!F || !h) return a;
  const [cos, sin] = [new Float64Array(phases).map(Math.cos), new Float64Array(phases).map(Math.sin)];
  const [fRe, fIm] = [F.re, F.im];
  // conj(h)·φ on one subcarrier
  const [turnedRe, turnedIm] = [cos.slice(), sin.slice()];
  for (let l = 0; l < L; l++) {
    for (let m = 0; m < M; m++) {
      turnedRe[m] = h.re[l * M + m] * cos[m] + h.im[l * M + m] * sin[m];
      turnedIm[m] = h.re[l * M + m] * sin[m] - h.im[l * M + m] * cos[m];
    }
    for (let link = l; link < Q * L; link += L) {
      for (let n = 0; n < N; n++) {
        let re = 0;
        let im = 0;
        for (let m = 0, at = link * M * N + n; m < M; m++, at += N) {
          re += turnedRe[m] * fRe[at] - turnedIm[m] * fIm[at];
          im += turnedRe[m] * fIm[at] + turnedIm[m] * fRe[at];
        }
        a.re[link * N + n] += re;
        a.im[link * N + n] += im;
      }
    }
  }
  return a;
}

/** The power in W that the receiver gets from each user's stream on each subcarrier, shape [K, L]. */
export function receivedPowers(problem: Problem, receiver: Receiver, allocation: Allocation): Float64Array {
  const { stations: Q, users: K, subcarriers: L, antennas: N } = problem.dimensions;
  const a = rowChannels(problem, receiver, allocation.phases);
  const w = allocation.beamformers;
  const coherent = problem.combining === 'coherent';
  const powers = new Float64Array(K * L);
  for (let stream = 0; stream < K * L; stream++) {
    let re = 0;
    let im = 0;
    for (let q = 0; q < Q; q++) {
      const row = (q * L + (stream % L)) * N;
      const beam = (q * K * L + stream) * N;
      for (let n = 0; n < N; n++) {
        re += a.re[row + n] * w.re[beam + n] - a.im[row + n] * w.im[beam + n];
        im += a.re[row + n] * w.im[beam + n] + a.im[row + n] * w.re[beam + n];
      }
      if (coherent && q < Q - 1) continue;
      powers[stream] += re * re + im * im;
      re = im = 0;
    }
  }
  return powers;
}
