import type { Coefficients } from './surfaces/kind.js';
import type { Side } from './surfaces/types.js';
import { type ComplexTensor, zeroTensor } from './tensor.js';
import type { Problem } from './types.js';

/** One receiver's links, as views. Its row channel from station q is hᴴ·diag(φ)·F[q] + g[q]ᴴ. */
export interface Receiver {
  /** g, shape [Q, L, N]. */
  readonly direct?: ComplexTensor;
  /** h, shape [L, M]. */
  readonly reflected?: ComplexTensor;
  /** Absent means `reflect`. */
  readonly side?: Side;
}

export const sideOf = ({ surface }: Problem, user: number): Side =>
  surface && 'sides' in surface ? surface.sides[user] : 'reflect';

/** G, the groups of antennas whose amplitudes add. Station q is in group q mod G. */
export const groupCount = ({ combining, dimensions }: Problem): number =>
  combining === 'coherent' ? 1 : dimensions.stations;

export function userReceiver(problem: Problem, user: number): Receiver {
  const { channels, dimensions } = problem;
  const { stations: Q, users: K, subcarriers: L, antennas: N, elements: M } = dimensions;
  const { direct: g, irsToUser: h } = channels;
  const direct = g && zeroTensor([Q, L, N]);
  for (let q = 0; g && direct && q < Q; q++) {
    const from = (q * K + user) * L * N;
    direct.re.set(g.re.subarray(from, from + L * N), q * L * N);
    direct.im.set(g.im.subarray(from, from + L * N), q * L * N);
  }
  const own = (part: Float64Array): Float64Array => part.subarray(user * L * M, (user + 1) * L * M);
  return {
    direct,
    reflected: h && { shape: [L, M], re: own(h.re), im: own(h.im) },
    side: sideOf(problem, user),
  };
}

/** The receiver's row channels a, shape [Q, L, N]. */
export function rowChannels(problem: Problem, receiver: Receiver, coefficients: Coefficients): ComplexTensor {
  const { stations: Q, subcarriers: L, antennas: N, elements: M } = problem.dimensions;
  const { direct: g, reflected: h, side = 'reflect' } = receiver;
  const F = problem.channels.bsToIrs;
  const a = zeroTensor([Q, L, N]);
  for (let i = 0; g && i < g.re.length; i++) {
    a.re[i] = g.re[i];
    a.im[i] = -g.im[i];
  }
  if (!F || !h) return a;
  const phi = coefficients[side];
  const [fRe, fIm] = [F.re, F.im];
  // conj(h)·φ on one subcarrier
  const [turnedRe, turnedIm] = [new Float64Array(M), new Float64Array(M)];
  for (let l = 0; l < L; l++) {
    for (let m = 0, at = (l % phi.shape[0]) * M; m < M; m++, at++) {
      turnedRe[m] = h.re[l * M + m] * phi.re[at] + h.im[l * M + m] * phi.im[at];
      turnedIm[m] = h.re[l * M + m] * phi.im[at] - h.im[l * M + m] * phi.re[at];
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

/** The power in W that row channels `a` get from each group's part of each user's stream, shape [G, K, L]. */
export function groupPowers(problem: Problem, a: ComplexTensor, w: ComplexTensor): Float64Array {
  const { stations: Q, users: K, subcarriers: L, antennas: N } = problem.dimensions;
  const G = groupCount(problem);
  const powers = new Float64Array(G * K * L);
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
      if (G < Q && q < Q - 1) continue;
      powers[(q % G) * K * L + stream] = re * re + im * im;
      re = im = 0;
    }
  }
  return powers;
}

/** Those powers summed over the groups, shape [K, L]. */
export function streamPowers({ dimensions }: Problem, byGroup: Float64Array): Float64Array {
  const powers = byGroup.slice(0, dimensions.users * dimensions.subcarriers);
  for (let first = powers.length; first < byGroup.length; first += powers.length)
    for (let i = 0; i < powers.length; i++) powers[i] += byGroup[first + i];
  return powers;
}

/** Writes u = diag(φ)·F·w for one group's part of a stream, numbered in [G, K, L], and returns ‖u‖². */
export function leavingWave(
  problem: Problem,
  phi: ComplexTensor,
  w: ComplexTensor,
  beam: number,
  u: ComplexTensor,
): number {
  const { stations: Q, users: K, subcarriers: L, antennas: N, elements: M } = problem.dimensions;
  const F = problem.channels.bsToIrs;
  const [G, stream, l] = [groupCount(problem), beam % (K * L), beam % L];
  let power = 0;
  for (let m = 0, at = (l % phi.shape[0]) * M; F && m < M; m++, at++) {
    let re = 0;
    let im = 0;
    for (let q = Math.floor(beam / (K * L)); q < Q; q += G) {
      for (let n = 0, x = ((q * L + l) * M + m) * N, y = (q * K * L + stream) * N; n < N; n++, x++, y++) {
        re += F.re[x] * w.re[y] - F.im[x] * w.im[y];
        im += F.re[x] * w.im[y] + F.im[x] * w.re[y];
      }
    }
    u.re[m] = phi.re[at] * re - phi.im[at] * im;
    u.im[m] = phi.re[at] * im + phi.im[at] * re;
    power += u.re[m] * u.re[m] + u.im[m] * u.im[m];
  }
  return power;
}
