// Functions of a matrix's eigenvalues or singular values, which semidefinite cones bound.
import { eigenpairs } from '../../../linalg/complex-matrix.js';
import { total } from '../../../linalg/vectors.js';
import type { MatrixInput } from '../constant-matrix.js';
import {
  type AtomRule,
  combine,
  type ConeBuilder,
  constantOf,
  difference,
  type Expression,
  type Form,
  sumOf,
  type Terms,
} from '../expression.js';
import { type MatrixExpression, MatrixForm, readMatrixForm, unpackValues } from '../matrix-expression.js';
import { readRectangular, type RectangularExpression, type RectangularInput } from '../rectangular.js';
import { apply, checkNotEmpty, EITHER_SIGN, IN_NO_WAY, NEVER_NEGATIVE } from './apply.js';

const formOf = (terms: Terms): Form => combine([terms], [1]);

function requireSemidefinite(model: ConeBuilder, matrix: MatrixForm): void {
  model.require(
    { type: matrix.complex ? 'hermitian' : 'semidefinite', order: matrix.order },
    matrix.packed(),
  );
}

/** A function of X's eigenvalues, largest first. Its operands are X's entries, which are affine, so `bound` uses X itself. */
function ofEigenvalues(X: MatrixForm, rule: Omit<AtomRule, 'trend'>): Expression {
  const value = (entries: number[]): number =>
    rule.value(eigenpairs(unpackValues(X.order, X.complex, entries)).values);
  return apply({ ...rule, trend: IN_NO_WAY, value }, checkNotEmpty(X.entries, rule.name));
}

const entryOf = (X: MatrixForm, i: number, j: number, imaginary: boolean): Form =>
  imaginary ? X.im(i, j) : X.re(i, j);

/** The largest eigenvalue of a symmetric or Hermitian matrix. It is convex. */
export function lambdaMax(matrix: MatrixExpression | RectangularExpression | MatrixInput): Expression {
  const X = readMatrixForm(matrix, 'lambdaMax');
  const bound: AtomRule['bound'] = (model, t) =>
    requireSemidefinite(
      model,
      MatrixForm.build(X.order, X.complex, (i, j, imaginary) =>
        difference(i === j ? t : constantOf(0), entryOf(X, i, j, imaginary)),
      ),
    );
  return ofEigenvalues(X, {
    name: 'lambdaMax',
    curvature: 1,
    sign: EITHER_SIGN,
    value: ([largest]) => largest,
    bound,
  });
}

/** ln det X, for a symmetric or Hermitian X that it keeps positive definite. It is concave. */
export function logDet(matrix: MatrixExpression | RectangularExpression | MatrixInput): Expression {
  const X = readMatrixForm(matrix, 'logDet');
  const { order: n } = X;
  // det X ≥ Π dᵢ just when [X, Z; Zᴴ, diag d] ⪰ 0 for some lower triangular Z with the diagonal d.
  const bound: AtomRule['bound'] = (model, t) => {
    const [d, logs] = [0, 1].map(() => Array.from({ length: n }, () => formOf(model.scalar())));
    const entry = (i: number, j: number, imaginary: boolean): Form => {
      if (j < n) return entryOf(X, i, j, imaginary);
      if (i % n === j - n) return imaginary ? constantOf(0) : d[j - n];
      return i < n && i > j - n ? formOf(model.scalar()) : constantOf(0);
    };
    requireSemidefinite(model, MatrixForm.build(2 * n, X.complex, entry));
    d.forEach((own, i) => model.require({ type: 'exponential' }, [logs[i], constantOf(1), own]));
    model.require({ type: 'nonnegative', size: 1 }, [difference(sumOf(logs), t)]);
  };
  const value = (values: number[]): number => total(values.map((one) => Math.log(Math.max(0, one))));
  return ofEigenvalues(X, { name: 'logDet', curvature: -1, sign: EITHER_SIGN, value, bound });
}

/** The nuclear norm of a matrix, which is the sum of its singular values. It is convex. */
export function normNuclear(matrix: RectangularInput): Expression {
  const X = readRectangular(matrix, 'normNuclear');
  const around = (corner: () => Form): MatrixForm =>
    MatrixForm.build(X.rows + X.columns, X.complex, (i, j, imaginary) =>
      i < X.rows && j >= X.rows ? X.part(i, j - X.rows, imaginary) : corner(),
    );
  // It is the least (tr U + tr V)/2 for which [U, X; Xᴴ, V] ⪰ 0.
  const bound: AtomRule['bound'] = (model, t) => {
    const whole = around(() => formOf(model.scalar()));
    requireSemidefinite(model, whole);
    model.require({ type: 'nonnegative', size: 1 }, [combine([t, whole.trace()], [1, -0.5])]);
  };
  // The eigenvalues of [0, X; Xᴴ, 0] are the singular values and their negatives.
  const value = (values: number[]): number => total(values.map(Math.abs)) / 2;
  return ofEigenvalues(
    around(() => constantOf(0)),
    { name: 'normNuclear', curvature: 1, sign: NEVER_NEGATIVE, value, bound },
  );
}
