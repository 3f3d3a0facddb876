// Maximise vᴴ·C·v over |v[i]| = 1 with Algorithm 1's rank-penalty loop: one surface that serves many receivers.
import { maximizeRankOne } from 'irs-urllc/irma';

const elements = 16;
const receivers = 60;

// C = Σ a·aᴴ, for channels a with fixed, irregular phases.
const phaseOf = (receiver, element) => (receiver + 2) ** 2 * (element + 1) ** 1.5;
const indices = (count) => Array.from({ length: count }, (_, i) => i);
const part = (wave) =>
  indices(elements).map((i) =>
    indices(elements).map((j) =>
      indices(receivers).reduce((sum, k) => sum + wave(phaseOf(k, i) - phaseOf(k, j)), 0),
    ),
  );
const C = { re: part(Math.cos), im: part(Math.sin) };

// V stands for v·vᴴ, so the objective is tr(C·V) and the diagonal is 1.
const result = maximizeRankOne({
  order: elements,
  build(V, model) {
    for (const entry of V.diagonal()) model.equal(entry, 1);
    return V.inner(C);
  },
});

for (const { objective, rankResidual } of result.history) {
  console.log(`objective ${objective.toFixed(3)}, rank residual ${rankResidual.toExponential(1)}`);
}
const { re, im } = result.vector;
console.log(
  `${result.status}: ${((100 * result.objective) / result.upperBound).toFixed(2)}% of the upper bound`,
);
console.log('phases', re.map((x, i) => Math.atan2(im[i], x).toFixed(2)).join(' '));
