// Small random problems, and arithmetic on a solution that shares no code with the library.
import { Complex } from 'complex.js';
import type { Allocation, Problem } from '../../src/index.js';
import { createRandom, type Random } from '../../src/problem/random.js';
import { readProblem } from '../../src/problem/read-problem.js';

export const list = <T>(count: number, item: (index: number) => T) =>
  Array.from({ length: count }, (_, i) => item(i));
export const total = (values: number[]) => values.reduce((sum, x) => sum + x, 0);

export function gaussian(random: Random, amplitude: number, ...shape: number[]) {
  const draw = () =>
    Float64Array.from({ length: shape.reduce((a, b) => a * b) }, () => amplitude * random.normal());
  return { shape, re: draw(), im: draw() };
}

export const SIZES = { Q: 2, K: 2, L: 2, N: 2, M: 3 };

/** Rayleigh channels with an SNR of about 10 dB, budgets of 2 W and 3 W, and a noise of 1e-9 W. */
export function smallProblem(seed: number, changes: object = {}, sizes: Partial<typeof SIZES> = {}): Problem {
  const { Q, K, L, N, M } = { ...SIZES, ...sizes };
  const random = createRandom(seed);
  const direct = gaussian(random, 1e-5, Q, K, L, N);
  return readProblem({
    channels:
      M === 0
        ? { direct }
        : { direct, bsToIrs: gaussian(random, 4e-3, Q, L, M, N), irsToUser: gaussian(random, 4e-3, K, L, M) },
    noisePowerW: 1e-9,
    symbolsPerFrame: 100,
    maxPowerW: list(Q, (q) => 2 + q),
    users: { weight: 1, minBits: 40, errorProbability: 1e-5 },
    ...changes,
  });
}

export function vary(problem: Problem, changes: object): Problem {
  const { channels, noisePowerW, symbolsPerFrame, maxPowerW, users, combining, rateModel } = problem;
  return readProblem({
    channels,
    noisePowerW,
    symbolsPerFrame,
    maxPowerW,
    users,
    combining,
    rateModel,
    ...changes,
  });
}

export function randomAllocation({ dimensions: d }: Problem, random: Random) {
  const beamformers = gaussian(random, 0.2, d.stations, d.users, d.subcarriers, d.antennas);
  return { phases: list(d.elements, () => 7 * random.uniform()), beamformers } as unknown as Allocation;
}

type Tensor = { shape: readonly number[]; re: ArrayLike<number>; im: ArrayLike<number> };

export function entry({ shape, re, im }: Tensor, ...indices: number[]) {
  const p = indices.reduce((offset, index, axis) => offset * shape[axis] + index, 0);
  return new Complex(re[p], im[p]);
}

/** The power in the beam entries that pass a test. */
export function sentW(
  { beamformers: w }: Allocation,
  passes: (q: number, k: number, l: number, n: number) => boolean = () => true,
) {
  const [Q, K, L, N] = w.shape;
  return total(
    list(Q, (q) =>
      list(K, (k) =>
        list(L, (l) => list(N, (n) => (passes(q, k, l, n) ? entry(w, q, k, l, n).abs() ** 2 : 0))),
      ),
    ).flat(3),
  );
}

/** The power that a user or a probe gets from stream j on subcarrier l. */
export function receivedW(
  problem: Problem,
  { phases, beamformers }: Allocation,
  at: number | { direct: Tensor; reflected: Tensor },
  j: number,
  l: number,
) {
  const { direct, bsToIrs, irsToUser } = problem.channels;
  const g = (q: number, n: number) =>
    typeof at === 'number' ? entry(direct!, q, at, l, n) : entry(at.direct, q, l, n);
  const h = (m: number) => (typeof at === 'number' ? entry(irsToUser!, at, l, m) : entry(at.reflected, l, m));
  const add = (terms: Complex[]) => terms.reduce((sum, term) => sum.add(term), Complex.ZERO);
  const amplitudes = list(problem.dimensions.stations, (q) =>
    add(
      list(problem.dimensions.antennas, (n) =>
        add(
          phases.map((arg, m) =>
            h(m)
              .conjugate()
              .mul(new Complex({ abs: 1, arg }))
              .mul(entry(bsToIrs!, q, l, m, n)),
          ),
        )
          .add(g(q, n).conjugate())
          .mul(entry(beamformers, q, j, l, n)),
      ),
    ),
  );
  return problem.combining === 'coherent'
    ? add(amplitudes).abs() ** 2
    : total(amplitudes.map((a) => a.abs() ** 2));
}

export function sinrOf(problem: Problem, allocation: Allocation, k: number, l: number) {
  const powers = list(problem.dimensions.users, (j) => receivedW(problem, allocation, k, j, l));
  return powers[k] / (problem.noisePowerW + total(powers) - powers[k]);
}
