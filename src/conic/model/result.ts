import { InputError } from '../../input/error.js';
import { isList, wrongValue } from '../../input/fields.js';
import type { ComplexMatrix } from '../../linalg/complex-matrix.js';
import type { ConicProgress, ConicResult, ConicStatus } from '../types.js';
import { type MatrixValue, toRows } from './constant-matrix.js';
import {
  type Atom,
  commonOwner,
  evaluate,
  readScalar,
  readScalars,
  type Scalar,
  type Terms,
} from './expression.js';
import { isMatrixForm, type MatrixExpression, type MatrixForm, unpackValues } from './matrix-expression.js';
import { isRectangular, type RectangularExpression } from './rectangular.js';
import type { ModelConstraint, ModelResult } from './types.js';

type Kinds = 'scalar' | 'vector' | 'matrix';

/** Where a constraint's rows stand in its model. */
export interface Handle<Kind extends Kinds = Kinds> extends ModelConstraint<Kind> {
  readonly owner: object;
  readonly first: number;
  readonly count: number;
  readonly order: number;
  readonly complex: boolean;
  /** For inequalities of which some have an infinite bound: whether each one has a row. */
  readonly hasRow?: readonly boolean[];
}

function usesVariableFrom({ variables, atoms }: Terms, first: number, seen?: Set<Atom>): boolean {
  for (let p = 0; p < variables.length; p++) if (variables[p] >= first) return true;
  return atoms.some(({ atom }) => {
    if (seen?.has(atom)) return false;
    seen = (seen ?? new Set<Atom>()).add(atom);
    return atom.operands.some((operand) => usesVariableFrom(operand, first, seen));
  });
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
  value(of: MatrixExpression | RectangularExpression): MatrixValue;
  value(of: unknown): number | number[] | MatrixValue {
    if (isMatrixForm(of)) return toRows(this.matrix(of));
    if (isRectangular(of)) {
      const [re, im] = [of.real, of.imaginary].map((part) =>
        Float64Array.from(part, (entry) => this.number(entry)),
      );
      return toRows({ shape: [of.rows, of.columns], re, im });
    }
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
    const { kind, owner, first, count, order, complex, hasRow } = handle;
    commonOwner(this.#owner, owner);
    if (first + count > this.#solved.z.length) throw tooLate('dual');
    const z = this.#solved.z.subarray(first, first + count);
    if (kind === 'matrix') return toRows(unpackValues(order, complex, z, Math.SQRT1_2));
    let row = 0;
    const duals = hasRow?.map((has) => (has ? z[row++] : 0)) ?? Array.from(z);
    return kind === 'scalar' ? duals[0] : duals;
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
    if (usesVariableFrom(terms, x.length)) throw tooLate('value');
    return evaluate(terms, x);
  }
}
