import type { RankBound } from '../conic/kkt/rank-bound.js';
import { Form, type Terms } from '../conic/model/expression.js';
import type { MatrixForm } from '../conic/model/matrix-expression.js';
import type { Model } from '../conic/model/model.js';
import type { ComplexMatrix } from '../linalg/complex-matrix.js';
import { congruenceWeights } from '../linalg/congruence.js';
import { forEachPacked } from '../linalg/square-matrices.js';
import { addRankCone } from './rank-cone.js';

/** V and r as a model's first variables, with a record of V's equalities by which the solver can eliminate it. */
export class LiftedSurface implements RankBound {
  /** V in the basis of the last iterate's eigenvectors. */
  readonly rotated: MatrixForm;
  readonly r: Form;
  readonly images: RankBound['images'][number][] = [];
  /** Each variable's coefficient in its entry of V. */
  private readonly units: Float64Array;

  constructor(
    private readonly model: Model,
    readonly order: number,
  ) {
    ({ rotated: this.rotated, r: this.r } = addRankCone(model, order, true));
    this.units = Float64Array.from(this.rotated.entries, ({ coefficients }) => coefficients[0]);
  }

  /** Adds R·V·Rᴴ = X, given X's entries in packed order. Each is a constant, or a multiple of one variable. */
  equate(R: ComplexMatrix, X: readonly Terms[]): void {
    const { model, units } = this;
    const rows: Terms[] = [];
    forEachPacked(R.shape[0], true, (a, b, imaginary, index) => {
      const { constant, variables, coefficients } = X[index];
      const factor = a === b ? 1 : Math.SQRT2;
      const weights = congruenceWeights(
        R,
        a,
        b,
        imaginary,
        new Float64Array(units.length + variables.length),
      );
      const columns = new Int32Array(weights.length);
      for (let p = 0; p < units.length; p++) {
        weights[p] *= factor * units[p];
        columns[p] = p;
      }
      if (variables.length > 0)
        [columns[units.length], weights[units.length]] = [variables[0], -factor * coefficients[0]];
      rows.push(new Form(model, -factor * constant, columns, weights));
    });
    this.images.push({ firstRow: model.add('vector', { type: 'zero', size: rows.length }, rows).first, R });
  }
}
