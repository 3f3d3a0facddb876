import { InputError } from '../../../input/error.js';
import { isList } from '../../../input/fields.js';
import { total } from '../../../linalg/vectors.js';
import { isScalar } from '../entrywise.js';
import {
  type AtomRule,
  combine,
  type ConeBuilder,
  difference,
  type Expression,
  readScalar,
  readScalars,
  type Scalar,
  sumOf,
  type Terms,
} from '../expression.js';
import { readRectangular, type RectangularExpression } from '../rectangular.js';
import { apply, largestOf, NEVER_NEGATIVE, squaresOf, WITH_MAGNITUDE } from './apply.js';

/** A real vector as a list of scalars, or a real or complex one as a matrix of one column or one row. */
export type VectorInput = ArrayLike<Scalar> | RectangularExpression;

/** A vector's real parts, followed by its imaginary parts if it has any. */
export function readVector(value: unknown, name: string): { parts: Terms[]; length: number } {
  if (isScalar(value)) return { parts: [readScalar(value, name)], length: 1 };
  if (isList(value) && Array.from(value).every(isScalar))
    return { parts: readScalars(value, name), length: value.length };
  const matrix = readRectangular(value, name);
  if (matrix.rows <= 1 || matrix.columns <= 1) return { parts: matrix.parts(), length: matrix.real.length };
  const detail = `takes a vector, but this is ${matrix.rows} × ${matrix.columns}; give its parts() to treat its entries as one`;
  throw new InputError('shape-mismatch', name, detail);
}

/** t ≥ ‖x‖ */
function boundLength(model: ConeBuilder, t: Terms, x: readonly Terms[]): void {
  model.require({ type: 'second-order', size: x.length + 1 }, [t, ...x]);
}

/** t ≥ |x|, for one real part or for both parts of a complex number. */
function boundModulus(model: ConeBuilder, t: Terms, x: readonly Terms[]): void {
  if (x.length > 1) boundLength(model, t, x);
  else model.require({ type: 'nonnegative', size: 2 }, [combine([t, x[0]], [1, 1]), difference(t, x[0])]);
}

const normRule = (name: string, rest: Pick<AtomRule, 'value' | 'bound'>): AtomRule => ({
  name,
  curvature: 1,
  trend: WITH_MAGNITUDE,
  sign: NEVER_NEGATIVE,
  ...rest,
});

/** Each entry's one or two parts. */
const entriesOf = <Part>(parts: readonly Part[], length: number): Part[][] =>
  parts.slice(0, length).map((real, i) => (parts.length > length ? [real, parts[length + i]] : [real]));

const moduli = (parts: readonly number[], length: number): number[] =>
  entriesOf(parts, length).map((entry) => Math.hypot(...entry));

/** The Euclidean norm of a vector. It is convex. */
export function norm(operands: VectorInput): Expression {
  return apply(
    normRule('norm', { value: (x) => Math.sqrt(squaresOf(x)), bound: boundLength }),
    readVector(operands, 'norm').parts,
  );
}

/** The absolute value of a scalar, or the modulus of a complex matrix of 1 × 1. It is convex. */
export function abs(operand: Scalar | RectangularExpression): Expression {
  const { parts, length } = readVector(operand, 'abs');
  if (length !== 1)
    throw new InputError(
      'shape-mismatch',
      'abs',
      `takes one number, but is given ${length}; apply it to each, or use a norm`,
    );
  return apply(normRule('abs', { value: (x) => Math.hypot(...x), bound: boundModulus }), parts);
}

/** The sum of the moduli of a vector's entries. It is convex. */
export function norm1(operands: VectorInput): Expression {
  const { parts, length } = readVector(operands, 'norm1');
  const bound: AtomRule['bound'] = (model, t, x) => {
    const bounds = entriesOf(x, length).map((entry) => {
      const own = model.scalar();
      boundModulus(model, own, entry);
      return own;
    });
    model.require({ type: 'nonnegative', size: 1 }, [difference(t, sumOf(bounds))]);
  };
  return apply(normRule('norm1', { value: (x) => total(moduli(x, length)), bound }), parts);
}

/** The largest modulus among a vector's entries. It is convex. */
export function normInf(operands: VectorInput): Expression {
  const { parts, length } = readVector(operands, 'normInf');
  const bound: AtomRule['bound'] = (model, t, x) =>
    entriesOf(x, length).forEach((entry) => boundModulus(model, t, entry));
  return apply(normRule('normInf', { value: (x) => largestOf([0, ...moduli(x, length)]), bound }), parts);
}
