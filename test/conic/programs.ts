// Random programs built around a known answer, and checks of a result that share no code with the solver.
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { expect } from 'vitest';
import type { Cone, ConicResult } from '../../src/conic/index.js';
import type { Random } from '../../src/problem/random.js';

export interface DenseProgram {
  c: number[];
  A: number[][];
  b: number[];
  cones: Cone[];
}

export const inner = (a: ArrayLike<number>, b: ArrayLike<number>) =>
  Array.from(a).reduce((sum, x, i) => sum + x * b[i], 0);
export const peak = (a: ArrayLike<number>) =>
  Array.from(a).reduce((most, x) => Math.max(most, Math.abs(x)), 0);
export const list = <T>(count: number, item: (index: number) => T) =>
  Array.from({ length: count }, (_, i) => item(i));
export const times = (A: number[][], x: ArrayLike<number>) => A.map((row) => inner(row, x));
export const timesTransposed = (A: number[][], n: number, z: ArrayLike<number>) =>
  list(n, (j) => A.reduce((sum, row, i) => sum + row[j] * z[i], 0));

export function rowsOf(cone: Cone): number {
  if ('size' in cone) return cone.size;
  if (cone.type === 'exponential') return 3;
  return cone.type === 'hermitian' ? cone.order ** 2 : (cone.order * (cone.order + 1)) / 2;
}

export const rowsIn = (cones: Cone[]) => cones.reduce((sum, cone) => sum + rowsOf(cone), 0);

function packedPlaces(order: number, complex: boolean) {
  const upper = list(order, (i) => list(order - i, (d) => [i, i + d, 0])).flat();
  return complex ? [...upper, ...upper.filter(([i, j]) => i < j).map(([i, j]) => [i, j, 1])] : upper;
}

/** How far a vector lies inside a cone, or inside its dual; negative outside. */
function depth(cone: Cone, v: number[], dual: boolean): number {
  if (v.length === 0) return 0;
  if (cone.type === 'zero') return dual ? 0 : -peak(v);
  if (cone.type === 'nonnegative') return Math.min(...v);
  if (cone.type === 'second-order') return v[0] - Math.hypot(...v.slice(1));
  if (cone.type === 'rotated-second-order')
    return (v[0] + v[1]) / Math.SQRT2 - Math.hypot((v[0] - v[1]) / Math.SQRT2, ...v.slice(2));
  if (!('order' in cone)) {
    const [x, y, z] = dual ? [v[0] - v[1], -v[0], v[2]] : v;
    return y > 0 && z > 0 ? y * Math.log(z / y) - x : Math.min(-x, y, z);
  }
  // [Re −Im; Im Re] has the eigenvalues of the Hermitian matrix.
  const n = cone.order;
  const real = new Matrix(2 * n, 2 * n);
  const set = (i: number, j: number, value: number) => real.set(i, j, value).set(j, i, value);
  packedPlaces(n, cone.type === 'hermitian').forEach(([i, j, imaginary], p) => {
    const value = i === j ? v[p] : v[p] / Math.SQRT2;
    set(imaginary ? n + i : i, j, value);
    set(imaginary ? i : n + i, n + j, imaginary ? -value : value);
  });
  return Math.min(...new EigenvalueDecomposition(real, { assumeSymmetric: true }).realEigenvalues);
}

export function expectInCones(cones: Cone[], vector: ArrayLike<number>, dual: boolean) {
  const rest = Array.from(vector);
  for (const cone of cones) {
    const part = rest.splice(0, rowsOf(cone));
    expect(depth(cone, part, dual)).toBeGreaterThanOrEqual(-1e-12 * (1 + peak(part)));
  }
}

export function expectOptimal({ c, A, b, cones }: DenseProgram, { status, x, s, z, objective }: ConicResult) {
  expect(status).toBe('optimal');
  expect(peak(times(A, x).map((value, i) => value + s[i] - b[i]))).toBeLessThan(
    1e-7 * (1 + peak(b) + peak(x)),
  );
  expect(peak(timesTransposed(A, c.length, z).map((value, j) => value + c[j]))).toBeLessThan(
    1e-7 * (1 + peak(c) + peak(z)),
  );
  expect(Math.abs(inner(c, x) + inner(b, z))).toBeLessThan(1e-7 * (1 + Math.abs(objective)));
  expect(Math.abs(inner(c, x) - objective)).toBeLessThan(1e-7 * (1 + Math.abs(objective)));
  expectInCones(cones, s, false);
  expectInCones(cones, z, true);
}

export function randomCones(random: Random): Cone[] {
  const kinds: (() => Cone)[] = [
    () => ({ type: 'zero', size: random.index(3) }),
    () => ({ type: 'nonnegative', size: random.index(8) }),
    () => ({ type: 'second-order', size: 1 + random.index(6) }),
    () => ({ type: 'rotated-second-order', size: 2 + random.index(5) }),
    () => ({ type: 'exponential' }),
    () => ({ type: 'semidefinite', order: 1 + random.index(6) }),
    () => ({ type: 'hermitian', order: 1 + random.index(5) }),
  ];
  return list(1 + random.index(6), () => kinds[random.index(kinds.length)]());
}

/** s in the cone and z in its dual, with sᵀz = 0. */
function complementaryPair(cone: Cone, random: Random): number[][] {
  const size = rowsOf(cone);
  const positive = () => 0.2 + random.uniform();
  const [p, q] = [positive(), positive()];
  if (cone.type === 'zero') return [list(size, () => 0), list(size, random.normal)];
  if (cone.type === 'nonnegative' || size === 1) {
    const s = list(size, () => random.index(2) * positive());
    return [s, s.map((value) => (value > 0 ? 0 : positive()))];
  }
  if (cone.type === 'exponential') {
    const t = random.normal();
    return [
      [p * t, p, p * Math.exp(t)],
      [-q, q * (t - 1), q * Math.exp(-t)],
    ];
  }
  if (!('order' in cone)) {
    const tail = list(size - 1, random.normal);
    const pair = [p, -q].map((weight) => [
      Math.abs(weight) * Math.hypot(...tail),
      ...tail.map((x) => weight * x),
    ]);
    return cone.type === 'second-order'
      ? pair
      : pair.map(([a, b, ...rest]) => [(a + b) / Math.SQRT2, (a - b) / Math.SQRT2, ...rest]);
  }
  // The projection on a random vector, and the projection on all that is orthogonal to it.
  const complex = cone.type === 'hermitian';
  const [re, im] = [list(cone.order, random.normal), list(cone.order, () => (complex ? random.normal() : 0))];
  const places = packedPlaces(cone.order, complex);
  const line = places.map(
    ([i, j, imaginary]) =>
      ((i === j ? 1 : Math.SQRT2) *
        (imaginary ? im[i] * re[j] - re[i] * im[j] : re[i] * re[j] + im[i] * im[j])) /
      (inner(re, re) + inner(im, im)),
  );
  const pair = [line.map((x) => p * x), line.map((x, k) => q * (+(places[k][0] === places[k][1]) - x))];
  return random.index(2) ? pair : pair.reverse();
}

function complementary(cones: Cone[], random: Random) {
  const pairs = cones.map((cone) => complementaryPair(cone, random));
  return { s: pairs.flatMap(([s]) => s), z: pairs.flatMap(([, z]) => z) };
}

/** A point inside the cones, and one inside their duals: sums of many points on the boundary. */
export function interior(cones: Cone[], random: Random) {
  const pairs = list(12, () => complementary(cones, random));
  const mean = (side: 's' | 'z') =>
    pairs[0][side].map((_, i) => pairs.reduce((sum, pair) => sum + pair[side][i], 0) / 12);
  return { s: mean('s'), z: mean('z') };
}

export function randomMatrix(m: number, n: number, random: Random, density = 0.3 + random.uniform()) {
  return list(m, () => list(n, () => (random.uniform() < density ? random.normal() : 0)));
}

/** The program with this matrix at which a random x and a complementary pair are optimal. */
export function aroundOptimum(cones: Cone[], A: number[][], n: number, random: Random) {
  const { s, z } = complementary(cones, random);
  const x = list(n, random.normal);
  const c = timesTransposed(A, n, z).map((value) => -value);
  return { program: { c, A, b: times(A, x).map((value, i) => value + s[i]), cones }, optimum: inner(c, x) };
}

export function randomSolvable(random: Random) {
  const cones = randomCones(random);
  const m = rowsIn(cones);
  const n = 1 + random.index(m + 1);
  return aroundOptimum(cones, randomMatrix(m, n, random), n, random);
}
