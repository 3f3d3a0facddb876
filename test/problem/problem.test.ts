import { Complex } from 'complex.js';
import fc from 'fast-check';
import { Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import * as lib from '../../src/index.js';
import { checkDimensions } from '../../src/problem/limits.js';
import { fixture, gaussianProblem, randomAllocation, refusal } from '../support/problems.js';
import { sentPower, sinr, userBits } from '../support/reference-model.js';

const SIZES = { Q: 2, K: 3, L: 2, N: 2, M: 3 };
const base = gaussianProblem(SIZES);

describe('channels', () => {
  const { channels } = base.build();
  const forms = {
    'plain arrays': ({ shape, re, im }) => ({ shape, re: [...re], im: [...im] }),
    'nested pairs': lib.toNestedArrays,
    'complex.js values': lib.toComplexArrays,
    'ml-matrix pairs': lib.toMatrixPairs,
  };

  it.each(Object.keys(forms))('are read from %s', (form) => {
    const links = Object.entries(channels).map(([link, tensor]) => [link, forms[form](tensor)]);
    expect(base.channels(Object.fromEntries(links)).build().channels).toEqual(channels);
  });

  it('are read back in row-major order', () => {
    const { irsToUser: h } = channels;
    expect(lib.toNestedArrays(h).im[2][1][0]).toBe(h.im[15]);
    expect(lib.toComplexArrays(h)[2][1][0]).toEqual(new Complex(h.re[15], h.im[15]));
    expect(lib.toMatrixPairs(h)[2].re).toBeInstanceOf(Matrix);
    expect(lib.toMatrixPairs(h)[2].re.get(1, 0)).toBe(h.re[15]);
  });

  it('are copied, and the problem is frozen', () => {
    const re = Float64Array.of(1, 2);
    const problem = base
      .channels({ direct: { shape: [1, 1, 1, 2], re } })
      .maxPowerW(1)
      .build();
    re[0] = 9;
    expect([...problem.channels.direct.re]).toEqual([1, 2]);
    expect(() => (problem.noisePowerW = 2)).toThrow(TypeError);
    expect(() => (problem.users[0].minBits = 2)).toThrow(TypeError);
    expect(lib.problemBuilder(problem).noisePowerDbm(30).symbolsPerFrame(7).build().symbolsPerFrame).toBe(7);
    expect(problem.symbolsPerFrame).toBe(100);
  });
});

describe('bad input', () => {
  const { direct, bsToIrs } = base.build().channels;
  const user = { minBits: 1, errorProbability: 1e-6 };
  it.each([
    ['noisePowerW', base.noisePowerW(-120), /dBm/],
    ['noisePowerW', base.noisePowerW(1e-200), /check the units/],
    ['maxPowerW', base.maxPowerW([1, 2, 3]), /3 entries.*2 stations/],
    ['users.errorProbability', base.users({ ...user, errorProbability: 0.6 }), /at most 0.5/],
    ['users[1].minBit', base.users([user, { minBit: 3 }, user]), /did you mean "minBits"/],
    ['combining', base.combining('coherant'), /did you mean "coherent"/],
    ['channels.direct.re[1]', base.channels({ direct: { ...direct, re: direct.re.with(1, NaN) } }), /NaN/],
    ['channels.irsToUser', base.channels({ direct, bsToIrs }), /both or neither/],
    [
      'channels.irsToUser',
      base.channels({ bsToIrs, irsToUser: [[[1, 2, 3]]] }),
      /\[1, 1, 3\].*bsToIrs.*\[2, 2, 3, 2\]/,
    ],
    ['channels.direct[0][0][1]', base.channels({ direct: [[[[1, 2], [3]]]] }), /same length/],
    ['channels', base.channels({ direct: { shape: [1, 1, 1e9, 1], re: [] } }), /past the limit/],
    ['symbolsPerFrame', lib.problemBuilder().channels({ direct }).noisePowerW(1), /is missing/],
    ['constraints[0].user', base.constrain(lib.sinrFloor({ user: 3, minSinr: 1 })), /count them from 0/],
    [
      'constraints[0].maxPowerW',
      base.constrain(lib.perAntennaPower({ maxPowerW: [1, 2, 3] })),
      /\[2\] or \[2, 2\]/,
    ],
  ])('names %s', (path, builder, message) => {
    const error = refusal(builder.build);
    expect(error.path).toBe(path);
    expect(error.message).toMatch(message);
  });

  it('admits 4,096 elements on 500 subcarriers', () => {
    const dimensions = { stations: 2, users: 4, subcarriers: 500, antennas: 8, elements: 4096 };
    expect(() => checkDimensions(dimensions)).not.toThrow();
    expect(refusal(() => checkDimensions({ ...dimensions, antennas: 64 })).code).toBe('too-large');
  });

  it('names both shapes of an allocation that does not fit', () => {
    const other = randomAllocation(gaussianProblem({ ...SIZES, N: 1 }).build());
    expect(refusal(() => lib.evaluate(base.build(), other)).message).toMatch(
      /\[2, 3, 2, 1\].*\[2, 3, 2, 2\]/,
    );
  });
});

describe('evaluate', () => {
  it.each(['tiny', 'tiny-coherent'])('reproduces the best known allocation of %s', (name) => {
    const best = JSON.parse(fixture(`${name}.best.json`));
    const evaluation = lib.evaluate(lib.parseProblem(fixture(`${name}.problem.json`)), best);
    expect(evaluation.feasible).toBe(true);
    expect(Math.abs(evaluation.objectiveBits / best.objectiveBits - 1)).toBeLessThan(1e-9);
  });

  it('agrees with the model written out, in every variant', () => {
    const size = fc.integer({ min: 1, max: 3 });
    const sizes = fc.record({ Q: size, K: size, L: size, N: size, M: fc.nat(3) });
    const models = fc.constantFrom('finite-blocklength', 'gaussian-codebook', 'shannon');
    fc.assert(
      fc.property(
        sizes,
        models,
        fc.boolean(),
        fc.boolean(),
        fc.nat(),
        (size, model, coherent, blocked, seed) => {
          let builder = gaussianProblem(size, seed)
            .rateModel(model)
            .combining(coherent ? 'coherent' : 'noncoherent');
          if (blocked && size.M > 0)
            builder = builder.channels({ ...builder.build().channels, direct: undefined });
          const problem = builder.build();
          const allocation = randomAllocation(problem, seed);
          const evaluation = lib.evaluate(problem, allocation);
          userBits(problem, allocation).forEach((bits, k) =>
            expect(evaluation.userBits[k]).toBeCloseTo(bits, 8),
          );
          expect(evaluation.sinr[0][size.L - 1]).toBeCloseTo(sinr(problem, allocation, 0, size.L - 1), 10);
          expect(evaluation.stationPowerW[0]).toBeCloseTo(
            sentPower(allocation, (q) => q === 0),
            12,
          );
        },
      ),
      { numRuns: 60 },
    );
  });

  it('reports each violation by name, with its margin', () => {
    const problem = base
      .maxPowerW([100, 0.5])
      .users([0, 1e4, 0].map((minBits) => ({ minBits, errorProbability: 1e-6 })))
      .phaseBits(1)
      .constrain(lib.totalPower({ maxPowerW: 1, name: 'mains' }), lib.totalPower({ maxPowerW: 99 }))
      .build();
    const allocation = randomAllocation(problem);
    const { feasible, violations, constraints } = lib.evaluate(problem, allocation);
    expect(feasible).toBe(false);
    expect(violations.map(({ name }) => name)).toEqual([
      'maxPowerW[1]',
      'users[1].minBits',
      'phaseBits',
      'mains',
    ]);
    expect(violations[3].margin).toBeCloseTo(1 - sentPower(allocation), 12);
    expect(constraints.at(-1)).toMatchObject({ name: 'totalPower', satisfied: true, bound: 99, unit: 'W' });
  });
});
