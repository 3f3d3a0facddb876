// Writes one problem either in physical units, with slack constraints and negligible constants, or at unit scale.
import * as conic from '../../../src/conic/index.js';
import type { Expression, MatrixExpression, ModelResult, Scalar } from '../../../src/conic/index.js';
import { eigenpairs } from '../../../src/linalg/complex-matrix.js';
import type { Random } from '../../../src/problem/random.js';
import { peak } from '../programs.js';

/** What only the physical version has. */
interface Clutter {
  readonly random: Random;
  /** The chance that an expression gets a constant of rounding size. */
  readonly negligible: number;
  /** The chance of each slack bound. */
  readonly slack: number;
  /** The size, in its unit, of each bounded quantity at the twin's solution. */
  readonly sizes: readonly number[];
}

const LARGEST_BUDGET = 1e5;

/** Every quantity comes with its unit: its size in the physical version. The twin divides by it. */
export class Writer {
  readonly model = conic.conicModel();
  readonly bounded: { value: Scalar; unit: number }[] = [];
  /** How far a result misses each constraint, beside the unit and the constraint's terms. */
  readonly misses: ((result: ModelResult) => number)[] = [];
  objective: Scalar = 0;
  objectiveUnit = 1;
  /** Where no point has room to spare, a constant that tightens a constraint is not negligible, however small. */
  hasInterior = true;

  constructor(private readonly clutter?: Clutter) {}

  scalar(unit: number): Expression {
    return this.model.scalar().times(this.clutter ? 1 : unit);
  }

  hermitian(order: number, unit: number): MatrixExpression {
    const matrix = this.model.hermitian(order).times(this.clutter ? 1 : unit);
    this.semidefinite(
      matrix,
      Array.from({ length: order }, () => unit),
    );
    return matrix;
  }

  atLeast(left: Scalar, right: Scalar, unit: number): void {
    this.model.atLeast(this.inUnits(conic.dot([1, -1], [left, right]), unit), 0);
    this.misses.push((result) => excess(result.value(right), result.value(left), unit));
  }

  /** `terms` are those that cancel in it, if any do: no point can meet it to better than their rounding. */
  equal(left: Scalar, right: Scalar, unit: number, terms: Scalar[] = []): void {
    this.model.equal(this.inUnits(conic.dot([1, -1], [left, right]), unit, +this.hasInterior), 0);
    this.misses.push((result) => {
      const rounding = 1e-13 * peak(result.value(terms));
      return Math.abs(excess(result.value(right), result.value(left), unit)) - rounding / unit;
    });
  }

  /** `units` are those of the diagonal. */
  semidefinite(matrix: MatrixExpression, units: number[]): void {
    const normalised = matrix.congruence(
      units.map((unit, i) => units.map((_, j) => +(i === j) / Math.sqrt(unit))),
    );
    this.model.semidefinite(this.clutter ? matrix : normalised);
    this.misses.push((result) => {
      const { re, im } = result.value(normalised);
      const [real, imaginary] = [re, im].map((part) => Float64Array.from(part.flat()));
      const { values } = eigenpairs({ shape: [re.length, re.length], re: real, im: imaginary });
      return -values.at(-1)! / (1 + Math.abs(values[0]));
    });
  }

  norm(operands: Scalar[], unit: number): Expression {
    return conic.norm(operands.map((one) => this.inUnits(one, unit))).times(this.clutter ? 1 : unit);
  }

  sumSquares(operands: Scalar[], unit: number): Expression {
    return conic
      .sumSquares(operands.map((one) => this.inUnits(one, unit)))
      .times(this.clutter ? 1 : unit ** 2);
  }

  /** log(operand/unit) */
  log(operand: Scalar, unit: number): Expression {
    return conic.log(this.inUnits(operand, unit)).minus(this.clutter ? Math.log(unit) : 0);
  }

  /** exp(operand), which is of the size of `unit`. */
  exp(operand: Expression, unit: number): Expression {
    return this.clutter ? conic.exp(operand) : conic.exp(operand.minus(Math.log(unit))).times(unit);
  }

  minimize(objective: Scalar, unit: number): void {
    this.model.minimize(conic.dot([this.clutter ? 1 : 1 / unit], [objective]));
    [this.objective, this.objectiveUnit] = [objective, unit];
  }

  /** May bound a convex quantity, from ten times its size at the solution up to the largest budget. */
  slackBound(value: Scalar, unit: number): void {
    const index = this.bounded.push({ value, unit }) - 1;
    if (!this.clutter || this.clutter.random.uniform() >= this.clutter.slack) return;
    const least = 10 * unit * Math.max(1, this.clutter.sizes[index] ?? 1);
    const share = Math.min(1, 1.3 * this.clutter.random.uniform());
    this.model.atMost(value, least * Math.max(1, LARGEST_BUDGET / least) ** share);
  }

  /** How many units of the objective the model's own objective counts in. */
  statedObjective(result: ModelResult): number {
    return result.objective / (this.clutter ? this.objectiveUnit : 1);
  }

  private inUnits(value: Scalar, unit: number, weight = 1): Expression {
    if (!this.clutter) return conic.dot([1 / unit], [value]);
    const { random, negligible } = this.clutter;
    const rounding = Math.cos(Math.PI / 2) * 10 ** (-8 * random.uniform() ** 4) * random.normal();
    const constant = weight * unit * (this.hasInterior ? rounding : Math.abs(rounding));
    return conic.sum([value, random.uniform() < negligible ? constant : 0]);
  }
}

const excess = (smaller: number, larger: number, unit: number) =>
  (smaller - larger) / (unit + Math.min(Math.abs(smaller), Math.abs(larger)));
