import { expect, it } from 'vitest';
import { runToEnd } from '../../src/linalg/run-to-end.js';
import { multiplexedStart } from '../../src/manifold/global/multiplexing.js';
import { createRandom } from '../../src/problem/random.js';
import { gaussianProblem } from '../support/problems.js';
import { indices, sum } from '../support/reference-model.js';
import { searcherFor } from '../support/searcher.js';

const M = 37;

/** Three streams from two-antenna stations at 60 dB: each beam makes one of its nulls, and the surface the other. */
function nulled(backend) {
  const problem = gaussianProblem({ Q: 2, K: 3, L: 1, N: 2, M }).maxPowerW(1e6).build();
  const { searcher, settings, model } = searcherFor(problem, { backend });
  const optimum = runToEnd(searcher.descend(runToEnd(multiplexedStart(searcher, settings, 3)), settings));
  searcher.descent.begin(optimum, settings);
  return { model, settings, ...model.network, point: searcher.descent.position };
}

/** What the change j·turn·φ in one coefficient leaks into the nulls. */
function leakOfTurn(leaks, phases, element, turn) {
  const values = new Float64Array(2 * M);
  values.set([-turn * Math.sin(phases[element]), turn * Math.cos(phases[element])], 2 * element);
  return leaks.from({ values, linear: new Float64Array(M) }, element);
}

it('finds the nulls that the beams cannot make, and the curvature that finite differences give', () => {
  const { model, settings, points, nullCurvature, point } = nulled('simd');
  const rows = nullCurvature.leaks(point, 100 * model.surfaceCurvature);
  expect(rows.count).toBe(3);
  const random = createRandom(5);
  const turns = indices(M).map(() => 1e-6 * random.normal());
  const changes = turns.map((turn, m) => leakOfTurn(rows, points.settings(point), m, turn));
  const predicted = sum(indices(6).map((i) => sum(changes.map((change) => change[i])) ** 2));
  const [direction, other] = [points.allocate(), points.allocate()];
  points.settings(direction).set(turns);
  const [behind, here, ahead] = [-1, 0, 1].map((length) => {
    points.combine(other, 1, point, length, direction, other);
    return model.measure(other, settings, true);
  });
  expect((behind + ahead - 2 * here) / 2 / predicted).toBeCloseTo(1, 1);
});

it.each(['simd', 'plain'])('inverts D + JᵀJ on the %s kernels', (backend) => {
  const { model, points, nullCurvature, point } = nulled(backend);
  const curvature = 100 * model.surfaceCurvature;
  const rows = nullCurvature.leaks(point, curvature);
  const columns = indices(M).map((m) => leakOfTurn(rows, points.settings(point), m, Math.SQRT2));
  const shares = Float64Array.from(indices(M), (m) => (1 + (m % 3)) / (2 * M));
  expect(nullCurvature.factor(point, curvature, shares)).toBe(true);
  const [vector, out] = [points.allocate(), points.allocate()];
  const given = indices(M).map((m) => Math.sin(m + 1));
  points.settings(vector).set(given);
  nullCurvature.precondition(out, vector, 1);
  const x = [...points.settings(out)];
  const leaks = columns[0].map((_, i) => sum(x.map((part, m) => columns[m][i] * part)));
  given.forEach((wanted, m) => {
    expect(curvature * shares[m] * x[m] + sum(leaks.map((leak, i) => columns[m][i] * leak))).toBeCloseTo(
      wanted,
      7,
    );
  });
});
