import type { SurfaceForm } from '../../problem/surfaces/form.js';
import type { Allocation, Problem } from '../../problem/types.js';
import { Network } from '../kernels/network.js';
import type { SavedPoint, Vector } from '../kernels/points.js';
import type { KernelSpace } from '../kernels/pool.js';
import { ConstraintTerms } from './augmented-lagrangian.js';
import { Budgets } from './budgets.js';
import { CustomConstraints } from './custom-constraints.js';
import { Multipliers } from './multipliers.js';
import { type ObjectiveForm, ObjectiveTerm } from './objective-term.js';
import { QuadraticConstraints } from './quadratic-constraints.js';
import { Rates } from './rates.js';
import { type ModelSettings, movesCoefficients } from './settings.js';

/** Room inside the bounds adds at most this share to a score, since multipliers that have overshot overrate it. */
const MAX_CREDIT = 0.02;

/**
 * The augmented Lagrangian that a descent minimises: the constraints' terms, less the objective. It joins four parts
 * that do not know each other: the surface, the links, the objective and the constraints.
 */
export class Model {
  readonly network: Network;
  readonly objective: ObjectiveTerm;
  readonly budgets: Budgets;
  readonly rates: Rates;
  readonly customs: CustomConstraints;
  /** The floors on bits, then the quadratic constraints, then the custom ones. */
  readonly terms: ConstraintTerms;
  readonly multipliers: Multipliers;
  private readonly quadratics: QuadraticConstraints;
  private readonly shortfalls: Float64Array;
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
    workspace: KernelSpace,
    objective: ObjectiveForm,
    readonly surface: SurfaceForm,
  ) {
    const K = problem.dimensions.users;
    const network = (this.network = new Network(problem, workspace, surface));
    this.budgets = new Budgets(network);
    this.rates = new Rates(problem);
    this.objective = new ObjectiveTerm(objective, network, this.rates);
    this.quadratics = new QuadraticConstraints(network.rowSums);
    this.customs = new CustomConstraints(network, surface);
    this.terms = new ConstraintTerms(
      K,
      K + this.quadratics.count + this.customs.count,
      !this.objective.weighsUsers,
    );
    this.multipliers = new Multipliers(this.terms, this.objective, this.rates);
    this.shortfalls = new Float64Array(this.terms.count);
  }

  /** At the point last differentiated: the sum of the Lagrangian's terms without their signs, which scales tolerances. */
  get scale(): number {
    return this.lastScale;
  }

  /** The same in the unit of scores. */
  get scoreScale(): number {
    return this.lastScale / this.objective.factor;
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
    this.network.coefficients.setAt(point);
    this.network.channels.cascade();
  }

  /** {@link measure} for the first point of a descent. It also sets up what the settings change in the links. */
  begin(point: Vector, settings: ModelSettings): number {
    const { streams, errors } = this.network;
    const { barrier, nullDepth } = settings;
    errors.setSmoothing(settings.smoothing);
    if (barrier !== this.barrier) {
      this.barrier = barrier;
      this.barrierWeight = barrier?.reduce((sum, weight) => sum + Math.min(weight, 1), 0) ?? 0;
      streams.setBarrier(barrier);
    }
    if (this.limitsNulls) streams.limitNulls(Infinity);
    this.limitsNulls = nullDepth < Infinity;
    if (!movesCoefficients(settings)) this.setSurface(point);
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
    const K = problem.dimensions.users;
    const carried = isStep && settings.beams !== 'fixed';
    const moves = movesCoefficients(settings);
    if (moves) this.setSurface(point);
    if (moves && carried) streams.transportBeams(point);
    points.applyMasks(point);
    this.budgets.retract(point, carried);
    streams.receive(point);
    for (let k = 0; k < K; k++) rates.set(k, streams.capacity(k), streams.dispersion(k));
    this.objective.measurePowers(point);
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
    const { rates } = this;
    for (let k = 0; k < rates.floors.length; k++) this.shortfalls[k] = rates.shortfall(k);
    const barrier = settings.barrier ? this.network.streams.barrier() : 0;
    return this.terms.total(this.shortfalls, settings) - this.objective.value(settings) + barrier;
  }

  /** An estimate of the optimum that the point last measured is near: the objective less the constraints' terms. */
  score(settings: ModelSettings): number {
    const estimate = this.objective.estimate();
    const terms =
      (this.terms.total(this.shortfalls, settings) + this.terms.excessCredit()) / this.objective.factor;
    return estimate - Math.max(terms, -MAX_CREDIT * Math.abs(estimate));
  }

  /** ν at the point last differentiated, as if the user's rate were above 0. A negligible floor adds little to it. */
  effectiveWeight(user: number): number {
    const { floorUnits, negligibleFloor } = this.rates;
    const own = Math.max(0, this.objective.slopes.rates[user]);
    return own + this.terms.price(user) / Math.max(floorUnits[user], negligibleFloor);
  }

  /** There too: the rate that a unit of a user's dispersion costs it, to the objective and its floor together. */
  dispersionCost(user: number): number {
    const slope = this.objective.slopes.deviations[user];
    const weight = this.objective.slopes.rates[user] + this.terms.price(user) / this.rates.floorUnits[user];
    return this.rates.dispersionCost(user, slope && -slope / weight);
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
    const { network, budgets } = this;
    const { streams } = network;
    const carried = settings.beams !== 'fixed';
    this.price(point, gradient, settings);
    if (carried || !isStep) streams.factor();
    if (carried) budgets.couple(point, gradient);
    if (!movesCoefficients(settings)) return;
    streams.differentiateCoefficients(point, carried ? gradient : undefined);
    this.lastSurfaceCurvature = network.coefficients.pullBack(gradient) + 1e-6 * this.scale;
    this.lastLeakageCurvature = streams.leakageCurvature(point);
  }

  /** The first part of {@link differentiate}: the gradient in the beams, and with it every price and the scale. */
  price(point: Vector, gradient: Vector, settings: ModelSettings): void {
    const { network, quadratics, customs, budgets, terms } = this;
    const { points, streams } = network;
    const K = network.problem.dimensions.users;
    this.priceUsers(settings);
    if (quadratics.count > 0) quadratics.price(terms, K);
    streams.differentiateBeams(point, gradient);
    points.clearAllButBeams(gradient);
    if (quadratics.count > 0) quadratics.addGradient(point, gradient);
    // A custom cap or a cost of power curves the Lagrangian as a budget does, so the prices from before it count too.
    const pricesPower = customs.count > 0 || this.objective.readsPowers;
    const leastPrices = pricesPower ? budgets.spentPrices(point, gradient) : undefined;
    if (this.objective.readsPowers)
      budgets.subtractPowerSlopes(point, gradient, this.objective.slopes.powers);
    if (customs.count > 0)
      customs.addGradient(point, gradient, terms, K + quadratics.count, movesCoefficients(settings));
    points.applyMasks(gradient);
    budgets.project(point, gradient, this.scale, leastPrices);
  }

  /**
   * Minus the gradient of each user's rate, along the same paths, at the point last differentiated. That point must
   * then be differentiated again.
   */
  differentiateRates(
    point: Vector,
    gradients: readonly Vector[],
    scratch: Vector,
    settings: ModelSettings,
  ): void {
    const { network, budgets } = this;
    const { points, streams } = network;
    const carried = settings.beams !== 'fixed';
    const withOneUser = (user: number, gradient: Vector): void => {
      gradients.forEach((_, k) => streams.setUserPrices(k, Number(k === user), this.dispersionCost(k)));
      streams.differentiateBeams(point, gradient);
      points.clearAllButBeams(gradient);
      points.applyMasks(gradient);
      budgets.makeTangent(point, gradient, carried);
      if (!movesCoefficients(settings)) return;
      streams.differentiateCoefficients(point, carried ? gradient : undefined);
      network.coefficients.pullBack(gradient);
    };
    // The kernels add the constraints' part, which is all that is left with no user.
    withOneUser(-1, scratch);
    gradients.forEach((gradient, k) => {
      withOneUser(k, gradient);
      points.combine(gradient, 1, gradient, -1, scratch, gradient);
    });
  }

  /** The Hessian of the penalties in the users' rates, at the point last measured. */
  rateHessian(): number[][] {
    const { objective, terms, rates } = this;
    return Array.from(rates.floorUnits, (unit, j) =>
      Array.from(
        rates.floorUnits,
        (_, k) =>
          (j === k ? terms.curvature(k) / unit / unit : 0) +
          (objective.least?.curvature(j, k, objective.slopes) ?? 0),
      ),
    );
  }

  /** Has the constraints' typical multipliers read again, off the next point that is measured. */
  recalibrate(): void {
    this.calibrated = false;
  }

  toAllocation(point: SavedPoint): Allocation {
    const { points } = this.network;
    return { ...this.surface.settingsOf(points.settingsOf(point)), beamformers: points.beamsOf(point) };
  }

  /** Sets each user's effective weight ν: what one more nat of its rate takes off the Lagrangian. */
  private priceUsers(settings: ModelSettings): void {
    const { rates, terms, objective } = this;
    const { streams } = this.network;
    const K = rates.floors.length;
    let scale = 1e-200 + this.barrierWeight + objective.costOfPower();
    for (let k = 0; k < K; k++) {
      const own = objective.counts(k, settings) ? objective.slopes.rates[k] : 0;
      const weight = own + terms.price(k) / rates.floorUnits[k];
      streams.setUserPrices(k, weight, this.dispersionCost(k));
      scale += Math.abs(weight) * streams.capacity(k);
    }
    for (let i = K; i < terms.count; i++) scale += terms.price(i) * Math.max(1, this.shortfalls[i]);
    this.lastScale = scale;
  }

  /** A multiplier is what the objective would gain from an e-fold of its bound. All share about one such gain. */
  private calibrate(point: Vector): void {
    const { quadratics, customs } = this;
    const usual = (this.objective.typicalGain() || 1) / (quadratics.count + customs.count);
    const shares = [...quadratics.calibrate(point), ...new Array<number>(customs.count).fill(1)];
    this.terms.setTypicalMultipliers([...this.rates.floorUnits, ...shares.map((share) => usual * share)]);
    this.calibrated = true;
  }
}
