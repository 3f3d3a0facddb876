// Surfaces and channel errors of every kind, sized for any problem.
import { problemBuilder } from '../../src/index.js';
import { indices, sum } from './reference-model.js';

/** Four lossy states at uneven phases, and a fifth inside their hull. */
const STATES = [
  [0.9, 0.2],
  [0.55, 1.9],
  [0.7, 3],
  [0.95, 4.9],
  [0.1, 1],
];

export const polar = (amplitude, angle) => ({
  re: amplitude * Math.cos(angle),
  im: amplitude * Math.sin(angle),
});

/** The first `count` of them. With `subcarriers`, their phases drift apart over the band. */
export function measuredStates(count = 4, subcarriers = 0) {
  const coefficients = STATES.slice(0, count).map(([amplitude, angle], s) =>
    subcarriers > 0
      ? indices(subcarriers).map((l) => polar(amplitude, angle + (0.4 * (s - 1) * l) / subcarriers))
      : polar(amplitude, angle),
  );
  return { type: 'states', coefficients } as const;
}

export const alternatingSides = (users) =>
  ({ type: 'star', sides: indices(users).map((k) => (k % 2 ? 'transmit' : 'reflect')) }) as const;

export const SURFACES = {
  ideal: () => undefined,
  'phase-dependent': () => 'phase-dependent',
  states: () => measuredStates(5),
  'states by subcarrier': ({ subcarriers }) => measuredStates(4, subcarriers),
  star: ({ users }) => alternatingSides(users),
};

/** Each user's mean of |entry|² in g or in h. */
function meanGains(tensor, { users, subcarriers }) {
  if (!tensor) return indices(users).map(() => 0);
  const block = subcarriers * tensor.shape.at(-1);
  const powers = Array.from(tensor.re, (re: number, i) => re * re + tensor.im[i] ** 2);
  return indices(users).map(
    (k) => (users * sum(powers.filter((_, i) => Math.floor(i / block) % users === k))) / powers.length,
  );
}

/** An error with this share of each link's mean gain. */
export function errorOfShare({ channels, dimensions }, model, share) {
  const [direct, irsToUser] = [channels.direct, channels.irsToUser].map((link) =>
    meanGains(link, dimensions).map((gain) => share * gain),
  );
  if (model === 'gaussian') return { model, directVariance: direct, irsToUserVariance: irsToUser };
  return {
    model,
    directRadius: direct.map((power) => Math.sqrt(power * dimensions.antennas)),
    irsToUserRadius: irsToUser.map((power) => Math.sqrt(power * dimensions.elements)),
  };
}

export const ERRORS = {
  exact: () => undefined,
  gaussian: (problem) => errorOfShare(problem, 'gaussian', 0.02),
  bounded: (problem) => errorOfShare(problem, 'bounded', 0.002),
};

/** Every pairing of a surface and an error, by name. */
export const PAIRINGS = Object.keys(SURFACES).flatMap((surface) =>
  Object.keys(ERRORS).map((error) => ({ surface, error })),
);

/** A builder for the problem on one of the `SURFACES`, under one of the `ERRORS`. */
export function onHardware(problem, { surface = 'ideal', error = 'exact' }) {
  const builder = problemBuilder(problem).surface(SURFACES[surface](problem.dimensions));
  return (surface.startsWith('states') ? builder.phaseBits(undefined) : builder).channelError(
    ERRORS[error](problem),
  );
}
