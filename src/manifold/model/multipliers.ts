import { total } from '../../linalg/vectors.js';
import type { ConstraintTerms } from './augmented-lagrangian.js';
import type { ObjectiveTerm } from './objective-term.js';
import type { Rates } from './rates.js';
import type { ModelSettings } from './settings.js';

/** All the Lagrange multipliers. A saved copy has the constraints' in the unit of scores, and then those of any levels. */
export class Multipliers {
  /** Whether any of them sets a user's effective weight. */
  readonly canReweigh: boolean;
  /** Where only the floors keep the power from falling to 0, theirs start at a weight of 1. */
  private readonly floorsBind: boolean;

  constructor(
    private readonly terms: ConstraintTerms,
    private readonly objective: ObjectiveTerm,
    private readonly rates: Rates,
  ) {
    this.canReweigh = Boolean(objective.least) || rates.floors.some((floor) => floor > 0);
    this.floorsBind = objective.readsPowers && !objective.weighsUsers;
  }

  save(): Float64Array {
    const { multipliers, count } = this.terms;
    const { least, factor } = this.objective;
    const saved = new Float64Array(count + (least?.multipliers.length ?? 0));
    for (let i = 0; i < count; i++) saved[i] = multipliers[i] / factor;
    if (least) saved.set(least.multipliers, count);
    return saved;
  }

  restore(saved?: Float64Array): void {
    const { multipliers, count } = this.terms;
    const { least, factor } = this.objective;
    const { floors, floorUnits } = this.rates;
    for (let i = 0; i < count; i++) {
      if (saved) multipliers[i] = saved[i] * factor;
      else multipliers[i] = this.floorsBind && floors[i] > 0 ? floorUnits[i] : 0;
    }
    least?.setMultipliers(saved?.subarray(count));
  }

  /** What its floor's multiplier adds to a user's effective weight. */
  floorWeight(user: number, saved?: Float64Array): number {
    return ((saved?.[user] ?? 0) * this.objective.factor) / this.rates.floorUnits[user];
  }

  /** About what a score would gain if every bound were eased by its own size. */
  worthOfBounds(saved: Float64Array): number {
    const { floors, floorUnits } = this.rates;
    const sizeOf = (i: number): number => (i < floors.length ? floors[i] / floorUnits[i] : 1);
    return total(saved.subarray(0, this.terms.count).map((multiplier, i) => multiplier * sizeOf(i)));
  }

  /** A saved copy that multiplies each user's effective weight by a new `ratio`, as far as multipliers can. */
  reweighed(saved: Float64Array, ratio: () => number): Float64Array {
    const { least, slopes, factor } = this.objective;
    const scaled = saved.slice();
    this.rates.floorUnits.forEach((unit, k) => {
      const change = ratio();
      const own = least ? 0 : slopes.rates[k];
      scaled[k] = (unit * Math.max(0, (own + this.floorWeight(k, saved)) * change - own)) / factor;
      if (least) scaled[this.terms.count + k] *= change;
    });
    return scaled;
  }

  /** About how much the Lagrangian will rise once they take the present prices. */
  dualGap(settings: ModelSettings): number {
    return this.terms.dualGap(settings) + (this.objective.least?.dualGap() ?? 0);
  }

  update(settings: ModelSettings): void {
    this.terms.updateMultipliers(settings);
    this.objective.least?.updateMultipliers();
  }
}
