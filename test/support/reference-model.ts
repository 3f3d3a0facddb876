// The system model written straight from its equations in complex.js, sharing no arithmetic with the library.
import { Complex } from 'complex.js';

export const indices = (count) => Array.from({ length: count }, (_, i) => i);
export const sum = (values) => values.reduce((total, value) => total + value, 0);
const complexSum = (values) => values.reduce((total, value) => total.add(value), Complex.ZERO);
const power = (z) => z.re ** 2 + z.im ** 2;

export function entry(tensor, ...index) {
  if (!tensor) return Complex.ZERO;
  const flat = index.reduce((offset, i, axis) => offset * tensor.shape[axis] + i, 0);
  return new Complex(tensor.re[flat], tensor.im[flat]);
}

/** The power at a user (an index) or a probe from user j's stream on subcarrier l. */
export function receivedPower(problem, { phases, beamformers }, at, j, l) {
  const { stations, antennas, elements } = problem.dimensions;
  const { direct, bsToIrs, irsToUser } = problem.channels;
  const g = (q, n) => (typeof at === 'number' ? entry(direct, q, at, l, n) : entry(at.direct, q, l, n));
  const h = (m) => (typeof at === 'number' ? entry(irsToUser, at, l, m) : entry(at.reflected, l, m));
  const turned = indices(elements).map((m) => h(m).conjugate().mul({ abs: 1, arg: phases[m] }));
  const row = (q, n) =>
    complexSum(turned.map((z, m) => z.mul(entry(bsToIrs, q, l, m, n)))).add(g(q, n).conjugate());
  const amplitudes = indices(stations).map((q) =>
    complexSum(indices(antennas).map((n) => row(q, n).mul(entry(beamformers, q, j, l, n)))),
  );
  return problem.combining === 'coherent' ? power(complexSum(amplitudes)) : sum(amplitudes.map(power));
}

export function totalReceived(problem, allocation, at) {
  const { users, subcarriers } = problem.dimensions;
  return sum(
    indices(users).flatMap((j) =>
      indices(subcarriers).map((l) => receivedPower(problem, allocation, at, j, l)),
    ),
  );
}

export function sinr(problem, allocation, k, l) {
  const powers = problem.users.map((_, j) => receivedPower(problem, allocation, k, j, l));
  return powers[k] / (problem.noisePowerW + sum(powers.filter((_, j) => j !== k)));
}

/** Q⁻¹(1e-6) */
export const BACKOFF = 4.753424308822899;

/** Each user's bits, for an error probability of 1e-6. */
export function userBits(problem, allocation) {
  const dispersion = {
    'finite-blocklength': (x) => 1 - (1 + x) ** -2,
    'gaussian-codebook': (x) => (2 * x) / (1 + x),
    shannon: () => 0,
  }[problem.rateModel];
  return problem.users.map((_, k) => {
    const sinrs = indices(problem.dimensions.subcarriers).map((l) => sinr(problem, allocation, k, l));
    const capacity = problem.symbolsPerFrame * sum(sinrs.map((x) => Math.log2(1 + x)));
    return Math.max(
      0,
      capacity - (BACKOFF * Math.sqrt(problem.symbolsPerFrame * sum(sinrs.map(dispersion)))) / Math.LN2,
    );
  });
}

/** The power in the entries of the beams for which `select(q, k, l, n)` holds. */
export function sentPower({ beamformers }, select = () => true) {
  const [Q, K, L, N] = beamformers.shape;
  let total = 0;
  for (const q of indices(Q)) {
    for (const k of indices(K)) {
      for (const l of indices(L)) {
        for (const n of indices(N)) if (select(q, k, l, n)) total += power(entry(beamformers, q, k, l, n));
      }
    }
  }
  return total;
}
