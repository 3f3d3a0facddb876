import { Field } from './kernels/table.js';
import type { Address, Network } from './network.js';

/** The least price of a station's power that the preconditioner assumes, as a share of the merit's size. */
const LEAST_PRICE = 1e-3;
/** Coupling keeps a vector for each station, and is given up past this many doubles in all. */
const MAX_COUPLED_DOUBLES = 2 ** 24;

/**
 * The budgets: each station's beams and slack lie on a unit sphere.
 *
 * A step returns to the spheres by scaling each station. Under coherent combining that would break the nulls that
 * stations make together. There the spheres are coupled: a step returns along Vq = P⁻¹·xq, the preconditioned
 * normals, and the gradient is that of this path.
 */
export class Spheres {
  /** The merit's slope as each station's beams grow together, which is minus twice the price of its power. */
  readonly outwardSlopes: Float64Array;
  /** The curvature in each slack. */
  readonly slackStiffness: Float64Array;
  private readonly normals: Address[] = [];
  private readonly scratch: Address = 0;
  /** The Cholesky factor of xᵀV, row by row. */
  private readonly gram: Float64Array;
  private readonly amounts: Float64Array;

  constructor(private readonly network: Network) {
    const Q = network.problem.dimensions.stations;
    this.outwardSlopes = new Float64Array(Q);
    this.slackStiffness = new Float64Array(Q);
    this.amounts = new Float64Array(Q);
    this.gram = new Float64Array(Q * Q);
    if (network.groups === Q || Q * network.pointLength > MAX_COUPLED_DOUBLES) return;
    this.normals = Array.from({ length: Q }, () => network.allocatePoint());
    this.scratch = network.allocatePoint();
  }

  /** Puts a point on the spheres. If it `isStep` from the point last coupled, it first moves along the normals. */
  retract(point: Address, isStep: boolean): void {
    const { kernels, heap, slackOffset } = this.network;
    const { amounts, normals } = this;
    for (let round = 0; isStep && normals.length > 0 && round < 2; round++) {
      for (let q = 0; q < amounts.length; q++)
        amounts[q] = 1 - Math.sqrt(kernels.stationDot(q, point, point));
      this.solve();
      normals.forEach((normal, q) => kernels.combine(point, 1, point, amounts[q], normal, point));
    }
    for (let q = 0; q < amounts.length; q++) {
      const squared = kernels.stationDot(q, point, point);
      if (squared > 1e-280) kernels.stationCombine(q, 1 / Math.sqrt(squared), point, 0, point);
      else heap.f64[point / 8 + slackOffset + q] = 1;
    }
  }

  /** Each station's price for a unit of the power that it spends, as the gradient stands. */
  spentPrices(point: Address, gradient: Address): Float64Array {
    const { kernels, heap, slackOffset } = this.network;
    return this.amounts.map((_, q) => {
      const spent = 1 - heap.f64[point / 8 + slackOffset + q] ** 2;
      return -kernels.stationDot(q, gradient, point) / (2 * spent + 1e-12);
    });
  }

  /** Takes the outward slopes out of the gradient, and sets the stations' prices, to no less than `leastPrices`. */
  project(point: Address, gradient: Address, size: number, leastPrices?: Float64Array): void {
    const { network, outwardSlopes } = this;
    const { kernels, heap, slackOffset } = network;
    const share = size / outwardSlopes.length;
    for (let q = 0; q < outwardSlopes.length; q++) {
      outwardSlopes[q] = kernels.stationDot(q, gradient, point);
      kernels.stationCombine(q, 1, gradient, -outwardSlopes[q], point);
      const price = Math.max(Math.abs(outwardSlopes[q]) / 2, LEAST_PRICE * share, leastPrices?.[q] ?? 0);
      heap.f64[network.offsetOf(Field.StationPrices) + q] = price;
      // A change in a large slack rescales all of the station's beams.
      this.slackStiffness[q] = price + share * heap.f64[point / 8 + slackOffset + q] ** 2;
    }
  }

  /** Finds the normals at a point whose preconditioner is factored, and makes the gradient orthogonal to them. */
  couple(point: Address, gradient: Address): void {
    const { network, normals, scratch, gram, amounts } = this;
    const { kernels, heap, slackOffset } = network;
    const Q = normals.length;
    if (Q === 0) return;
    for (let q = 0; q < Q; q++) {
      heap.f64.fill(0, scratch / 8, scratch / 8 + network.phaseOffset);
      kernels.stationCombine(q, 0, scratch, 1, point);
      kernels.precondition(normals[q], scratch, 1);
      network.applyMasks(normals[q]);
      heap.f64[normals[q] / 8 + slackOffset + q] =
        heap.f64[point / 8 + slackOffset + q] / this.slackStiffness[q];
      for (let p = 0; p <= q; p++) {
        const whole = kernels.stationDot(p, point, normals[q]);
        let entry = whole;
        for (let i = 0; i < p; i++) entry -= gram[q * Q + i] * gram[p * Q + i];
        gram[q * Q + p] = p < q ? entry / gram[p * Q + p] : Math.sqrt(Math.max(entry, 1e-9 * whole, 1e-280));
      }
      amounts[q] = kernels.dot(normals[q], gradient);
    }
    this.solve();
    for (let q = 0; q < Q; q++) {
      kernels.stationCombine(q, 1, gradient, -amounts[q], point);
      this.outwardSlopes[q] += amounts[q];
    }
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
