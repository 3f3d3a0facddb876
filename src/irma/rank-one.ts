import { type MatrixValue, toRows } from '../conic/model/constant-matrix.js';
import { readScalar, type Scalar } from '../conic/model/expression.js';
import { dot } from '../conic/model/functions.js';
import type { MatrixExpression } from '../conic/model/matrix-expression.js';
import { Model } from '../conic/model/model.js';
import type { ConicModel, ModelResult } from '../conic/model/types.js';
import { FRACTION } from '../conic/settings.js';
import { readCallback, readChoice, readNumber, wholeNumber } from '../input/fields.js';
import { numberField, readFields, withDefault } from '../input/records.js';
import { type ComplexMatrix, eigenpairs } from '../linalg/complex-matrix.js';
import { grow, type PenaltySchedule, scheduleField } from './options.js';
import { addRankCone, rankResidualOf } from './rank-cone.js';

/** A convex problem in one matrix V ⪰ 0, which must also have rank one. */
export interface RankOneProblem {
  /** n, for V of n × n; at most 64. */
  readonly order: number;
  /** Default `'complex'`, for a Hermitian V. */
  readonly field?: 'real' | 'complex';
  /** Adds your constraints to the model, and gives a concave objective to maximise. It is called each iteration. */
  readonly build: (
    V: MatrixExpression,
    model: Omit<ConicModel, 'minimize' | 'maximize' | 'solve' | 'program'>,
  ) => Scalar;
  /** η, in units of the relaxation's objective over its trace. Default: from 0.01, by 2, to 1e4. */
  readonly penalty?: PenaltySchedule;
  /** The most convex problems to solve, with the relaxation. Default 100. */
  readonly maxIterations?: number;
  /** The rank residual that counts as rank one, and the relative change that counts as none. Default 1e-6. */
  readonly tolerance?: number;
}

/** One convex problem of the rank-penalty loop. */
export interface RankOneIteration {
  /** Your objective, without the penalty. */
  readonly objective: number;
  /** V's second eigenvalue over its first. */
  readonly rankResidual: number;
}

/** What the rank-penalty loop found. It is a local method: `rank-one` says nothing of a better V elsewhere. */
export interface RankOneResult extends RankOneIteration {
  /**
   * `rank-one`: V has rank one to the tolerance. `higher-rank`: the loop ended before that. `infeasible`,
   * `unbounded`: the relaxation is. `stalled`: the relaxation could not be solved.
   */
  readonly status: 'rank-one' | 'higher-rank' | 'infeasible' | 'unbounded' | 'stalled';
  /** The optimum without the rank constraint, which no V of rank one exceeds. */
  readonly upperBound: number;
  /** The last V. */
  readonly matrix: MatrixValue;
  /** Its leading eigenvector v, of length n, scaled so that V = v·vᴴ at rank one. */
  readonly vector: Readonly<Record<'re' | 'im', number[]>>;
  /** The last convex problem's result, for the variables that `build` made last. */
  readonly solution: ModelResult;
  /** The relaxation, and then each penalised problem. */
  readonly history: readonly RankOneIteration[];
}

/**
 * Iterative rank minimisation on a semidefinite program of your own. It solves the relaxation, and then
 * maximises objective − η·r under r·I − Yᴴ·V·Y ⪰ 0, with Y from the last V and a growing η.
 */
export function maximizeRankOne(problem: RankOneProblem): RankOneResult {
  const { order, field, build, penalty, maxIterations, tolerance } = readFields(problem, 'problem', {
    order: (value, path) => readNumber(value, path, wholeNumber(1, 64)),
    field: withDefault('complex', (value, path) => readChoice(value, path, ['real', 'complex'])),
    build: readCallback<RankOneProblem['build']>,
    penalty: scheduleField({ initial: 0.01, growth: 2, max: 1e4 }),
    maxIterations: numberField(100, wholeNumber(1)),
    tolerance: numberField(1e-6, FRACTION),
  });
  const solve = (basis?: ComplexMatrix, weight = 0): Solved =>
    solveOnce(order, field === 'complex', build, basis, weight);
  let last = solve();
  const { objective: upperBound, status: relaxed } = last.solution;
  const history = [last];
  const unit = (Math.abs(upperBound) || 1) / (last.values.reduce((sum, value) => sum + value, 0) || 1);
  let settled = last.rankResidual <= tolerance;
  for (
    let eta = penalty.initial;
    last.solved && !settled && history.length < maxIterations;
    eta = grow(eta, penalty)
  ) {
    const next = solve(last.vectors, eta * unit);
    if (!next.solved) break;
    const still = Math.abs(next.objective - last.objective) <= tolerance * Math.abs(upperBound || 1);
    settled =
      still &&
      (next.rankResidual <= tolerance ||
        (eta === penalty.max && next.rankResidual > 0.99 * last.rankResidual));
    history.push((last = next));
  }
  const failure =
    relaxed === 'primal-infeasible' ? 'infeasible' : relaxed === 'dual-infeasible' ? 'unbounded' : 'stalled';
  const leading = (part: Float64Array): number[] =>
    last.values.map((_, i) => Math.sqrt(Math.max(0, last.values[0])) * part[i * order]);
  return {
    status: !last.solved ? failure : last.rankResidual <= tolerance ? 'rank-one' : 'higher-rank',
    objective: last.objective,
    rankResidual: last.rankResidual,
    upperBound,
    matrix: toRows(last.matrix),
    vector: { re: leading(last.vectors.re), im: leading(last.vectors.im) },
    solution: last.solution,
    history: history.map(({ objective, rankResidual }) => ({ objective, rankResidual })),
  };
}

interface Solved extends RankOneIteration, ReturnType<typeof eigenpairs> {
  readonly solved: boolean;
  readonly solution: ModelResult;
  readonly matrix: ComplexMatrix;
}

/** The relaxation if there is no basis, and otherwise the penalised problem. */
function solveOnce(
  order: number,
  complex: boolean,
  build: RankOneProblem['build'],
  basis: ComplexMatrix | undefined,
  weight: number,
): Solved {
  const model = new Model();
  const cone = basis && addRankCone(model, order, complex);
  const V = cone ? cone.rotated.congruence(basis) : complex ? model.hermitian(order) : model.symmetric(order);
  if (!cone) model.semidefinite(V);
  const objective = build(V, model);
  readScalar(objective, 'problem.build()');
  model.maximize(dot([1, -weight], [objective, cone?.r ?? 0]));
  const solution = model.solve();
  const matrix = solution.matrix(V);
  const spectrum = eigenpairs(matrix);
  const solved = solution.status === 'optimal' || solution.status === 'almost-optimal';
  return {
    solved,
    solution,
    matrix,
    ...spectrum,
    objective: solved ? solution.value(objective) : solution.objective,
    rankResidual: rankResidualOf(spectrum.values),
  };
}
