import { describe, expect, it } from 'vitest';
import { Field } from '../../src/manifold/kernels/loops/table.js';
import { onHardware, PAIRINGS } from '../support/hardware.js';
import { FOUR_PARTS, gaussianProblem, randomAllocation } from '../support/problems.js';
import { searcherFor } from '../support/searcher.js';

const SIZES = [
  { Q: 1, K: 2, L: 2, N: 1, M: 9 },
  { Q: 3, K: 3, L: 5, N: 3, M: 13 },
  { Q: 2, K: 5, L: 1, N: 2, M: 22 },
  FOUR_PARTS,
];

/** The value, and the gradient in the beams and in the surface's variables, at a random point. */
function differentiate(problem, precision) {
  const { workspace, model, searcher, settings } = searcherFor(problem);
  const { points, layout } = model.network;
  const [point, gradient] = [points.allocate(), points.allocate()];
  points.restore(point, searcher.starts.from(randomAllocation(problem)));
  searcher.useChannels(precision);
  const value = model.begin(point, settings);
  model.differentiate(point, gradient, settings);
  const { re, im } = points.beamsOf(points.save(gradient));
  const parts = [[value], [...re, ...im], [...points.settings(gradient)]];
  const usesSingles = layout.offsetOf(Field.UsesSingles) !== 0;
  workspace.release();
  return { parts, usesSingles };
}

const norm = (values: number[]) => Math.hypot(...values);
// A wideband surface stays in double precision, and a bounded error leaves a random point no gradient.
const HARDWARE = PAIRINGS.filter(
  ({ surface, error }) => !surface.startsWith('states') && error !== 'bounded',
);
const VARIANTS = SIZES.flatMap((sizes) => HARDWARE.map((pairing) => ({ sizes, ...pairing })));

describe('the products in single precision', () => {
  it.each(VARIANTS)('agree with those in double: $sizes $surface $error', ({ sizes, ...hardware }) => {
    const problem = onHardware(gaussianProblem(sizes).build(), hardware).rateModel('shannon').build();
    const [single, double] = ['rounded', 'exact'].map((precision) => differentiate(problem, precision));
    expect([single.usesSingles, double.usesSingles]).toEqual([true, false]);
    double.parts.forEach((exact, part) => {
      expect(norm(exact)).toBeGreaterThan(0);
      expect(norm(exact.map((x, i) => x - single.parts[part][i]))).toBeLessThan(1e-4 * norm(exact));
    });
  });

  it.each([1e-9, 1e9])('are not used at an SNR of about %d', (maxPowerW) => {
    const problem = gaussianProblem(SIZES[1]).maxPowerW(maxPowerW).build();
    expect(differentiate(problem, 'rounded').usesSingles).toBe(false);
  });
});
