import type { Network } from '../kernels/network.js';
import type { Vector } from '../kernels/points.js';

/** The least price of a station's power that the preconditioner assumes, as a share of the Lagrangian's scale. */
const LEAST_PRICE = 1e-3;
/** Coupling keeps a vector for each station, and is given up past this many doubles in all. */
const MAX_COUPLED_DOUBLES = 2 ** 24;

/**
 * What it adds to the objective to send this `share` of a budget, once the beams are scaled by the best eˣ that the budget
 * allows. The rates gain about price·share·x from that, and the power then costs cost·share·eˣ.
 */
export function worthOfSpending(share: number, price: number, cost: number): number {
  const growth = Math.min(1 / share, price / cost);
  return share * (price * Math.log(growth) - cost * growth);
}

/**
 * The budgets: each station's beams and slack lie on a unit sphere.
 *
 * A step returns to the spheres by scaling each station. Under coherent combining that would break the nulls that
 * stations make together. There the spheres are coupled: a step returns along Vq = P⁻¹·xq, the preconditioned
 * normals, and the gradient is that of this path.
 */
export class Budgets {
  /** The Lagrangian's slope as each station's beams grow together, which is minus twice the price of its power. */
  readonly outwardSlopes: Float64Array;
  /** What the objective charges for each station's whole budget. It is part of the price. */
  readonly powerCosts: Float64Array;
  /** The curvature in each slack. */
  readonly slackCurvatures: Float64Array;
  private readonly normals: Vector[] = [];
  private readonly scratch: Vector = 0;
  /** The Cholesky factor of xᵀV, row by row. */
  private readonly gram: Float64Array;
  private readonly amounts: Float64Array;

  constructor(private readonly network: Network) {
    const Q = network.problem.dimensions.stations;
    this.outwardSlopes = new Float64Array(Q);
    this.powerCosts = new Float64Array(Q);
    this.slackCurvatures = new Float64Array(Q);
    this.amounts = new Float64Array(Q);
    this.gram = new Float64Array(Q * Q);
    if (network.groups === Q || Q * network.points.size > MAX_COUPLED_DOUBLES) return;
    this.normals = Array.from({ length: Q }, () => network.points.allocate());
    this.scratch = network.points.allocate();
  }

  /** Puts a point on the spheres. If it `isStep` from the point last coupled, it first moves along the normals. */
  retract(point: Vector, isStep: boolean): void {
    const { points } = this.network;
    const { amounts, normals } = this;
    for (let round = 0; isStep && normals.length > 0 && round < 2; round++) {
      for (let q = 0; q < amounts.length; q++) amounts[q] = 1 - Math.sqrt(points.stationDot(q, point, point));
      this.solve();
      normals.forEach((normal, q) => points.combine(point, 1, point, amounts[q], normal, point));
    }
    for (let q = 0; q < amounts.length; q++) {
      const squared = points.stationDot(q, point, point);
      if (squared > 1e-280) points.stationCombine(q, 1 / Math.sqrt(squared), point, 0, point);
      else points.setSlack(point, q, 1);
    }
  }

  /** Each station's price for a unit of the power that it spends, as the gradient stands. */
  spentPrices(point: Vector, gradient: Vector): Float64Array {
    const { points } = this.network;
    return this.amounts.map(
      (_, q) =>
        -points.stationDot(q, gradient, point) /
        (2 * points.spent(point, q) + 1e-12 / (1 + this.powerCosts[q])),
    );
  }

  /** Takes from the gradient that of a function of the stations' powers, given its slopes in them. */
  subtractPowerSlopes(point: Vector, gradient: Vector, slopes: Float64Array): void {
    const { points } = this.network;
    for (let q = 0; q < slopes.length; q++) {
      const slack = points.slack(gradient, q);
      points.stationCombine(q, 1, gradient, -2 * slopes[q], point);
      points.setSlack(gradient, q, slack);
      this.powerCosts[q] = Math.max(0, -slopes[q]);
    }
  }

  /** Takes the outward slopes out of the gradient, and sets the stations' prices, to no less than `leastPrices`. */
  project(point: Vector, gradient: Vector, scale: number, leastPrices?: Float64Array): void {
    const { network, outwardSlopes, powerCosts } = this;
    const { points, streams } = network;
    const share = scale / outwardSlopes.length;
    for (let q = 0; q < outwardSlopes.length; q++) {
      outwardSlopes[q] = points.stationDot(q, gradient, point);
      points.stationCombine(q, 1, gradient, -outwardSlopes[q], point);
      const ofBudget = Math.max(Math.abs(outwardSlopes[q]) / 2, LEAST_PRICE * share);
      const price = Math.max(ofBudget + powerCosts[q], leastPrices?.[q] ?? 0);
      streams.setStationPrice(q, price);
      // A change in a large slack rescales all of the station's beams.
      this.slackCurvatures[q] = price + share * points.slack(point, q) ** 2;
    }
  }

  /** Finds the normals at a point whose preconditioner is factored, and makes the gradient orthogonal to them. */
  couple(point: Vector, gradient: Vector): void {
    const { network, normals, scratch, gram, amounts } = this;
    const { points, streams } = network;
    const Q = normals.length;
    if (Q === 0) return;
    for (let q = 0; q < Q; q++) {
      points.clear(scratch);
      points.stationCombine(q, 0, scratch, 1, point);
      streams.precondition(normals[q], scratch, 1);
      points.applyMasks(normals[q]);
      points.setSlack(normals[q], q, points.slack(point, q) / this.slackCurvatures[q]);
      for (let p = 0; p <= q; p++) {
        const whole = points.stationDot(p, point, normals[q]);
        let entry = whole;
        for (let i = 0; i < p; i++) entry -= gram[q * Q + i] * gram[p * Q + i];
        gram[q * Q + p] = p < q ? entry / gram[p * Q + p] : Math.sqrt(Math.max(entry, 1e-9 * whole, 1e-280));
      }
    }
    this.makeOrthogonalToNormals(point, gradient);
    for (let q = 0; q < Q; q++) this.outwardSlopes[q] += amounts[q];
  }

  /** Does to another gradient what {@link project} and, if `coupled`, {@link couple} last did, and changes no price. */
  makeTangent(point: Vector, gradient: Vector, coupled: boolean): void {
    const { points } = this.network;
    const { amounts, normals } = this;
    amounts.forEach((_, q) =>
      points.stationCombine(q, 1, gradient, -points.stationDot(q, gradient, point), point),
    );
    if (coupled && normals.length > 0) this.makeOrthogonalToNormals(point, gradient);
  }

  /** It leaves in `amounts` how much of each station's point was taken off the gradient. */
  private makeOrthogonalToNormals(point: Vector, gradient: Vector): void {
    const { points } = this.network;
    const { amounts, normals } = this;
    for (let q = 0; q < normals.length; q++) amounts[q] = points.dot(normals[q], gradient);
    this.solve();
    for (let q = 0; q < normals.length; q++) points.stationCombine(q, 1, gradient, -amounts[q], point);
  }

  /** Replaces `amounts` by (xᵀV)⁻¹·amounts. */
  private solve(): void {
    const { gram, amounts } = this;
    const Q = amounts.length;
    for (let q = 0; q < Q; q++) {
      for (let p = 0; p < q; p++) amounts[q] -= gram[q * Q + p] * amounts[p];
      amounts[q] /= gram[q * Q + q];
    }
    for (let q = Q - 1; q >= 0; q--) {
      for (let p = q + 1; p < Q; p++) amounts[q] -= gram[p * Q + q] * amounts[p];
      amounts[q] /= gram[q * Q + q];
    }
  }
}
