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

/** Room inside the bounds adds at most this share to a score, since multipliers that have overshot overrate it. */
const MAX_CREDIT = 0.02;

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
  private lastLeakageCurvature = 0;
  private calibrated = false;
  private limitsNulls = false;
  private barrier?: Float64Array;
  /** About what the barrier adds to the scale. A large ω goes with a large γ, and adds little. */
  private barrierWeight = 0;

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

  /** And what the leakage that the beams cannot dodge adds to that. */
  get leakageCurvature(): number {
    return this.lastLeakageCurvature;
  }

  /** Finds the effective channels at a point's settings. {@link measure} does so only while the surface moves. */
  setSurface(point: Vector): void {
    this.surface.setCoefficients(this.network, point);
    this.network.channels.cascade();
  }

  /** {@link measure} for the first point of a descent. It also sets up what the settings change in the links. */
  begin(point: Vector, settings: ModelSettings): number {
    const { streams } = this.network;
    const { barrier, nullDepth } = settings;
    if (barrier !== this.barrier) {
      this.barrier = barrier;
      this.barrierWeight = barrier?.reduce((sum, weight) => sum + Math.min(weight, 1), 0) ?? 0;
      streams.setBarrier(barrier);
    }
    if (this.limitsNulls) streams.limitNulls(Infinity);
    this.limitsNulls = nullDepth < Infinity;
    if (!settings.movesSurface) this.setSurface(point);
    const value = this.measure(point, settings);
    if (!this.limitsNulls) return value;
    streams.limitNulls(nullDepth);
    return this.measure(point, { ...settings, movesSurface: false });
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
    const barrier = settings.barrier ? this.network.streams.barrier() : 0;
    return (
      this.terms.total(this.shortfalls, settings) - this.objective.evaluate(performance, slopes) + barrier
    );
  }

  /** An estimate of the optimum that the point last measured is near: the objective less the constraints' terms. */
  score(settings: ModelSettings): number {
    const objective = this.objectiveValue();
    const terms = this.terms.total(this.shortfalls, settings) + this.terms.excessCredit();
    return objective - Math.max(terms, -MAX_CREDIT * Math.abs(objective));
  }

  /** ν at the point last differentiated, as if the user's rate were above 0. A negligible floor adds little to it. */
  effectiveWeight(user: number): number {
    const { floorUnits, negligibleFloor } = this.rates;
    return this.slopes.rates[user] + this.terms.price(user) / Math.max(floorUnits[user], negligibleFloor);
  }

  /** The objective's slope in a user's rate, at the point last measured. */
  rateSlope(user: number): number {
    return this.slopes.rates[user];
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
    this.lastSurfaceCurvature = this.surface.pullBack(network, point, gradient) + 1e-6 * this.scale;
    this.lastLeakageCurvature = streams.leakageCurvature(point);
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
    let scale = 1e-200 + this.barrierWeight;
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
