import { describe, expect, it } from 'vitest';
import { conicModel, matrixOf, multiple } from '../../src/conic/index.js';
import { quadraticConstraint } from '../../src/index.js';

const rows = (...entries) => [entries.slice(0, 2), entries.slice(2)];
const constantReaders = {
  matrixOf: (matrix) => matrixOf(matrix),
  multiple: (matrix) => multiple(1, matrix),
  quadraticConstraint: (matrix) => quadraticConstraint({ terms: [{ kind: 'transmit', matrix }], atMostW: 1 }),
};

describe.each([1e-200, 1e-20, 1e-12, 1, 1e12])('in units of %d', (unit) => {
  const [x, y] = conicModel()
    .vector(2)
    .map((variable) => variable.times(unit));

  it('matrixOf refuses what is not symmetric or Hermitian', () => {
    expect(() => matrixOf(rows(unit, x, y, unit))).toThrow('re[1][0]');
    expect(() => matrixOf(rows(unit, 0, 0, unit), rows(0, x, x, 0))).toThrow('im[1][0]');
    expect(() => matrixOf(rows(unit, 0, 0, unit), rows(x, 0, 0, 0))).toThrow('im[0][0]');
  });

  it("a variable's coefficient hides no mismatch in another's, or in the constants", () => {
    const other = conicModel().vector(2);
    const [large, small] = [other[0], other[1].times(unit)];
    expect(() => matrixOf(rows(1, large.plus(small), large, 1))).toThrow('must be entry');
    expect(() => matrixOf(rows(large, large.plus(unit), large, large))).toThrow('must be entry');
  });

  it('matrixOf takes rounding errors', () => {
    expect(matrixOf(rows(x, x.times(0.1 + 0.2), x.times(0.3), y), rows(0, y, y.times(-1), 0)).order).toBe(2);
  });

  describe.each(Object.entries(constantReaders))('%s', (_, read) => {
    const scaled = (...entries) => rows(...entries.map((entry) => entry * unit));

    it('refuses a mismatch in a small corner', () => {
      expect(() => read(scaled(1, 1e-12, 2e-12, 1e-24))).toThrow(/symmetric|Hermitian|must be entry/);
    });

    it('takes rounding errors where an entry should be 0', () => {
      expect(read(scaled(1, Math.cos(Math.PI / 2), 0, 0))).toBeDefined();
    });
  });
});
