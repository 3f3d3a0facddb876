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

/** φ as a user (an index) or a probe sees it. */
export function coefficient({ surface }, allocation, at, l, m) {
  const phase = allocation.phases?.[m];
  if (surface?.type === 'phase-dependent') {
    const height = ((Math.sin(phase - surface.offsetRad) + 1) / 2) ** surface.steepness;
    return new Complex({ abs: surface.minAmplitude + (1 - surface.minAmplitude) * height, arg: phase });
  }
  if (surface?.type === 'states') {
    const { coefficients } = surface;
    return entry(coefficients, ...[allocation.elementStates[m], l].slice(0, coefficients.shape.length));
  }
  if (surface?.type !== 'star') return new Complex({ abs: 1, arg: phase });
  const share = allocation.reflectedShares[m];
  return (typeof at === 'number' ? surface.sides[at] : at.side) === 'transmit'
    ? new Complex({ abs: Math.sqrt(1 - share), arg: allocation.transmitPhases[m] })
    : new Complex({ abs: Math.sqrt(share), arg: phase });
}

/** For each set of stations whose amplitudes add: |a·w|, each ‖w‖, and ‖u‖ of user j's stream on subcarrier l. */
function paths(problem, allocation, at, j, l) {
  const { stations, antennas, elements } = problem.dimensions;
  const { direct, bsToIrs, irsToUser } = problem.channels;
  const g = (q, n) => (typeof at === 'number' ? entry(direct, q, at, l, n) : entry(at.direct, q, l, n));
  const h = (m) => (typeof at === 'number' ? entry(irsToUser, at, l, m) : entry(at.reflected, l, m));
  const w = (q, n) => entry(allocation.beamformers, q, j, l, n);
  const groups = problem.combining === 'coherent' ? [indices(stations)] : indices(stations).map((q) => [q]);
  return groups.map((group) => {
    const through = (link) =>
      complexSum(group.flatMap((q) => indices(antennas).map((n) => link(q, n).mul(w(q, n)))));
    const u = indices(elements).map((m) =>
      through((q, n) => entry(bsToIrs, q, l, m, n)).mul(coefficient(problem, allocation, at, l, m)),
    );
    const y = complexSum(u.map((z, m) => h(m).conjugate().mul(z))).add(
      through((q, n) => g(q, n).conjugate()),
    );
    return {
      amplitude: Math.sqrt(power(y)),
      sent: group.map((q) => Math.sqrt(sum(indices(antennas).map((n) => power(w(q, n)))))),
      reflected: Math.sqrt(sum(u.map(power))),
    };
  });
}

/** The power at a user (an index) or a probe from user j's stream on subcarrier l. */
export const receivedPower = (problem, allocation, at, j, l) =>
  sum(paths(problem, allocation, at, j, l).map(({ amplitude }) => amplitude ** 2));

export function totalReceived(problem, allocation, at) {
  const { users, subcarriers } = problem.dimensions;
  return sum(
    indices(users).flatMap((j) =>
      indices(subcarriers).map((l) => receivedPower(problem, allocation, at, j, l)),
    ),
  );
}

export function sinr(problem, allocation, k, l) {
  const size = (field) => problem.channelError?.[field]?.[k] ?? problem.channelError?.[field] ?? 0;
  let noise = problem.noisePowerW;
  const powers = problem.users.map((_, j) =>
    sum(
      paths(problem, allocation, k, j, l).map(({ amplitude, sent, reflected }) => {
        noise +=
          size('directVariance') * sum(sent.map((x) => x * x)) + size('irsToUserVariance') * reflected ** 2;
        const doubt = size('directRadius') * sum(sent) + size('irsToUserRadius') * reflected;
        return Math.max(0, j === k ? amplitude - doubt : amplitude + doubt) ** 2;
      }),
    ),
  );
  return powers[k] / (noise + sum(powers.filter((_, j) => j !== k)));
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
