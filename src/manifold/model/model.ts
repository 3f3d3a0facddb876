import type { Workspace } from '../../linalg/workspace.js';
import type { Allocation, Problem } from '../../problem/types.js';
import { Network } from '../kernels/network.js';
import type { SavedPoint, Vector } from '../kernels/points.js';
import type { Loops } from '../kernels/pool.js';
import { ConstraintTerms } from './augmented-lagrangian.js';
import { Budgets } from './budgets.js';
import { CustomConstraints } from './custom-constraints.js';
import type { Objective, Performance } from './objective.js';
import { QuadraticConstraints } from './quadratic-constraints.js';
import { Rates } from './rates.js';
import type { ModelSettings } from './settings.js';
import type { Surface } from './surface.js';

/**
 * The augmented Lagrangian that a descent minimises: the constraints' terms, less the objective. It joins four parts
 * that do not know each other: the surface, the links, the objective and the constraints.
 */
export class Model {
  readonly network: Network;
  readonly budgets: Budgets;
  readonly rates: Rates;
  readonly customs: CustomConstraints;
  /** The floors on bits, then the quadratic constraints, then the custom ones. */
  readonly terms: ConstraintTerms;
  private readonly quadratics: QuadraticConstraints;
  private readonly shortfalls: Float64Array;
  private readonly performance: Performance;
  private readonly slopes: Performance;
  private lastScale = 0;
  private lastSurfaceCurvature = 0;
  private calibrated = false;

  constructor(
    problem: Problem,
    workspace: Workspace<Loops>,
    private readonly objective: Objective,
    readonly surface: Surface,
  ) {
    const { users: K, stations: Q } = problem.dimensions;
    const network = (this.network = new Network(problem, workspace, surface.settingCount));
    const performance = (): Performance => ({ rates: new Float64Array(K), powers: new Float64Array(Q) });
    this.budgets = new Budgets(network);
    this.rates = new Rates(problem);
    this.quadratics = new QuadraticConstraints(network.rowSums);
    this.customs = new CustomConstraints(network);
    this.terms = new ConstraintTerms(K, K + this.quadratics.count + this.customs.count);
    this.shortfalls = new Float64Array(this.terms.count);
    this.performance = performance();
    this.slopes = performance();
  }

  /** At the point last differentiated: the sum of the Lagrangian's terms without their signs, which scales tolerances. */
  get scale(): number {
    return this.lastScale;
  }

  /** There too: about the sum of the curvatures in the surface's settings. */
  get surfaceCurvature(): number {
    return this.lastSurfaceCurvature;
  }

  /** Finds the effective channels at a point's settings. {@link measure} does so only while the surface moves. */
  setSurface(point: Vector): void {
    this.surface.setCoefficients(this.network, point);
    this.network.channels.cascade();
  }

  /**
   * Puts a point within the budgets, finds its rates and shortfalls, and returns the Lagrangian.
   * If it `isStep` from the point last differentiated, its beams are first carried along with the surface.
   */
  measure(point: Vector, settings: ModelSettings, isStep = false): number {
    const { rates, quadratics, customs, shortfalls } = this;
    const { points, streams, problem } = this.network;
    const { users: K, stations: Q } = problem.dimensions;
    const carried = isStep && settings.beams !== 'fixed';
    if (settings.movesSurface) this.setSurface(point);
    if (settings.movesSurface && carried) streams.transportBeams(point);
    points.applyMasks(point);
    this.budgets.retract(point, carried);
    streams.receive(point);
    for (let k = 0; k < K; k++) rates.set(k, streams.capacity(k), streams.dispersion(k));
    for (let q = 0; this.objective.readsPowers && q < Q; q++) {
      this.performance.powers[q] = 1 - points.slack(point, q) ** 2;
    }
    if (!this.calibrated) this.calibrate(point);
    if (quadratics.count > 0) {
      quadratics.measure(point, settings.relaxesNulls);
      shortfalls.set(quadratics.shortfalls, K);
    }
    if (customs.count > 0) {
      shortfalls.set(customs.measure(this.toAllocation(points.save(point))), K + quadratics.count);
    }
    return this.value(settings);
  }

  /** The Lagrangian at the present rates, under the present multipliers. */
  value(settings: ModelSettings): number {
    const { rates, performance, slopes } = this;
    const K = performance.rates.length;
    for (let k = 0; k < K; k++) {
      this.shortfalls[k] = rates.shortfall(k);
      performance.rates[k] = settings.countsNegativeRates || rates.counts(k) ? rates.of(k) : 0;
    }
    return this.terms.total(this.shortfalls, settings) - this.objective.evaluate(performance, slopes);
  }

  /** The objective at the point last measured, where no rate is below 0. */
  objectiveValue(): number {
    const { rates, performance } = this;
    for (let k = 0; k < performance.rates.length; k++) performance.rates[k] = Math.max(0, rates.of(k));
    return this.objective.evaluate(performance, this.slopes);
  }

  /** Whether the point last measured delivers nothing, though the objective asks for it. */
  isSilent(): boolean {
    const asked = this.slopes.rates;
    return asked.some((slope) => slope > 0) && asked.every((slope, k) => slope * this.rates.of(k) <= 0);
  }

  /** How far the point last measured is from being `safety` inside the floors and the quadratic constraints. */
  builtInViolation(safety: number): number {
    return this.terms.violation(safety, this.terms.count - this.customs.count);
  }

  /** The same with the custom constraints, which are judged by their exact checks. */
  violation(safety: number): number {
    return this.builtInViolation(safety) + this.customs.missedBy();
  }

  /**
   * The gradient along the budgets' spheres at the point last measured. It also factors the preconditioner there,
   * unless the point `isStep` from the last one and the beams are fixed.
   */
  differentiate(point: Vector, gradient: Vector, settings: ModelSettings, isStep = false): void {
    const { network, quadratics, customs, budgets, terms } = this;
    const { points, streams } = network;
    const K = this.slopes.rates.length;
    const carried = settings.beams !== 'fixed';
    this.priceUsers(settings);
    if (quadratics.count > 0) quadratics.price(terms, K);
    streams.differentiateBeams(gradient);
    points.clearAllButBeams(gradient);
    if (quadratics.count > 0) quadratics.addGradient(point, gradient);
    // A custom cap or a cost of power curves the Lagrangian as a budget does, so the prices from before it count too.
    const pricesPower = customs.count > 0 || this.objective.readsPowers;
    const leastPrices = pricesPower ? budgets.spentPrices(point, gradient) : undefined;
    if (this.objective.readsPowers) budgets.subtractPowerSlopes(point, gradient, this.slopes.powers);
    if (customs.count > 0) customs.addGradient(gradient, terms, K + quadratics.count, settings.movesSurface);
    points.applyMasks(gradient);
    budgets.project(point, gradient, this.scale, leastPrices);
    if (carried || !isStep) streams.factor();
    if (carried) budgets.couple(point, gradient);
    if (!settings.movesSurface) return;
    streams.differentiateCoefficients(point, carried ? gradient : undefined);
    this.lastSurfaceCurvature =
      this.surface.pullBack(network, point, gradient) + streams.leakageCurvature(point) + 1e-6 * this.scale;
  }

  toAllocation(point: SavedPoint): Allocation {
    const { points } = this.network;
    return { ...this.surface.stateOf(points.settingsOf(point)), beamformers: points.beamsOf(point) };
  }

  /** Sets each user's effective weight ν: what one more nat of its rate takes off the Lagrangian. */
  private priceUsers({ countsNegativeRates }: ModelSettings): void {
    const { rates, terms, slopes } = this;
    const { streams } = this.network;
    const K = slopes.rates.length;
    let scale = 1e-200;
    for (let k = 0; k < K; k++) {
      const own = countsNegativeRates || rates.counts(k) ? slopes.rates[k] : 0;
      const weight = own + terms.price(k) / rates.floorUnits[k];
      streams.setUserPrices(k, weight, rates.dispersionCost(k));
      scale += weight * streams.capacity(k);
    }
    for (let i = K; i < terms.count; i++) scale += terms.price(i) * Math.max(1, this.shortfalls[i]);
    this.lastScale = scale;
  }

  /** A multiplier is what the objective would gain from an e-fold of its bound. All share about one such gain. */
  private calibrate(point: Vector): void {
    const { quadratics, customs } = this;
    const { streams, problem } = this.network;
    this.objectiveValue();
    const gain = this.slopes.rates.reduce(
      (sum, slope, k) => sum + slope * Math.min(streams.capacity(k), problem.dimensions.subcarriers),
      0,
    );
    const usual = (gain || 1) / (quadratics.count + customs.count);
    const shares = [...quadratics.calibrate(point), ...new Array<number>(customs.count).fill(1)];
    this.terms.setTypicalMultipliers([...this.rates.floorUnits, ...shares.map((share) => usual * share)]);
    this.calibrated = true;
  }
}
