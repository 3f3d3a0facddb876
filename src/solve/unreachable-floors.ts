import { compiledConstraints } from '../problem/constraints/compile.js';
import { bitTolerance } from '../problem/tolerance.js';
import { rowChannels, userReceiver } from '../problem/received-power.js';
import { coefficientsOf, peakAmplitudeOf } from '../problem/surfaces/index.js';
import type { SurfaceSettings } from '../problem/surfaces/types.js';
import type { Problem } from '../problem/types.js';
import { backoffOf, packetBits } from '../rate/model.js';
import { equalPowerSinr, loneUserBound } from './lone-user-bound.js';

/** Each user whose floor is above what it could get alone, with that bound in bits. A channel error only lowers SINRs. */
export function unreachableFloors(problem: Problem, fixedSurface?: SurfaceSettings): Map<number, number> {
  const { symbolsPerFrame, rateModel } = problem;
  const L = problem.dimensions.subcarriers;
  const coherent = problem.combining === 'coherent';
  const bounds = new Map<number, number>();
  problem.users.forEach(({ minBits, errorProbability }, k) => {
    const suffice = (gains: Float64Array[]): boolean =>
      packetBits(equalPowerSinr(gains, coherent), symbolsPerFrame, errorProbability, rateModel) >= minBits;
    // Most floors are within reach of a few subcarriers, whose gains take far less time to find.
    if (minBits === 0 || (!fixedSurface && suffice(bestGains(problem, k, Math.ceil(L / 16))))) return;
    const gains = bestGains(problem, k, L, fixedSurface);
    if (suffice(gains)) return;
    const backoff = backoffOf(symbolsPerFrame, errorProbability, rateModel);
    const nats = loneUserBound({ gains, coherent, backoff, rateModel });
    const bits = Math.max(0, nats * symbolsPerFrame * Math.LOG2E * (1 + 1e-9));
    if (bits < minBits - bitTolerance(minBits)) bounds.set(k, bits);
  });
  return bounds;
}

/** The most SNR that each station's whole budget could give user k on each of the first `count` subcarriers, `[q][l]`. */
function bestGains(
  problem: Problem,
  k: number,
  count: number,
  fixedSurface?: SurfaceSettings,
): Float64Array[] {
  const { users: K, subcarriers: L, antennas: N } = problem.dimensions;
  const { forbidden } = compiledConstraints(problem);
  const amplitudes = fixedSurface
    ? magnitudes(rowChannels(problem, userReceiver(problem, k), coefficientsOf(problem, fixedSurface)))
    : alignedAmplitudes(problem, k, count);
  return problem.maxPowerW.map((budget, q) => {
    const scale = Math.sqrt(budget) / Math.sqrt(problem.noisePowerW);
    const gains = new Float64Array(count);
    for (let i = 0; i < count * N; i++) {
      if (!forbidden?.[(q * K + k) * L * N + i])
        gains[Math.floor(i / N)] += (scale * amplitudes[q * L * N + i]) ** 2;
    }
    return gains;
  });
}

function magnitudes({ re, im }: { re: Float64Array; im: Float64Array }): Float64Array {
  const result = new Float64Array(re.length);
  for (let i = 0; i < re.length; i++) result[i] = Math.sqrt(re[i] * re[i] + im[i] * im[i]);
  return result;
}

/** |g| + Σₘ|h|·|φ|·|F|: each antenna's amplitude if every path to it were in phase, on the first `count` of [Q, L, N]. */
function alignedAmplitudes(problem: Problem, k: number, count: number): Float64Array {
  const { stations: Q, subcarriers: L, antennas: N, elements: M } = problem.dimensions;
  const { direct, reflected } = userReceiver(problem, k);
  const F = problem.channels.bsToIrs;
  const amplitudes = direct ? magnitudes(direct) : new Float64Array(Q * L * N);
  if (!F || !reflected) return amplitudes;
  const h = magnitudes(reflected);
  const peak = peakAmplitudeOf(problem);
  const { re, im } = F;
  for (let link = 0; link < Q * L; link++) {
    for (let m = 0, i = link * M * N; link % L < count && m < M; m++) {
      const heard = peak * h[(link % L) * M + m];
      for (let n = 0; n < N; n++, i++)
        amplitudes[link * N + n] += heard * Math.sqrt(re[i] * re[i] + im[i] * im[i]);
    }
  }
  return amplitudes;
}
