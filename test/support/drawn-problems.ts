// Problems drawn at random from the whole space that users may bring, and versions of them with tight floors.
import { mask, problemBuilder } from '../../src/index.js';
import { createRandom } from '../../src/problem/random.js';

/** A link of shape [count, L, rows, columns]: a line of sight between two linear arrays, and scattering from `taps` delays. */
function ricianLink(random, [count, L, rows, columns], factor, taps, gain) {
  const re = new Float64Array(count * L * rows * columns);
  const im = new Float64Array(re.length);
  for (let link = 0; link < count; link++) {
    const amplitude = Math.sqrt(gain(link) / (1 + factor));
    const [arrival, departure, offset] = [0, 1, 2].map(() => Math.PI * (2 * random.uniform() - 1));
    for (let entry = 0; entry < rows * columns; entry++) {
      const sight = offset + arrival * Math.floor(entry / columns) + departure * (entry % columns);
      const paths = Array.from({ length: taps }, () => [random.normal(), random.normal()]);
      for (let l = 0; l < L; l++) {
        let [x, y] = [Math.sqrt(factor) * Math.cos(sight), Math.sqrt(factor) * Math.sin(sight)];
        paths.forEach(([a, b], delay) => {
          const turn = (2 * Math.PI * delay * l) / L;
          x += (a * Math.cos(turn) - b * Math.sin(turn)) / Math.sqrt(2 * taps);
          y += (a * Math.sin(turn) + b * Math.cos(turn)) / Math.sqrt(2 * taps);
        });
        const at = (link * L + l) * rows * columns + entry;
        [re[at], im[at]] = [amplitude * x, amplitude * y];
      }
    }
  }
  return { re, im };
}

/** What kind of problem a seed gives. Sizes are log-uniform, and drawn again while L·K·Q·N·(M + K) is over `maxCost`. */
export function drawTraits(seed, maxCost) {
  const random = createRandom(seed, 1);
  const pick = (...choices) => choices[random.index(choices.length)];
  const size = (least, most) => Math.floor(least * ((most + 1) / least) ** random.uniform());
  for (;;) {
    const [Q, K, N, L] = [size(1, 8), size(1, 16), size(1, 8), size(1, 64)];
    const M = random.uniform() < 0.15 ? 0 : size(4, 400);
    if (L * K * Q * N * (M + K) > maxCost) continue;
    return {
      ...{ Q, K, N, L, M },
      ricianFactor: pick(0, 0, 1, 10, 100),
      snrDb: Math.round(-10 + 90 * random.uniform()),
      directDb: M === 0 ? 0 : pick(-Infinity, -20, 0, 10),
      spreadDb: pick(0, 4, 8),
      taps: Math.min(L, pick(2, 6, 64)),
      combining: pick('noncoherent', 'noncoherent', 'coherent'),
      rateModel: pick('finite-blocklength', 'finite-blocklength', 'gaussian-codebook', 'shannon'),
      symbols: pick(14, 100, 100),
      masks: pick('none', 'none', 'none', 'cells', 'subcarriers'),
      phaseBits: M > 0 ? pick(undefined, undefined, undefined, undefined, 1, 2, 3) : undefined,
    };
  }
}

/** The problem of these traits, with no floors and equal weights. */
export function drawProblem(seed, traits) {
  const { Q, K, N, L, M, ricianFactor, snrDb, directDb, spreadDb, taps } = traits;
  const random = createRandom(seed, 2);
  const shadowing = () => 10 ** ((spreadDb * random.normal()) / 10);
  const link = (shape, gain) => ricianLink(random, shape, ricianFactor, taps, () => gain * shadowing());
  const channels = {
    ...(directDb > -Infinity && {
      direct: { shape: [Q, K, L, N], ...link([Q * K, L, 1, N], 10 ** (directDb / 10)) },
    }),
    ...(M > 0 && {
      bsToIrs: { shape: [Q, L, M, N], ...link([Q, L, M, N], 1) },
      irsToUser: { shape: [K, L, M], ...link([K, L, M, 1], 1 / M) },
    }),
  };
  const users = Array.from({ length: K }, (_, k) => k);
  const masks = {
    none: [],
    cells: users.map((k) => ({
      users: [k],
      stations: Array.from({ length: Q }, (_, q) => q).filter((q) => q !== k % Q),
    })),
    subcarriers: users.map((k) => ({
      users: [k],
      subcarriers: Array.from({ length: L }, (_, l) => l).filter(
        (l) => l !== k % L && random.uniform() < 0.4,
      ),
    })),
  }[traits.masks].filter(({ stations, subcarriers }) => (stations ?? subcarriers).length > 0);
  const builder = problemBuilder()
    .channels(channels)
    .noisePowerW(1)
    .symbolsPerFrame(traits.symbols)
    // One stream a subcarrier then has about this SNR at random phases.
    .maxPowerW((10 ** (snrDb / 10) * L) / (N * ((M > 0 ? 1 : 0) + 10 ** (directDb / 10))))
    .users({ minBits: 0, errorProbability: 1e-6 })
    .combining(traits.combining)
    .rateModel(traits.rateModel)
    .constrain(...masks.map(mask));
  return (traits.phaseBits ? builder.phaseBits(traits.phaseBits) : builder).build();
}

const withUsers = (problem, change) =>
  problemBuilder(problem)
    .users(problem.users.map((user, k) => ({ ...user, ...change(k) })))
    .build();

/** The problem with weights drawn between 1 and 4. */
export function withOtherWeights(problem, seed) {
  const random = createRandom(seed, 3);
  return withUsers(problem, () => ({ weight: 4 ** random.uniform() }));
}

/** The problem with each floor 3% under the bits of a known point, which therefore proves it feasible. */
export const withFloorsUnder = (problem, { userBits }) =>
  withUsers(problem, (k) => ({ minBits: 0.97 * userBits[k] }));
