import { isList, wrongValue } from '../../input/fields.js';
import { checkLength } from '../program.js';
import type { Cone } from '../types.js';
import {
  type Atom,
  combine,
  commonOwner,
  type Expression,
  Form,
  readAffine,
  readFactor,
  readScalars,
  type Scalar,
  type Terms,
} from './expression.js';

/** The sum of some expressions. For many terms it is faster than a chain of `plus`. */
export function sum(terms: ArrayLike<Scalar>): Expression {
  const parts = readScalars(terms, 'sum');
  return combine(parts, new Array<number>(parts.length).fill(1));
}

/** Σ weights[i]·terms[i], for two lists of one length. */
export function dot(weights: ArrayLike<number>, terms: ArrayLike<Scalar>): Expression {
  const parts = readScalars(terms, 'dot.terms');
  if (!isList(weights)) throw wrongValue(weights, 'dot.weights', 'an array of numbers');
  checkLength(weights, parts.length, 'dot.weights', 'there are that many terms');
  return combine(
    parts,
    Array.from(weights, (weight, index) => readFactor(weight, `dot.weights[${index}]`)),
  );
}

/** The natural logarithm of an affine expression, which it keeps above 0. It is concave. */
export function log(operand: Scalar): Expression {
  return apply('log', [operand]);
}

/** e to the power of an affine expression. It is convex. */
export function exp(operand: Scalar): Expression {
  return apply('exp', [operand]);
}

/** The Euclidean norm of some affine expressions. It is convex. */
export function norm(operands: ArrayLike<Scalar>): Expression {
  return apply('norm', operands);
}

/** The sum of the squares of some affine expressions. It is convex. */
export function sumSquares(operands: ArrayLike<Scalar>): Expression {
  return apply('sumSquares', operands);
}

interface AtomRule {
  /** 1 if convex, −1 if concave. */
  readonly curvature: number;
  value(operands: number[]): number;
  /** The cone, and its entries, that put `bound` on the far side of the function. */
  bound(bound: Terms, operands: readonly Terms[]): [Cone, Terms[]];
}

const squares = (values: number[]): number => values.reduce((total, x) => total + x * x, 0);
const constant = (value: number): Terms => new Form(undefined, value);

export const ATOMS: Record<Atom['kind'], AtomRule> = {
  log: {
    curvature: -1,
    value: ([x]) => Math.log(Math.max(0, x)),
    bound: (t, [x]) => [{ type: 'exponential' }, [t, constant(1), x]],
  },
  exp: {
    curvature: 1,
    value: ([x]) => Math.exp(x),
    bound: (t, [x]) => [{ type: 'exponential' }, [x, constant(1), t]],
  },
  norm: {
    curvature: 1,
    value: (x) => Math.sqrt(squares(x)),
    bound: (t, x) => [{ type: 'second-order', size: x.length + 1 }, [t, ...x]],
  },
  sumSquares: {
    curvature: 1,
    value: squares,
    bound(t, x) {
      // The two leading entries are balanced for the size of the data, so that its units do not matter.
      const size = Math.sqrt(squares(x.map((operand) => operand.constant))) / 10 || 1;
      return [
        { type: 'rotated-second-order', size: x.length + 2 },
        [combine([t], [1 / size]), constant(size / 2), ...x],
      ];
    },
  },
};

function apply(kind: Atom['kind'], given: unknown): Expression {
  const operands = readScalars(given, kind).map((operand) => readAffine(operand, kind));
  const owner = operands.reduce<object | undefined>(
    (found, operand) => commonOwner(found, operand.owner),
    undefined,
  );
  const fixed = owner ? NaN : ATOMS[kind].value(operands.map((operand) => operand.constant));
  return Number.isFinite(fixed)
    ? new Form(undefined, fixed)
    : new Form(owner, 0, [], [], [{ weight: 1, atom: { kind, operands } }]);
}

export function evaluate({ constant, variables, coefficients, atoms }: Terms, x: Float64Array): number {
  let value = constant;
  for (let p = 0; p < variables.length; p++) value += coefficients[p] * x[variables[p]];
  for (const { weight, atom } of atoms) {
    value += weight * ATOMS[atom.kind].value(atom.operands.map((operand) => evaluate(operand, x)));
  }
  return value;
}
