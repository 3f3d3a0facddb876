import { InputError } from '../../input/error.js';
import { isList, wrongValue } from '../../input/fields.js';
import type { ComplexMatrix } from '../../linalg/complex-matrix.js';
import type { ConicProgress, ConicResult, ConicStatus } from '../types.js';
import { type MatrixValue, toRows } from './constant-matrix.js';
import { commonOwner, readScalar, readScalars, type Scalar, type Terms } from './expression.js';
import { evaluate } from './functions.js';
import { isMatrixForm, type MatrixExpression, type MatrixForm, unpackValues } from './matrix-expression.js';
import type { ModelConstraint, ModelResult } from './types.js';

type Kinds = 'scalar' | 'vector' | 'matrix';

/** Where a constraint's rows stand in its model. */
export interface Handle<Kind extends Kinds = Kinds> extends ModelConstraint<Kind> {
  readonly owner: object;
  readonly first: number;
  readonly count: number;
  readonly order: number;
  readonly complex: boolean;
}

const tooLate = (path: string): InputError =>
  new InputError('invalid-value', path, 'this was added to the model after the solve; solve it again');

/** The one implementation of a model's result. */
export class Result implements ModelResult {
  readonly status: ConicStatus;
  declare readonly iterations: number;
  declare readonly objective: number;
  declare readonly dualObjective: number;
  declare readonly primalResidual: number;
  declare readonly dualResidual: number;
  declare readonly gap: number;
  readonly #owner: object;
  readonly #solved: ConicResult;

  constructor(owner: object, solved: ConicResult, progress: ConicProgress) {
    this.status = solved.status;
    Object.assign(this, progress);
    this.#owner = owner;
    this.#solved = solved;
  }

  value(of: Scalar): number;
  value(of: readonly Scalar[]): number[];
  value(of: MatrixExpression): MatrixValue;
  value(of: unknown): number | number[] | MatrixValue {
    if (isMatrixForm(of)) return toRows(this.matrix(of));
    return isList(of)
      ? readScalars(of, 'value').map((terms) => this.number(terms))
      : this.number(readScalar(of, 'value'));
  }

  dual(of: ModelConstraint): number;
  dual(of: ModelConstraint<'vector'>): number[];
  dual(of: ModelConstraint<'matrix'>): MatrixValue;
  dual(of: unknown): number | number[] | MatrixValue {
    const handle = of as Handle | undefined;
    if (handle?.first === undefined) throw wrongValue(of, 'dual', 'what a constraint of the model returned');
    const { kind, owner, first, count, order, complex } = handle;
    commonOwner(this.#owner, owner);
    if (first + count > this.#solved.z.length) throw tooLate('dual');
    const z = this.#solved.z.subarray(first, first + count);
    if (kind === 'matrix') return toRows(unpackValues(order, complex, z, Math.SQRT1_2));
    return kind === 'scalar' ? z[0] : Array.from(z);
  }

  matrix({ order, complex, entries }: MatrixForm): ComplexMatrix {
    return unpackValues(
      order,
      complex,
      entries.map((entry) => this.number(entry)),
    );
  }

  private number(terms: Terms): number {
    commonOwner(this.#owner, terms.owner);
    const { x } = this.#solved;
    const known = ({ variables, atoms }: Terms): boolean =>
      variables.every((variable) => variable < x.length) &&
      atoms.every(({ atom }) => atom.operands.every(known));
    if (!known(terms)) throw tooLate('value');
    return evaluate(terms, x);
  }
}
