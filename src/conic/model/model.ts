import { InputError } from '../../input/error.js';
import { readChoice, readNumber, wholeNumber } from '../../input/fields.js';
import { withPlainFallback } from '../../linalg/workspace.js';
import { checkConicLimit, readCone, VECTOR_CONES } from '../program.js';
import { readSettings, type Settings } from '../settings.js';
import { conicSteps, runToEnd } from '../solve.js';
import type { Cone, ConicOptions, ConicProgram, ConicProgress } from '../types.js';
import { type Block, compile, toTriplets } from './compile.js';
import type { MatrixInput } from './constant-matrix.js';
import {
  combine,
  commonOwner,
  Form,
  readAffine,
  readScalar,
  readScalars,
  type Scalar,
  type Terms,
} from './expression.js';
import { ATOMS } from './functions.js';
import { isMatrixForm, type MatrixExpression, MatrixForm, readMatrixForm } from './matrix-expression.js';
import { type Handle, Result } from './result.js';
import type { ConicModel, ModelConstraint } from './types.js';

/** Starts an empty model. */
export function conicModel(): ConicModel {
  return new Model();
}

/** The one implementation of a model. */
export class Model implements ConicModel {
  /** What is minimised: the objective times `sense`. */
  cost: Terms = new Form(undefined, 0);
  sense = 1;
  private variableCount = 0;
  private rowCount = 0;
  private readonly blocks: Block[] = [];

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

  equal(left: Scalar, right: Scalar): ModelConstraint;
  equal(left: MatrixExpression, right: MatrixExpression | MatrixInput): ModelConstraint<'matrix'>;
  equal(left: unknown, right: unknown): ModelConstraint<'scalar' | 'matrix'> {
    if (isMatrixForm(left)) {
      const difference = left.minus(readMatrixForm(right, 'equal.right', left.order));
      return this.add(
        'matrix',
        { type: 'zero', size: difference.entries.length },
        difference.packed(),
        difference,
      );
    }
    const difference = combine([readAffine(left, 'equal.left'), readAffine(right, 'equal.right')], [1, -1]);
    return this.add('scalar', { type: 'zero', size: 1 }, [difference]);
  }

  atMost(left: Scalar, right: Scalar): ModelConstraint {
    return this.ordered(readScalar(left, 'atMost.left'), readScalar(right, 'atMost.right'), 'atMost');
  }

  atLeast(left: Scalar, right: Scalar): ModelConstraint {
    return this.ordered(readScalar(right, 'atLeast.right'), readScalar(left, 'atLeast.left'), 'atLeast');
  }

  semidefinite(
    left: MatrixExpression | MatrixInput,
    right?: MatrixExpression | MatrixInput,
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
  *steps(settings: Settings): Generator<void, Result> {
    const { cost, sense } = this;
    const stated = (progress: ConicProgress): ConicProgress => ({
      iterations: progress.iterations,
      objective: sense * (progress.objective + cost.constant),
      dualObjective: sense * (progress.dualObjective + cost.constant),
      primalResidual: progress.primalResidual,
      dualResidual: progress.dualResidual,
      gap: progress.gap,
    });
    const { onIteration } = settings;
    const result = yield* conicSteps(compile(this.blocks, cost, this.variableCount), {
      ...settings,
      onIteration: onIteration && ((progress) => onIteration(stated(progress))),
    });
    return new Result(this, result, stated(result));
  }

  private setObjective(sense: number, objective: Scalar, path: string): void {
    this.cost = this.affineBound(combine([readScalar(objective, path)], [sense]), path);
    this.sense = sense;
  }

  private ordered(smaller: Terms, larger: Terms, path: string): ModelConstraint {
    const excess = this.affineBound(combine([smaller, larger], [1, -1]), path);
    return this.add('scalar', { type: 'nonnegative', size: 1 }, [combine([excess], [-1])]);
  }

  /** An affine upper bound on a convex expression, with a new variable and a cone for each function in it. */
  private affineBound(convex: Terms, path: string): Terms {
    commonOwner(this, convex.owner);
    const { constant, variables, coefficients, atoms } = convex;
    if (atoms.length === 0) return convex;
    for (const { weight, atom } of atoms) {
      const { curvature } = ATOMS[atom.kind];
      if (weight * curvature > 0) continue;
      const use =
        curvature > 0
          ? 'convex, so it can only be minimised or kept small'
          : 'concave, so it can only be maximised or kept large';
      throw new InputError('invalid-value', path, `is not a convex problem: ${atom.kind} is ${use}`);
    }
    const bounds = atoms.map(({ atom }) => {
      const bound = this.scalar();
      this.add('vector', ...ATOMS[atom.kind].bound(bound, atom.operands));
      return bound;
    });
    return combine(
      [new Form(this, constant, variables, coefficients), ...bounds],
      [1, ...atoms.map(({ weight }) => weight)],
    );
  }

  private add<Kind extends Handle['kind']>(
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
