import type { Form } from '../conic/model/expression.js';
import { identity } from '../conic/model/matrices.js';
import { MatrixForm } from '../conic/model/matrix-expression.js';
import type { Model } from '../conic/model/model.js';
import { range } from '../problem/constraints/expand.js';

/**
 * V ⪰ 0 and the rank cone r·I − Yᴴ·V·Y ⪰ 0, for V = U·Ṽ·Uᴴ, where U = [u, Y] holds the last iterate's
 * eigenvectors. In that basis Yᴴ·V·Y is a corner of the variable Ṽ, so neither cone has a dense matrix.
 */
export function addRankCone(model: Model, order: number, complex: boolean): { rotated: MatrixForm; r: Form } {
  // The variables are the entries as the cone lists them.
  const rotated = MatrixForm.build(order, complex, (i, j) =>
    model.scalar().times(i === j ? 1 : Math.SQRT1_2),
  );
  const r = model.scalar();
  model.semidefinite(rotated);
  if (order > 1) model.semidefinite(identity(order - 1, r), rotated.submatrix(range(order).slice(1)));
  else model.equal(r, 0);
  return { rotated, r };
}

/** A matrix's second eigenvalue over its first, from its eigenvalues in falling order. */
export function rankResidualOf([first, second = 0]: readonly number[]): number {
  return first > 0 ? Math.max(0, second) / first : 0;
}
