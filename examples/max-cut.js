// Goemans and Williamson's relaxation of max-cut, and a cut rounded from it.
import { conicModel, sum } from 'irs-urllc/conic';
import { EigenvalueDecomposition } from 'ml-matrix';

// The Petersen graph: an outer ring, an inner star, and five spokes.
const nodes = 10;
const edges = [0, 1, 2, 3, 4].flatMap((i) => [
  [i, (i + 1) % 5],
  [i + 5, ((i + 2) % 5) + 5],
  [i, i + 5],
]);

// X stands for x·xᵀ with each x[i] = ±1, so an edge is cut by (1 − X[i][j])/2.
const model = conicModel();
const X = model.symmetric(nodes);
model.semidefinite(X);
for (const entry of X.diagonal()) model.equal(entry, 1);
model.maximize(sum(edges.map(([i, j]) => X.re(i, j).times(-0.5).plus(0.5))));
const result = model.solve();
console.log(`${result.status}: no cut has more than ${result.objective.toFixed(4)} edges`); // 12.5000

// Each node has a unit vector, and a hyperplane splits them. Any normals will do; these are repeatable.
const { eigenvectorMatrix, realEigenvalues } = new EigenvalueDecomposition(result.value(X).re);
const vectors = eigenvectorMatrix.mulRowVector(realEigenvalues.map((value) => Math.sqrt(Math.max(0, value))));
let best = 0;
for (let trial = 1; trial <= 50; trial++) {
  const normal = realEigenvalues.map((_, k) => Math.sin(trial * (k + 1) ** 2));
  const side = vectors.clone().mulRowVector(normal).sum('row').map(Math.sign);
  best = Math.max(best, edges.filter(([i, j]) => side[i] !== side[j]).length);
}
console.log(`the best rounded cut has ${best}`); // 12
