import type { LevelForm, Performance, SmoothForm } from '../../problem/objectives/forms.js';
import type { Network } from '../kernels/network.js';
import type { Vector } from '../kernels/points.js';
import { LeastLevel } from './least-level.js';
import { costOfPower, ObjectiveScale } from './objective-scale.js';
import type { Rates } from './rates.js';
import type { ModelSettings } from './settings.js';
import type { Utility } from './utility.js';

export type ObjectiveForm = SmoothForm | LevelForm;

/** The step in a rate, as a share of it, by which an elasticity is measured. */
const PROBE = 0.01;
const MAX_ELASTICITY = 10;

const OF_LEVELS = { readsPowers: false, readsNegativeRates: true, isNormalised: true };

/** The objective's part of the Lagrangian, and what the search asks of the objective at the point last measured. */
export class ObjectiveTerm {
  readonly weights: Float64Array;
  readonly readsPowers: boolean;
  readonly isNormalised: boolean;
  /** Whether it has slopes in the rates that no multiplier sets. */
  readonly weighsUsers: boolean;
  /** Present where the objective is the least of the users' levels. */
  readonly least?: LeastLevel;
  /** Those of {@link value}, at the point last measured. */
  readonly slopes: Performance;
  readonly scale: ObjectiveScale;
  private readonly performance: Performance;
  /** The form's own slopes, as last found outside {@link value}. */
  private readonly ownSlopes: Performance;
  private readonly readsNegativeRates: boolean;

  constructor(
    private form: ObjectiveForm,
    private readonly network: Network,
    private readonly rates: Rates,
  ) {
    const { users: K, stations: Q } = network.problem.dimensions;
    [this.performance, this.slopes, this.ownSlopes] = [0, 1, 2].map(() => ({
      rates: new Float64Array(K),
      deviations: new Float64Array(K),
      powers: new Float64Array(Q),
    }));
    this.least = 'level' in form ? new LeastLevel(form) : undefined;
    const traits = 'level' in form ? OF_LEVELS : form;
    this.weights = form.weights;
    this.readsPowers = traits.readsPowers;
    this.readsNegativeRates = traits.readsNegativeRates;
    this.isNormalised = traits.isNormalised;
    this.weighsUsers = !this.least && (!this.readsPowers || this.weights.some((weight) => weight > 0));
    this.scale = new ObjectiveScale(Q);
  }

  /** Whether it is a weighted sum of the rates. */
  get isSum(): boolean {
    return this.isNormalised && !this.readsNegativeRates;
  }

  get factor(): number {
    return this.scale.factor;
  }

  /** The share of its budget that each station sends at the point last measured, if the objective reads it. */
  get powers(): Float64Array {
    return this.performance.powers;
  }

  /** Takes the same objective for other channels, which one of the caller's own may read. */
  setForm(form: ObjectiveForm): void {
    this.form = form;
  }

  measurePowers(point: Vector): void {
    const { powers } = this.performance;
    for (let q = 0; this.readsPowers && q < powers.length; q++)
      powers[q] = this.network.points.spent(point, q);
  }

  /** Whether a user's rate counts as it is, and not as 0 bits. */
  counts(user: number, { countsNegativeRates }: ModelSettings): boolean {
    return countsNegativeRates || this.readsNegativeRates || this.rates.counts(user);
  }

  /** What a descent maximises, at the present rates. */
  value(settings: ModelSettings): number {
    const { performance, slopes, rates, least, factor } = this;
    const K = this.weights.length;
    for (let k = 0; k < K; k++) performance.rates[k] = this.counts(k, settings) ? rates.of(k) : 0;
    if (least) {
      for (let k = 0; k < K; k++) performance.deviations[k] = rates.deviation(k);
      return least.evaluate(performance, slopes, settings.penaltyScale);
    }
    const value = (this.form as SmoothForm).evaluate(performance, slopes);
    if (this.isNormalised) return value;
    for (let k = 0; k < K; k++) slopes.rates[k] *= factor;
    for (let q = 0; q < slopes.powers.length; q++) slopes.powers[q] *= factor;
    return factor * (value - this.scale.origin);
  }

  /** The objective at the point last measured, as a score. */
  exact(): number {
    return this.least?.exact() ?? this.ownValue() - this.scale.origin;
  }

  /** The same, once any levels have been evened out. */
  estimate(): number {
    return this.least?.estimate() ?? this.exact();
  }

  /** What the power costs the Lagrangian. */
  costOfPower(): number {
    return this.readsPowers ? costOfPower(this.performance, this.slopes) : 0;
  }

  /** About what an e-fold in the power is worth at the point last measured. */
  typicalGain(): number {
    const { streams, problem } = this.network;
    const gain = this.weights.reduce(
      (sum, weight, k) => sum + weight * Math.min(streams.capacity(k), problem.dimensions.subcarriers),
      0,
    );
    return this.isNormalised ? gain : Math.max(gain, this.natsForEfold());
  }

  /** Whether the point last measured delivers nothing that the objective counts, though it asks for it. */
  isSilent(): boolean {
    const { weights, rates } = this;
    if (this.readsNegativeRates) return weights.some((weight, k) => weight > 0 && rates.of(k) <= 0);
    return weights.some((weight) => weight > 0) && weights.every((weight, k) => weight * rates.of(k) <= 0);
  }

  /** Each user's utility at the point last measured. */
  utilities(): Utility[] {
    const { least, slopes, rates } = this;
    return Array.from(slopes.rates, (slope, k) => ({
      rate: rates.of(k),
      slope: least ? 0 : Math.max(0, slope),
      elasticity: least ? 0 : this.elasticity(k),
      requirement: least?.requirement(k),
    }));
  }

  /** Tells the scale that this point is the best so far. */
  noteBest(): void {
    if (!this.isNormalised)
      this.scale.noteBest(this.ownValue(), this.performance, this.ownSlopes, this.natsForEfold());
  }

  /** The form's value where no rate that it would not read is below 0. */
  private ownValue(): number {
    const { performance, rates } = this;
    for (let k = 0; k < performance.rates.length; k++)
      performance.rates[k] = this.readsNegativeRates ? rates.of(k) : Math.max(0, rates.of(k));
    return (this.form as SmoothForm).evaluate(performance, this.ownSlopes);
  }

  /** It is read off the user's slope beside the others', which no rising function of the whole objective changes. */
  private elasticity(user: number): number {
    const { performance, ownSlopes } = this;
    if (this.isSum || !(this.rates.of(user) > 0)) return 0;
    const relativeSlope = (): number =>
      ownSlopes.rates[user] / ownSlopes.rates.reduce((sum, slope, k) => (k === user ? sum : sum + slope), 0);
    this.ownValue();
    const before = relativeSlope();
    performance.rates[user] *= 1 + PROBE;
    (this.form as SmoothForm).evaluate(performance, ownSlopes);
    const elasticity = Math.log(before / relativeSlope()) / Math.log1p(PROBE);
    return elasticity > PROBE ? Math.min(elasticity, MAX_ELASTICITY) : 0;
  }

  /** About the nats that an e-fold in the power gives the users, or would give them on their floors. */
  private natsForEfold(): number {
    const { streams } = this.network;
    const { floors, floorUnits } = this.rates;
    let [present, least] = [0, 0];
    floors.forEach((floor, k) => {
      present += Math.min(
        streams.capacity(k),
        streams.dispersion(k),
        floor > 0 && this.weights[k] === 0 ? floorUnits[k] : Infinity,
      );
      if (floor > 0) least += Math.min(floorUnits[k], 1);
    });
    return Math.max(present, least || 1);
  }
}
