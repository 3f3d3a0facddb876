import { rowBlock, type SparseRows } from '../../linalg/sparse-rows.js';
import { RowGroup } from '../kkt/row-group.js';
import type { InteriorCone, Placement } from './cone.js';
import {
  add,
  BarrierFrame,
  CENTRE,
  cross,
  inner,
  isDualInterior,
  isPrimalInterior,
  shadowOf,
  times,
  type Triple,
} from './exponential-barrier.js';

type Rows = readonly [Triple, Triple, Triple];

const BACKTRACK = 0.9;
const SHORTEST_STEP = 1e-10;
/** The least that a cone's own μ, measured by its barrier, may be of the mean. */
const NEIGHBOURHOOD = 0.1;

const apply = (rows: Rows, u: Triple): Triple => [inner(rows[0], u), inner(rows[1], u), inner(rows[2], u)];
const combine = (rows: Rows, u: Triple): Triple =>
  add(add(times(u[0], rows[0]), u[1], rows[1]), u[2], rows[2]);

/**
 * y·exp(x/y) ≤ z, with the primal-dual scaling and corrector of Dahl and Andersen (2022). PᵀP maps s to z,
 * and z's shadow to s's; in the one direction left it is μ times the barrier's Hessian. P = R·B, where B is
 * the barrier's frame.
 */
export class ExponentialCone implements InteriorCone {
  readonly degree = 3;
  private s = CENTRE;
  private z = CENTRE;
  private frame = new BarrierFrame(CENTRE);
  /** The rows of R, and those of R⁻ᵀ. */
  private rows: Rows = [CENTRE, CENTRE, CENTRE];
  private inverse = this.rows;
  private readonly block: SparseRows;
  private readonly group: RowGroup;

  constructor(private readonly place: Placement) {
    const { support, block } = rowBlock(place.A, place.first, 3);
    this.block = block;
    this.group = new RowGroup(place, support);
  }

  centre(e: number): void {
    this.write(e, CENTRE);
  }

  rescale(s: number, z: number, lambda: number): boolean {
    this.s = this.read(s);
    this.z = this.read(z);
    if (!isPrimalInterior(this.s) || !isDualInterior(this.z)) return false;
    const frame = (this.frame = new BarrierFrame(this.s));
    const point = BarrierFrame.POINT;
    const dual = frame.fromDual(this.z);
    const mu = inner(point, dual) / 3;
    const offPrimal = add(point, -mu, frame.fromPrimal(shadowOf(this.z)));
    const offDual = add(dual, -mu, point);
    const offCentre = inner(offPrimal, offDual);
    const normal = cross(point, offPrimal);
    const first = times(1 / Math.sqrt(3 * mu), dual);
    // On the central path the second condition repeats the first, and the Hessian serves for both directions.
    const rows: Rows =
      offCentre > 1e-6 * mu
        ? [
            first,
            times(1 / Math.sqrt(offCentre), offDual),
            times(Math.sqrt(mu / inner(normal, normal)), normal),
          ]
        : [first, [0, Math.sqrt(mu), 0], times(Math.sqrt(mu / 3), [Math.SQRT2, 0, -1])];
    const share = 1 / inner(rows[0], cross(rows[1], rows[2]));
    const cofactor = (i: number, j: number): Triple => times(share, cross(rows[i], rows[j]));
    this.rows = rows;
    this.inverse = [cofactor(1, 2), cofactor(2, 0), cofactor(0, 1)];
    this.write(lambda, apply(rows, point));
    return Number.isFinite(share);
  }

  scale(u: number, out: number): void {
    this.write(out, apply(this.rows, this.frame.fromPrimal(this.read(u))));
  }

  scaleTransposed(u: number, out: number): void {
    this.write(out, this.dualStep(u));
  }

  assemble(): void {
    const { f64 } = this.place.algebra.heap;
    const { starts, indices, values, columns } = this.block;
    const scaled = this.group.entries;
    f64.fill(0, scaled, scaled + 3 * columns);
    for (let i = 0; i < 3; i++) {
      const rowOfP = this.frame.toDual(this.rows[i]);
      for (let j = 0; j < 3; j++) {
        for (let p = starts[j]; p < starts[j + 1]; p++)
          f64[scaled + i * columns + indices[p]] += rowOfP[j] * values[p];
      }
    }
    this.group.assemble();
  }

  correct(scaledDs: number, scaledDz: number, mu: number, target: number): void {
    const ds = combine(this.inverse, this.read(scaledDs));
    const dz = combine(this.rows, this.read(scaledDz));
    const wanted = add(times(mu, BarrierFrame.POINT), -1, this.frame.secondOrderTerm(ds, dz));
    this.write(target, add(apply(this.inverse, wanted), -1, apply(this.rows, BarrierFrame.POINT)));
  }

  stepLimit(scaledDs: number, scaledDz: number, limit: number): number {
    const ds = this.primalStep(scaledDs);
    const dz = this.dualStep(scaledDz);
    const inside = (step: number): boolean =>
      isPrimalInterior(add(this.s, step, ds)) && isDualInterior(add(this.z, step, dz));
    if (inside(limit)) return limit;
    let step = limit * BACKTRACK;
    while (step > SHORTEST_STEP && !inside(step)) step *= BACKTRACK;
    for (let rise = (step / BACKTRACK - step) / 2; rise > 1e-3 * step; rise /= 2)
      if (inside(step + rise)) step += rise;
    return step;
  }

  staysCentral(scaledDs: number, scaledDz: number, step: number, mu: number): boolean {
    const s = add(this.s, step, this.primalStep(scaledDs));
    const z = add(this.z, step, this.dualStep(scaledDz));
    const shadowProduct = inner(BarrierFrame.POINT, new BarrierFrame(s).fromPrimal(shadowOf(z)));
    return NEIGHBOURHOOD * mu * shadowProduct <= 3;
  }

  private primalStep(scaled: number): Triple {
    return this.frame.toPrimal(combine(this.inverse, this.read(scaled)));
  }

  private dualStep(scaled: number): Triple {
    return this.frame.toDual(combine(this.rows, this.read(scaled)));
  }

  private read(vector: number): Triple {
    const { f64 } = this.place.algebra.heap;
    const at = vector + this.place.first;
    return [f64[at], f64[at + 1], f64[at + 2]];
  }

  private write(vector: number, value: Triple): void {
    const { f64 } = this.place.algebra.heap;
    for (let i = 0; i < 3; i++) f64[vector + this.place.first + i] = value[i];
  }
}
