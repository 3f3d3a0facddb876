import type { Layout } from './layout.js';
import { Field } from './loops/table.js';
import type { Vector } from './points.js';

/**
 * From the effective channels and the beams to each stream's SINR γ, and back. A stream is what one user gets on one
 * subcarrier. Everything here is about the point last received.
 */
export class Streams {
  private readonly sums: number;
  private readonly userPrices: number;
  private readonly stationPrices: number;

  constructor(private readonly layout: Layout) {
    this.sums = layout.offsetOf(Field.UserSums);
    this.userPrices = layout.offsetOf(Field.UserPrices);
    this.stationPrices = layout.offsetOf(Field.StationPrices);
  }

  receive(point: Vector): void {
    this.layout.loops.receive(point);
  }

  /** Σₗ ln(1+γ) */
  capacity(user: number): number {
    return this.layout.heap.f64[this.sums + 2 * user];
  }

  /** Σₗ V(γ) */
  dispersion(user: number): number {
    return this.layout.heap.f64[this.sums + 2 * user + 1];
  }

  /** The Lagrangian changes by −weight·(d capacity − dispersionCost·d dispersion). */
  setUserPrices(user: number, weight: number, dispersionCost: number): void {
    this.layout.heap.f64[this.userPrices + 2 * user] = weight;
    this.layout.heap.f64[this.userPrices + 2 * user + 1] = dispersionCost;
  }

  /** The Lagrange multiplier of a station's budget, as the preconditioner takes it. */
  stationPrice(station: number): number {
    return this.layout.heap.f64[this.stationPrices + station];
  }

  setStationPrice(station: number, price: number): void {
    this.layout.heap.f64[this.stationPrices + station] = price;
  }

  /** Sets a gradient's beams, from the users' and the constraints' prices. */
  differentiateBeams(gradient: Vector): void {
    this.layout.loops.differentiate(gradient);
  }

  /** Finds the slopes in the coefficients. Give the `gradient` in the beams if a step carries them along. */
  differentiateCoefficients(point: Vector, gradient: Vector = 0): void {
    this.layout.loops.differentiateCoefficients(point, gradient);
  }

  /** Factors the curvature that the prices of power and of leakage give each beam. */
  factor(): void {
    this.layout.loops.factor();
  }

  /** Sets out's beams to `scale` times the inverse of that curvature times those of `vector`. */
  precondition(out: Vector, vector: Vector, scale: number): void {
    this.layout.loops.precondition(out, vector, scale);
  }

  /** Carries the beams from the effective channels last factored to the present ones, keeping their nulls. */
  transportBeams(point: Vector): void {
    this.layout.loops.transportBeams(point);
  }

  /** About Σₘ of the curvature in θₘ from the leakage that the beams cannot dodge. */
  leakageCurvature(point: Vector): number {
    return this.layout.loops.leakageCurvature(point);
  }
}
