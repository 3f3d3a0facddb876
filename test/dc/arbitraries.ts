import fc from 'fast-check';
import { adjoint, combination, type ComplexMatrix } from '../../src/linalg/complex-matrix.js';
import { createRandom } from '../../src/problem/random.js';
import { randomTensor } from '../support/problems.js';
import { indices } from '../support/reference-model.js';

export const balance = fc.double({ min: 0.05, max: 20, noNaN: true });

export const sinrs = fc.array(fc.oneof(fc.constant(0), fc.double({ min: 1e-3, max: 100, noNaN: true })), {
  minLength: 4,
  maxLength: 4,
});

export const frame = fc.record({
  symbolsPerFrame: fc.integer({ min: 1, max: 500 }),
  errorProbability: fc.constantFrom(1e-9, 1e-3, 0.5),
  rateModel: fc.constantFrom('finite-blocklength' as const, 'gaussian-codebook' as const, 'shannon' as const),
});

/** Four Hermitian matrices of one order. */
export const hermitians = fc.tuple(fc.nat(), fc.integer({ min: 1, max: 4 })).map(([seed, order]) => {
  const random = createRandom(seed);
  return indices(4)
    .map(() => randomTensor([order, order], random, 1) as unknown as ComplexMatrix)
    .map((A) => combination(1, A, 1, adjoint(A)));
});
