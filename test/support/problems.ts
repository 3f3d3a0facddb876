import { readFileSync } from 'node:fs';
import { defineConstraint, InputError, problemBuilder } from '../../src/index.js';
import { createRandom } from '../../src/problem/random.js';
import { sentPower } from './reference-model.js';

export const fixture = (name) => readFileSync(new URL(`../fixtures/cases/${name}`, import.meta.url), 'utf8');

export function randomTensor(shape, random, scale = 1) {
  const part = () =>
    Float64Array.from({ length: shape.reduce((a, b) => a * b) }, () => scale * random.normal());
  return { shape, re: part(), im: part() };
}

/** Sizes at which the kernels' work is cut into four unequal parts, which threads can share. */
export const FOUR_PARTS = { Q: 3, K: 6, L: 13, N: 5, M: 320 };

/** A builder with Gaussian channels of about unit gain, unit noise and no floors. */
export function gaussianProblem({ Q, K, L, N, M }, seed = 1) {
  const random = createRandom(seed);
  const direct = randomTensor([Q, K, L, N], random);
  const surface = M > 0 && {
    bsToIrs: randomTensor([Q, L, M, N], random),
    irsToUser: randomTensor([K, L, M], random, 1 / Math.sqrt(M)),
  };
  return problemBuilder()
    .channels({ direct, ...surface })
    .noisePowerW(1)
    .symbolsPerFrame(100)
    .maxPowerW(Array.from({ length: Q }, (_, q) => 5 + q))
    .users({ minBits: 0, errorProbability: 1e-6 });
}

export function randomAllocation({ dimensions, surface = undefined }, seed = 1) {
  const random = createRandom(seed, 7);
  const { stations, users, subcarriers, antennas, elements } = dimensions;
  const each = (draw) => Array.from({ length: elements }, draw);
  return {
    phases: each(() => 6 * random.uniform()),
    beamformers: randomTensor([stations, users, subcarriers, antennas], random, 0.3),
    ...(surface?.type === 'states' && {
      elementStates: each(() => random.index(surface.coefficients.shape[0])),
    }),
    ...(surface?.type === 'star' && {
      reflectedShares: each(() => random.uniform()),
      transmitPhases: each(() => 6 * random.uniform()),
    }),
  };
}

export function scaled({ shape, re, im }, factor) {
  return { shape, re: re.map((x) => factor * x), im: im.map((x) => factor * x) };
}

export function withChannels(problem, change) {
  const links = Object.entries(problem.channels).map(([link, tensor]) => [link, change(tensor, link)]);
  return problemBuilder(problem).channels(Object.fromEntries(links));
}

/** The problem with Gaussian noise of `share` times each link's own amplitude added to it. */
export function drifted(problem, share, seed = 1) {
  const random = createRandom(seed, 11);
  return withChannels(problem, ({ shape, re, im }) => {
    const deviation =
      share * Math.sqrt(re.reduce((total, x, i) => total + x * x + im[i] ** 2, 0) / (2 * re.length));
    const jitter = (x) => x + deviation * random.normal();
    return { shape, re: re.map(jitter), im: im.map(jitter) };
  }).build();
}

/** A cap on the total power, written as a custom constraint with a smooth form. */
export function customPowerCap(capW, changes = {}) {
  return defineConstraint({
    name: 'my cap',
    check: (allocation) => capW - sentPower(allocation),
    smooth: (allocation) => ({
      value: capW - sentPower(allocation),
      beamGradient: scaled(allocation.beamformers, -2),
    }),
    ...changes,
  });
}

/** The InputError that `work` throws. */
export function refusal(work) {
  try {
    work();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
  throw new Error('nothing was refused');
}
