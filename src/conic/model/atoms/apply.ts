// The rules of disciplined convex programming: a convex function may rise in a convex operand or fall in a concave
// one, a concave function the other way round, and any operand may be affine.
import { InputError } from '../../../input/error.js';
import { type AtomRule, commonOwner, constantOf, Form, type Terms } from '../expression.js';

export const RISES = (): 1 => 1;
export const IN_NO_WAY = (): 0 => 0;
export const WITH_MAGNITUDE = (): 'magnitude' => 'magnitude';
export const NEVER_NEGATIVE = (): number => 1;
export const EITHER_SIGN = (): number => 0;

/** 1 if an expression is never below 0, −1 if it is never above, and otherwise 0. The number 0 is both, and gets `ofZero`. */
function signOf({ constant, variables, atoms }: Terms, ofZero = 1): number {
  if (variables.length > 0) return 0;
  if (constant === 0 && atoms.length === 0) return ofZero;
  const signs = atoms.map(({ weight, atom }) => Math.sign(weight) * atom.sign);
  if (constant >= 0 && signs.every((sign) => sign > 0)) return 1;
  return constant <= 0 && signs.every((sign) => sign < 0) ? -1 : 0;
}

const curvatureName = (curvature: number): string => (curvature > 0 ? 'convex' : 'concave');

function checkOperand(rule: AtomRule, operands: readonly Terms[], index: number): void {
  const given = rule.trend(index);
  const trend = given === 'magnitude' ? signOf(operands[index]) : given;
  const wanted = trend * rule.curvature;
  const wrong = operands[index].atoms.find(({ weight, atom }) => weight * atom.rule.curvature * wanted <= 0);
  if (!wrong) return;
  const { weight, atom } = wrong;
  const part = `${weight < 0 ? '−' : ''}${atom.rule.name}, which is ${curvatureName(weight * atom.rule.curvature)}`;
  const reason =
    trend === 0
      ? `must be affine, since ${rule.name} neither rises nor falls with it throughout`
      : `must be ${curvatureName(wanted)} or affine, since ${rule.name} is ${curvatureName(rule.curvature)} and ${trend > 0 ? 'rises' : 'falls'} with it`;
  const path = operands.length > 1 ? `${rule.name}[${index}]` : rule.name;
  throw new InputError(
    'invalid-value',
    path,
    `${reason}, but it holds ${part}; rewrite it, or bound that by a new variable`,
  );
}

/** A function of some operands, or its value if they are constants. */
export function apply(rule: AtomRule, operands: readonly Terms[]): Form {
  operands.forEach((_, index) => checkOperand(rule, operands, index));
  const owner = operands.reduce<object | undefined>(
    (found, operand) => commonOwner(found, operand.owner),
    undefined,
  );
  const isFixed = !owner && operands.every(({ atoms }) => atoms.length === 0);
  const fixed = isFixed ? rule.value(operands.map(({ constant }) => constant)) : NaN;
  if (Number.isFinite(fixed)) return constantOf(fixed);
  return new Form(
    owner,
    0,
    [],
    [],
    [
      {
        weight: 1,
        atom: { rule, operands, sign: rule.sign(operands.map((operand) => signOf(operand, rule.curvature))) },
      },
    ],
  );
}

export function checkNotEmpty<List extends readonly unknown[]>(operands: List, name: string): List {
  if (operands.length > 0) return operands;
  throw new InputError('invalid-value', name, 'is of an empty list; give at least one entry');
}

export const largestOf = (values: readonly number[]): number => values.reduce((a, b) => Math.max(a, b));
export const squaresOf = (values: readonly number[]): number => values.reduce((total, x) => total + x * x, 0);
