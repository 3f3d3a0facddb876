import { range } from '../constraints/expand.js';
import { groupCount, leavingWave, sideOf } from '../received-power.js';
import type { Coefficients } from '../surfaces/kind.js';
import { type ComplexTensor, zeroTensor } from '../tensor.js';
import type { Problem } from '../types.js';
import type { Uncertainty } from './index.js';

/** ‖w‖ for each beam, [Q, K, L]. */
function beamNorms({ shape: [, , , N], re, im }: ComplexTensor): Float64Array {
  const powers = new Float64Array(re.length / N);
  for (let i = 0; i < re.length; i++) powers[Math.floor(i / N)] += re[i] * re[i] + im[i] * im[i];
  return powers.map(Math.sqrt);
}

/** ‖diag(φ)·F·w‖ for each group's part of each stream, [G, K, L]. */
function reflectedNorms(problem: Problem, phi: ComplexTensor, w: ComplexTensor): Float64Array {
  const { users: K, subcarriers: L, elements: M } = problem.dimensions;
  const wave = zeroTensor([M]);
  return new Float64Array(groupCount(problem) * K * L).map((_, beam) =>
    Math.sqrt(leavingWave(problem, phi, w, beam, wave)),
  );
}

/**
 * The SINRs that a design can count on under a channel error, `[k][l]`. `powers[k]` is what user k gets from each group
 * on the estimated channels, [G, K, L].
 */
export function robustSinrs(
  problem: Problem,
  { kind, direct, irsToUser }: Uncertainty,
  {
    coefficients,
    beams,
    powers,
  }: { coefficients: Coefficients; beams: ComplexTensor; powers: readonly Float64Array[] },
): number[][] {
  const { stations: Q, users: K, subcarriers: L } = problem.dimensions;
  const G = groupCount(problem);
  const stationsOf = range(G).map((g) => range(Q).filter((q) => q % G === g));
  const sent = beamNorms(beams);
  const known = new Map<ComplexTensor, Float64Array>();
  return range(K).map((k) => {
    const phi = coefficients[sideOf(problem, k)];
    const reflected = known.get(phi) ?? reflectedNorms(problem, phi, beams);
    known.set(phi, reflected);
    return range(L).map((l) => {
      let signal = 0;
      let disturbance = problem.noisePowerW;
      for (let beam = l; beam < G * K * L; beam += L) {
        const stream = beam % (K * L);
        const path = {
          amplitude: Math.sqrt(powers[k][beam]),
          direct: stationsOf[Math.floor(beam / (K * L))].map((q) => direct[k] * sent[q * K * L + stream]),
          reflected: irsToUser[k] * reflected[beam],
        };
        const own = stream === k * L + l ? kind.own(path) : undefined;
        signal += own?.signal ?? 0;
        disturbance += own?.noise ?? kind.interference(path);
      }
      return signal / disturbance;
    });
  });
}
