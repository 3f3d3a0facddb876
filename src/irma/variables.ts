import { constantOf, type Expression, ZERO } from '../conic/model/expression.js';
import { dot, sum } from '../conic/model/functions.js';
import { type MatrixExpression, MatrixForm } from '../conic/model/matrix-expression.js';
import { Model } from '../conic/model/model.js';
import type { Result } from '../conic/model/result.js';
import {
  type ComplexMatrix,
  congruence,
  frobeniusNorm,
  product,
  squareRoot,
  submatrix,
} from '../linalg/complex-matrix.js';
import { powerAbove, powerBelow, type ProductBound } from '../taylor/convex-bounds.js';
import { Iterate } from './iterate.js';
import { LiftedSurface } from './lifted-surface.js';
import type { Arrival, Beam, Path } from './network.js';
import type { PowerSum } from './power-sums.js';

export type Side = 'lower' | 'upper';
/** The splits as printed, or balanced with this factor on each α² of tr(W·X). */
export type Balance = 'paper' | number;

/** In the balance α² = ‖X₀‖/‖W₀‖ each norm is raised by this share of a typical one, so that 0 can be left. */
const BALANCE_FLOOR = 1e-3;

/**
 * The matrices of one subproblem, and bounds on powers that touch them at an iterate. Each variable is scaled
 * to be about 1 there, so that the solver needs no equilibration.
 */
export class Variables {
  readonly model = new Model();
  readonly beams: readonly MatrixForm[];
  /** Absent where there are no phases to choose. */
  readonly surface?: LiftedSurface;
  private readonly gains = new Map<Path, MatrixExpression>();

  constructor(
    readonly point: Iterate,
    readonly balance: Balance,
  ) {
    const { model } = this;
    const { order, beams } = point.network;
    if (order > 1) {
      this.surface = new LiftedSurface(model, order);
      for (let m = 0; m < order; m++)
        this.surface.equate(submatrix(point.spectrum.vectors, [m]), [constantOf(1)]);
    }
    this.beams = beams.map((beam) => this.newBeam(beam));
  }

  /** The powers of some arrivals over the noise, as tangents and steps. They are exact where V is constant. */
  bounds(arrivals: readonly Arrival[], side: Side): ProductBound[] {
    return arrivals.map(({ beam, path }) => {
      const [W, W0, X0] = [this.beams[beam.index], this.point.beams[beam.index], this.point.gain(path)];
      if (!this.surface || path.constantGain) return { tangent: W.inner(X0), step: [] };
      const gainSize = frobeniusNorm(X0) + BALANCE_FLOOR * path.meanGain;
      const beamSize = frobeniusNorm(W0) + BALANCE_FLOOR * this.point.evenShare;
      const balance = this.balance === 'paper' ? 1 : Math.sqrt((this.balance * gainSize) / beamSize);
      const variables = [W, this.gain(path, this.surface)] as const;
      return (side === 'lower' ? powerBelow : powerAbove)({ variables, point: [W0, X0], balance });
    });
  }

  /** Adds Σ above ≤ Σ below + offset, as one cone whose sides are about `size`. */
  require(
    above: readonly ProductBound[],
    below: readonly ProductBound[],
    offset: Expression,
    size: number,
  ): void {
    const total = (bounds: readonly ProductBound[]): Expression => sum(bounds.map((bound) => bound.tangent));
    const room = dot([1 / size, 1 / size, -1 / size], [offset, total(below), total(above)]);
    const steps = [...above, ...below]
      .flatMap((bound) => bound.step)
      .map((entry) => entry.times(1 / Math.sqrt(size)));
    if (steps.length === 0) this.model.atLeast(room, 0);
    else this.model.inCone('rotated-second-order', [room, 1, ...steps]);
  }

  /** An affine expression that stays on one side of a sum of powers. */
  boundSum({ sent, received }: PowerSum, side: Side): Expression {
    const parts = received.map(({ weight, arrivals }) => {
      const own = weight > 0 === (side === 'upper') ? 'upper' : 'lower';
      const bounds = this.bounds(arrivals, own);
      if (!this.surface) return sum(bounds.map((bound) => bound.tangent)).times(weight);
      const size =
        this.point.power(arrivals) + BALANCE_FLOOR * this.point.evenShare * arrivals[0].path.meanGain;
      const power = this.model.scalar().times(size);
      if (own === 'upper') this.require(bounds, [], power, size);
      else this.require([], bounds, power.times(-1), size);
      return power.times(weight);
    });
    return sum([...parts, ...[...sent].map(([beam, C]) => this.beams[beam.index].inner(C))]);
  }

  /** The power of all the stations, as a share of their budgets' sum. */
  sentShare(budgets: readonly PowerSum[]): Expression {
    const shares = budgets.map((budget) => this.boundSum(budget, 'upper'));
    return dot(this.point.network.budgetShares, shares);
  }

  /** The point that a solve found, with Hermitian square roots as its factors. */
  read(result: Result): Iterate {
    const { network, spectrum, surfaceFactor } = this.point;
    const root = (matrix: ComplexMatrix): ComplexMatrix => squareRoot(matrix, network.backend);
    return Iterate.within(
      network,
      this.beams.map((W) => root(result.matrix(W))),
      this.surface ? root(congruence(spectrum.vectors, result.matrix(this.surface.rotated))) : surfaceFactor,
    );
  }

  private newBeam({ index, entries, allowed }: Beam): MatrixForm {
    const free = this.model.hermitian(allowed.length);
    this.model.semidefinite(free);
    const size = frobeniusNorm(this.point.beams[index]) + 0.1 * this.point.evenShare;
    return MatrixForm.build(entries.length, true, (row, column, imaginary) => {
      const [i, j] = [allowed.indexOf(row), allowed.indexOf(column)];
      return i < 0 || j < 0 ? ZERO : (imaginary ? free.im(i, j) : free.re(i, j)).times(size);
    });
  }

  /** X as a variable of its own, so that V reaches a subcarrier only through these few equalities. */
  private gain(path: Path, surface: LiftedSurface): MatrixExpression {
    const known = this.gains.get(path);
    if (known) return known;
    const size = frobeniusNorm(this.point.gain(path)) + path.meanGain;
    const R = product(path.cascade, this.point.spectrum.vectors);
    for (const part of [R.re, R.im]) for (let p = 0; p < part.length; p++) part[p] /= Math.sqrt(size);
    const X = this.model.hermitian(R.shape[0]);
    surface.equate(R, X.entries);
    this.gains.set(path, X.times(size));
    return this.gain(path, surface);
  }
}
