import { InputError } from '../../input/error.js';
import { readChoice, readNumber, wholeNumber } from '../../input/fields.js';
import { runToEnd } from '../../linalg/run-to-end.js';
import { withPlainFallback } from '../../linalg/workspace.js';
import type { RankBound } from '../kkt/rank-bound.js';
import { progressOf } from '../outcome.js';
import { checkConicLimit, readCone, VECTOR_CONES } from '../program.js';
import { readSettings, type Settings } from '../settings.js';
import { conicSteps } from '../solve.js';
import type { Cone, ConicOptions, ConicProgram, ConicProgress } from '../types.js';
import { type Block, compile, toTriplets } from './compile.js';
import type { MatrixInput } from './constant-matrix.js';
import { equalities, excesses, isScalar, kindOf } from './entrywise.js';
import {
  type Atom,
  combine,
  type ConeBuilder,
  commonOwner,
  Form,
  readAffine,
  readScalar,
  readScalars,
  type Scalar,
  type Terms,
  ZERO,
} from './expression.js';
import { isMatrixForm, type MatrixExpression, MatrixForm, readMatrixForm } from './matrix-expression.js';
import { isRectangular, Rectangular, type RectangularExpression } from './rectangular.js';
import { type Handle, Result } from './result.js';
import type { ConicModel, Entrywise, ModelConstraint } from './types.js';

/** Starts an empty model. */
export function conicModel(): ConicModel {
  return new Model();
}

/** The one implementation of a model. */
export class Model implements ConicModel, ConeBuilder {
  /** What is minimised: the objective times `sense`. */
  private cost: Terms = ZERO;
  private sense = 1;
  private variableCount = 0;
  private rowCount = 0;
  private readonly blocks: Block[] = [];
  private readonly bounds = new Map<Atom, Terms>();

  scalar(): Form {
    return new Form(this, 0, [this.variableCount++], [1]);
  }

  vector(length: number): Form[] {
    checkConicLimit(this.variableCount + readNumber(length, 'length', wholeNumber(0)), 'variables', 'length');
    return Array.from({ length }, () => this.scalar());
  }

  symmetric(order: number): MatrixForm {
    return MatrixForm.build(readNumber(order, 'order', wholeNumber(0)), false, () => this.scalar());
  }

  hermitian(order: number): MatrixForm {
    return MatrixForm.build(readNumber(order, 'order', wholeNumber(0)), true, () => this.scalar());
  }

  matrix(rows: number, columns: number): Rectangular {
    return this.rectangular(rows, columns, false);
  }

  complexMatrix(rows: number, columns: number): Rectangular {
    return this.rectangular(rows, columns, true);
  }

  complexVector(length: number): Rectangular {
    return this.rectangular(readNumber(length, 'length', wholeNumber(0)), 1, true);
  }

  equal(left: Scalar, right: Scalar): ModelConstraint;
  equal(left: MatrixExpression, right: MatrixExpression | MatrixInput): ModelConstraint<'matrix'>;
  equal(left: Entrywise, right: Entrywise): ModelConstraint<'vector'>;
  equal(left: unknown, right: unknown): ModelConstraint<Handle['kind']> {
    if (isMatrixForm(left) && !isScalar(right) && !isRectangular(right)) {
      const matrix = left.minus(readMatrixForm(right, 'equal.right', left.order));
      return this.add('matrix', { type: 'zero', size: matrix.entries.length }, matrix.packed(), matrix);
    }
    const rows = equalities(left, right);
    return this.add(kindOf(left, right), { type: 'zero', size: rows.length }, rows);
  }

  atMost(left: Scalar, right: Scalar): ModelConstraint;
  atMost(left: Entrywise, right: Entrywise): ModelConstraint<'vector'>;
  atMost(left: unknown, right: unknown): ModelConstraint<Handle['kind']> {
    return this.ordered(left, right, 'atMost');
  }

  atLeast(left: Scalar, right: Scalar): ModelConstraint;
  atLeast(left: Entrywise, right: Entrywise): ModelConstraint<'vector'>;
  atLeast(left: unknown, right: unknown): ModelConstraint<Handle['kind']> {
    return this.ordered(left, right, 'atLeast');
  }

  semidefinite(
    left: MatrixExpression | RectangularExpression | MatrixInput,
    right?: MatrixExpression | RectangularExpression | MatrixInput,
  ): ModelConstraint<'matrix'> {
    const larger = readMatrixForm(left, 'semidefinite.left');
    const matrix =
      right === undefined ? larger : larger.minus(readMatrixForm(right, 'semidefinite.right', larger.order));
    const cone: Cone = { type: matrix.complex ? 'hermitian' : 'semidefinite', order: matrix.order };
    return this.add('matrix', cone, matrix.packed(), matrix);
  }

  inCone(type: (typeof VECTOR_CONES)[number], entries: readonly Scalar[]): ModelConstraint<'vector'> {
    const rows = readScalars(entries, 'inCone.entries').map((entry) => readAffine(entry, 'inCone.entries'));
    return this.add(
      'vector',
      readCone({ type: readChoice(type, 'inCone.type', VECTOR_CONES), size: rows.length }, 'inCone'),
      rows,
    );
  }

  minimize(objective: Scalar): void {
    this.setObjective(1, objective, 'minimize');
  }

  maximize(objective: Scalar): void {
    this.setObjective(-1, objective, 'maximize');
  }

  solve(options?: ConicOptions): Result {
    const settings = readSettings(options);
    return runToEnd(withPlainFallback(settings.backend, (backend) => this.steps({ ...settings, backend })));
  }

  program(): ConicProgram {
    const program = compile(this.blocks, this.cost, this.variableCount);
    return { ...program, A: toTriplets(program.A) };
  }

  /** `solve`, which yields after each interior-point step. */
  *steps(settings: Settings, rankBound?: RankBound): Generator<void, Result> {
    const { cost, sense } = this;
    const stated = (progress: ConicProgress): ConicProgress => ({
      ...progressOf(progress, progress.iterations),
      objective: sense * (progress.objective + cost.constant),
      dualObjective: sense * (progress.dualObjective + cost.constant),
    });
    const { onIteration } = settings;
    const result = yield* conicSteps(
      { ...compile(this.blocks, cost, this.variableCount), rankBound },
      {
        ...settings,
        onIteration: onIteration && ((progress) => onIteration(stated(progress))),
      },
    );
    return new Result(this, result, stated(result));
  }

  private setObjective(sense: number, objective: Scalar, path: string): void {
    const cost = combine([readScalar(objective, path)], [sense]);
    this.checkConvex(cost, path);
    this.cost = this.affineBound(cost);
    this.sense = sense;
  }

  private rectangular(rows: number, columns: number, complex: boolean): Rectangular {
    const count = readNumber(rows, 'rows', wholeNumber(0)) * readNumber(columns, 'columns', wholeNumber(0));
    return new Rectangular(rows, columns, this.vector(count), complex ? this.vector(count) : undefined);
  }

  private ordered(left: unknown, right: unknown, path: 'atMost' | 'atLeast'): Handle {
    const given = excesses(left, right, path);
    for (const excess of given) if (excess) this.checkConvex(excess, path);
    const rows = given.flatMap((excess) => (excess ? combine([this.affineBound(excess)], [-1]) : []));
    const handle = this.add(kindOf(left, right), { type: 'nonnegative', size: rows.length }, rows);
    return rows.length < given.length ? { ...handle, hasRow: given.map(Boolean) } : handle;
  }

  private checkConvex({ owner, atoms }: Terms, path: string): void {
    commonOwner(this, owner);
    const wrong = atoms.find(({ weight, atom }) => weight * atom.rule.curvature < 0)?.atom.rule;
    if (!wrong) return;
    const use =
      wrong.curvature > 0
        ? 'convex, so it can only be minimised or kept small'
        : 'concave, so it can only be maximised or kept large';
    throw new InputError('invalid-value', path, `is not a convex problem: ${wrong.name} is ${use}`);
  }

  /** An affine bound above a convex expression or below a concave one, with a new variable for each function in it. */
  private affineBound(terms: Terms): Terms {
    const { constant, variables, coefficients, atoms } = terms;
    if (atoms.length === 0) return terms;
    const bounds = atoms.map(({ atom }) => {
      let bound = this.bounds.get(atom);
      if (bound) return bound;
      const operands = atom.operands.map((operand) => this.affineBound(operand));
      this.bounds.set(atom, (bound = this.scalar()));
      atom.rule.bound(this, bound, operands);
      return bound;
    });
    return combine(
      [new Form(this, constant, variables, coefficients), ...bounds],
      [1, ...atoms.map(({ weight }) => weight)],
    );
  }

  require(cone: Cone, rows: readonly Terms[]): void {
    this.add('vector', cone, rows);
  }

  add<Kind extends Handle['kind']>(
    kind: Kind,
    cone: Cone,
    rows: readonly Terms[],
    matrix?: MatrixForm,
  ): Handle<Kind> {
    for (const row of rows) commonOwner(this, row.owner);
    const first = this.rowCount;
    checkConicLimit(first + rows.length, 'rows', '');
    this.rowCount += rows.length;
    this.blocks.push({ cone, rows });
    return {
      kind,
      owner: this,
      first,
      count: rows.length,
      order: matrix?.order ?? 0,
      complex: matrix?.complex ?? false,
    };
  }
}
