import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  adjoint,
  combination,
  congruence,
  eigenpairs,
  frobeniusNorm,
  identityMatrix,
  outer,
  product,
  zeroMatrix,
} from '../../src/linalg/complex-matrix.js';
import { storeDoubles } from '../../src/linalg/kernels.js';
import { minimumDegree } from '../../src/linalg/minimum-degree.js';
import { Pattern } from '../../src/linalg/pattern.js';
import { algebraPool } from '../../src/linalg/pool.js';
import { SparseLdl } from '../../src/linalg/sparse-ldl.js';
import { createRandom } from '../../src/problem/random.js';

const backend = fc.constantFrom('simd' as const, 'plain' as const);
const range = (count: number, first = 0) => Int32Array.from({ length: count }, (_, i) => first + i);

it('eigenpairs rebuild the matrix, whatever its rank and scale', () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 13 }),
      fc.nat(14),
      fc.integer({ min: -100, max: 100 }),
      fc.nat(),
      backend,
      (n, rank, power, seed, on) => {
        const random = createRandom(seed);
        const factor = zeroMatrix(n, rank);
        for (const part of [factor.re, factor.im])
          part.forEach((_, p) => (part[p] = seed % 3 === p % 3 ? 0 : random.normal()));
        const A = combination(10 ** power, outer(factor), -(seed % 2) * 10 ** power, identityMatrix(n));
        const { values, vectors } = eigenpairs(A, on);
        const diagonal = zeroMatrix(n);
        values.forEach((value, i) => (diagonal.re[i * n + i] = value));
        expect(values).toEqual([...values].sort((a, b) => b - a));
        expect(frobeniusNorm(combination(1, congruence(vectors, diagonal), -1, A))).toBeLessThanOrEqual(
          1e-13 * frobeniusNorm(A),
        );
        expect(
          frobeniusNorm(combination(1, product(adjoint(vectors), vectors), -1, identityMatrix(n))),
        ).toBeLessThan(1e-13);
      },
    ),
  );
});

describe('the sparse factorisation', () => {
  it('solves random quasi-definite systems', () => {
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 330 }), fc.nat(), backend, (n, seed, on) => {
        const random = createRandom(seed);
        const some = (most: number) =>
          Int32Array.from(new Set(range(1 + random.index(most)).map(() => random.index(n)))).sort();
        const pattern = new Pattern(n);
        const entries: [number, number, number][] = [];
        for (const nodes of [...Array.from(range(n >> 1), () => some(4)), some(seed % 4 ? 9 : 5 * n)]) {
          pattern.addClique(nodes);
          const row = Array.from(nodes, random.normal);
          nodes.forEach((a, i) => nodes.forEach((b, j) => i <= j && entries.push([a, b, row[i] * row[j]])));
        }
        for (let star = 0; star < n / 4; star++) {
          const leaves = some(star === 0 ? 5 * n : 6);
          const centre = pattern.addStar(leaves, -1, star % 2 === 0);
          for (const leaf of leaves) entries.push([leaf, centre, random.normal()]);
        }
        pattern.signs.forEach((sign, node) => entries.push([node, node, sign]));
        const wanted = pattern.signs.map(random.normal);
        const right = wanted.map(() => 0);
        const workspace = algebraPool.acquire(on);
        const matrix = new SparseLdl(workspace, pattern);
        for (const [a, b, value] of entries) {
          workspace.heap.f64[matrix.slot(a, b)] += value;
          right[a] += value * wanted[b];
          if (a !== b) right[b] += value * wanted[a];
        }
        const vector = storeDoubles(workspace, right);
        expect(matrix.factor(0)).toBe(true);
        matrix.solve(vector);
        const error = Math.max(...wanted.map((value, i) => Math.abs(value - workspace.heap.f64[vector + i])));
        workspace.release();
        expect(error).toBeLessThan(1e-9);
      }),
      { numRuns: 60 },
    );
  });

  it('keeps the factor of a block-arrow matrix linear in its blocks', () => {
    const entriesFor = (blocks: number) => {
      const [border, block] = [100, 12];
      const pattern = new Pattern(border + blocks * block);
      pattern.addClique(range(border));
      for (let first = border; first < border + blocks * block; first += block) {
        pattern.addClique(range(block, first));
        for (let i = 0; i < 6; i++) pattern.addStar(Int32Array.of(...range(border), first + i), -1, true);
      }
      pattern.addStar(range(blocks * block, border), -1, false);
      return minimumDegree(pattern).reduce(
        (sum, { pivots, boundary }) => sum + pivots.length * (pivots.length + boundary.length),
        0,
      );
    };
    for (const blocks of [40, 400])
      expect(entriesFor(blocks)).toBeLessThan(102 ** 2 + blocks * (12 * 19 + 6 * 107) * 1.05);
  });
});
