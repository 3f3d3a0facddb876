import type { Coefficients } from './surfaces/kind.js';
import type { Side } from './surfaces/types.js';
import { scratchDoubles, scratchTensor } from './scratch.js';
import type { ComplexTensor } from './tensor.js';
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
  const direct = g && scratchTensor([Q, L, N]);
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

/** Adds Σₘ turned[m]·F[m, n] to a[n] for one station and subcarrier, the `link`th in F. */
function addReflected(
  a: ComplexTensor,
  F: ComplexTensor,
  link: number,
  N: number,
  turned: Float64Array,
): void {
  const { re: aRe, im: aIm } = a;
  const { re, im } = F;
  const end = turned.length;
  const first = link * N * (end >> 1);
  // Two antennas share each read of `turned`. With an odd count, the last pair is one antenna twice.
  for (let n = 0; n < N; n += 2) {
    const next = n + 1 < N ? 1 : 0;
    let re0 = 0;
    let im0 = 0;
    let re1 = 0;
    let im1 = 0;
    for (let m = 0, at = first + n; m < end; m += 2, at += N) {
      const x = turned[m];
      const y = turned[m + 1];
      re0 += x * re[at] - y * im[at];
      im0 += x * im[at] + y * re[at];
      re1 += x * re[at + next] - y * im[at + next];
      im1 += x * im[at + next] + y * re[at + next];
    }
    aRe[link * N + n] += re0;
    aIm[link * N + n] += im0;
    aRe[link * N + n + next] += next * re1;
    aIm[link * N + n + next] += next * im1;
  }
}

/** Writes conj(h)·φ on subcarrier l, with real and imaginary parts in turn. */
function turn(turned: Float64Array, h: ComplexTensor, phi: ComplexTensor, l: number): void {
  const { re, im } = h;
  const { re: cos, im: sin } = phi;
  const M = turned.length >> 1;
  for (let m = 0, from = l * M, at = (l % phi.shape[0]) * M; m < M; m++, from++, at++) {
    turned[2 * m] = re[from] * cos[at] + im[from] * sin[at];
    turned[2 * m + 1] = re[from] * sin[at] - im[from] * cos[at];
  }
}

/** The receiver's row channels a, shape [Q, L, N]. */
export function rowChannels(problem: Problem, receiver: Receiver, coefficients: Coefficients): ComplexTensor {
  const { stations: Q, subcarriers: L, antennas: N, elements: M } = problem.dimensions;
  const { direct: g, reflected: h, side = 'reflect' } = receiver;
  const F = problem.channels.bsToIrs;
  const a = scratchTensor([Q, L, N]);
  if (g) {
    const [{ im }, { im: conjugate }] = [g, a];
    a.re.set(g.re);
    for (let i = 0; i < im.length; i++) conjugate[i] = -im[i];
  }
  if (!F || !h) return a;
  const turned = scratchDoubles(2 * M);
  for (let l = 0; l < L; l++) {
    turn(turned, h, coefficients[side], l);
    for (let link = l; link < Q * L; link += L) addReflected(a, F, link, N, turned);
  }
  return a;
}

/** The power in W that row channels `a` get from each group's part of each user's stream, shape [G, K, L]. */
export function groupPowers(problem: Problem, a: ComplexTensor, w: ComplexTensor): Float64Array {
  const { stations: Q, users: K, subcarriers: L, antennas: N } = problem.dimensions;
  const G = groupCount(problem);
  const powers = scratchDoubles(G * K * L);
  const { re: aRe, im: aIm } = a;
  const { re: wRe, im: wIm } = w;
  for (let stream = 0; stream < K * L; stream++) {
    let re = 0;
    let im = 0;
    for (let q = 0; q < Q; q++) {
      const row = (q * L + (stream % L)) * N;
      const beam = (q * K * L + stream) * N;
      for (let n = 0; n < N; n++) {
        re += aRe[row + n] * wRe[beam + n] - aIm[row + n] * wIm[beam + n];
        im += aRe[row + n] * wIm[beam + n] + aIm[row + n] * wRe[beam + n];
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
  const powers = scratchDoubles(dimensions.users * dimensions.subcarriers);
  for (let first = 0; first < byGroup.length; first += powers.length)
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
