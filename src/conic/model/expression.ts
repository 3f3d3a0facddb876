import { InputError } from '../../input/error.js';
import { isList, readNumber, wrongValue } from '../../input/fields.js';
import type { Cone } from '../types.js';

/** A number, or an expression in a model's variables. */
export type Scalar = number | Expression;

/** What a function adds its variables and cones to. */
export interface ConeBuilder {
  scalar(): Terms;
  require(cone: Cone, rows: readonly Terms[]): void;
}

/** A convex or concave function, and how it is written with cones. */
export interface AtomRule {
  readonly name: string;
  /** 1 if convex, −1 if concave. */
  readonly curvature: 1 | -1;
  /** In one operand: 1 if it rises, −1 if it falls, 0 if neither, or `'magnitude'` if it rises with |operand|. */
  trend(operand: number): 1 | 0 | -1 | 'magnitude';
  /** 1 if it is never below 0, −1 if never above, or 0, from the same for its operands. */
  sign(operands: readonly number[]): number;
  value(operands: number[]): number;
  /** Puts `bound` above a convex function of affine operands, or below a concave one. */
  bound(model: ConeBuilder, bound: Terms, operands: readonly Terms[]): void;
}

/** A function that is not affine, with its operands. */
export interface Atom {
  readonly rule: AtomRule;
  readonly operands: readonly Terms[];
  readonly sign: number;
}

/** constant + Σ coefficient·variable + Σ weight·atom. A variable may appear more than once. */
export interface Terms {
  /** The model whose variables it uses, if it uses any. */
  readonly owner?: object;
  readonly constant: number;
  readonly variables: ArrayLike<number>;
  readonly coefficients: ArrayLike<number>;
  readonly atoms: readonly { readonly weight: number; readonly atom: Atom }[];
}

/**
 * A real expression in a model's variables: affine, plus multiples of functions such as {@link log} and
 * {@link norm}. It never changes; each method gives a new one.
 */
export interface Expression {
  /** This plus another. */
  plus(other: Scalar): Expression;
  /** This minus another. */
  minus(other: Scalar): Expression;
  /** This times a number. */
  times(factor: number): Expression;
}

const NONE: readonly never[] = [];

/** The one implementation of an expression. */
export class Form implements Expression, Terms {
  constructor(
    readonly owner: object | undefined,
    readonly constant: number,
    readonly variables: ArrayLike<number> = NONE,
    readonly coefficients: ArrayLike<number> = NONE,
    readonly atoms: Terms['atoms'] = NONE,
  ) {}

  plus(other: Scalar): Form {
    return combine([this, readScalar(other, 'plus')], [1, 1]);
  }

  minus(other: Scalar): Form {
    return combine([this, readScalar(other, 'minus')], [1, -1]);
  }

  times(factor: number): Form {
    return combine([this], [readFactor(factor, 'times')]);
  }

  /** JavaScript would turn `x + 1` into text, and `x >= 1` into false, without a word. */
  [Symbol.toPrimitive](hint: string): string {
    if (hint === 'string') return '[expression]';
    throw new InputError(
      'invalid-value',
      '',
      'operators do not work on expressions; use plus, minus and times',
    );
  }
}

export const ZERO = /* @__PURE__ */ new Form(undefined, 0);

/** It goes by a field, so that it also knows an expression from the package's other build (ESM or CommonJS). */
export const isExpression = (value: unknown): value is Terms =>
  typeof value === 'object' && value !== null && 'coefficients' in value;

export function readScalar(value: unknown, path: string): Terms {
  if (typeof value === 'number') return constantOf(readNumber(value, path));
  if (isExpression(value)) return value;
  throw wrongValue(value, path, 'a number or a scalar expression');
}

export function readFactor(value: unknown, path: string): number {
  if (typeof value !== 'object') return readNumber(value, path);
  throw wrongValue(value, path, 'a number', 'a product of two expressions is not convex');
}

export function readScalars(values: unknown, path: string): Terms[] {
  if (!isList(values)) throw wrongValue(values, path, 'an array of numbers or scalar expressions');
  return Array.from(values, (value, index) => readScalar(value, `${path}[${index}]`));
}

export function readAffine(value: unknown, path: string): Terms {
  const terms = readScalar(value, path);
  if (terms.atoms.length === 0) return terms;
  const detail = `must be affine, but holds ${terms.atoms[0].atom.rule.name}; bound that by a new variable, and use the variable`;
  throw new InputError('invalid-value', path, detail);
}

export function commonOwner(a: object | undefined, b: object | undefined): object | undefined {
  if (a && b && a !== b)
    throw new InputError('invalid-value', '', 'variables of two models are mixed; use one model');
  return a ?? b;
}

/** Σ weights[i]·parts[i] */
export function combine(parts: readonly Terms[], weights: ArrayLike<number>): Form {
  let owner: object | undefined;
  let constant = 0;
  let count = 0;
  for (let i = 0; i < parts.length; i++) if (weights[i] !== 0) count += parts[i].variables.length;
  const variables = new Array<number>(count);
  const coefficients = new Array<number>(count);
  const atoms: Terms['atoms'][number][] = [];
  for (let i = 0, next = 0; i < parts.length; i++) {
    const part = parts[i];
    const weight = weights[i];
    if (weight === 0) continue;
    if (part.owner !== owner) owner = commonOwner(owner, part.owner);
    constant += weight * part.constant;
    for (let p = 0; p < part.variables.length; p++, next++) {
      variables[next] = part.variables[p];
      coefficients[next] = weight * part.coefficients[p];
    }
    for (let p = 0; p < part.atoms.length; p++)
      atoms.push({ ...part.atoms[p], weight: weight * part.atoms[p].weight });
  }
  return new Form(owner, constant, variables, coefficients, atoms);
}

export const constantOf = (value: number): Form => new Form(undefined, value);

export const difference = (left: Terms, right: Terms): Form => combine([left, right], [1, -1]);

export const sumOf = (parts: readonly Terms[]): Form =>
  combine(parts, new Array<number>(parts.length).fill(1));

/** `known` keeps each function's value, since one may be used many times. */
export function evaluate(
  { constant, variables, coefficients, atoms }: Terms,
  x: Float64Array,
  known?: Map<Atom, number>,
): number {
  let value = constant;
  for (let p = 0; p < variables.length; p++) value += coefficients[p] * x[variables[p]];
  for (const { weight, atom } of atoms) {
    const values = (known ??= new Map<Atom, number>());
    const own =
      values.get(atom) ?? atom.rule.value(atom.operands.map((operand) => evaluate(operand, x, values)));
    values.set(atom, own);
    value += weight * own;
  }
  return value;
}
