import { isList, wrongValue } from '../../input/fields.js';
import { checkLength } from '../program.js';
import { combine, type Expression, readFactor, readScalars, type Scalar, sumOf } from './expression.js';

/** The sum of some expressions. For many terms it is faster than a chain of `plus`. */
export function sum(terms: ArrayLike<Scalar>): Expression {
  return sumOf(readScalars(terms, 'sum'));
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
