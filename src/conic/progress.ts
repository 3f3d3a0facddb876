import type { Embedding } from './embedding.js';
import type { Measures } from './measure.js';

/** How many steps may bring nothing nearer: when nearly done, and before that. */
const PATIENCE = { near: 4, far: 24 };
/** Far from the end, an error has come nearer once it is this share of what it was. */
const NEARER = 0.9;
/** A path that has not ended by this μ is chasing a point of quite another size, which a new start reaches sooner. */
const LEAST_MU = 1e-30;
/** A ray that holds this nearly over the whole program is worth checking as a certificate. */
export const NEAR_RAY = 1e-4;

/** Tells a path that has come to its end from one that is still on its way. */
export class Progress {
  private idleSteps = 0;
  private nearSolution = false;
  private nearRay = false;
  private readonly marks = {
    error: Infinity,
    checked: Infinity,
    ray: Infinity,
    settling: Infinity,
    mu: Infinity,
  };

  constructor(private readonly looseTolerance: number) {}

  get ended(): boolean {
    return this.idleSteps >= (this.nearSolution || this.nearRay ? PATIENCE.near : PATIENCE.far);
  }

  /** `checkedError` is that of the row-by-row check, or ∞ if the iterate had none. */
  record(measures: Measures, { tau, kappa, mu, norm }: Embedding, checkedError: number): void {
    const { marks, looseTolerance } = this;
    const { error } = measures;
    const ray = kappa > tau ? Math.min(measures.infeasibility, measures.unboundedness) : Infinity;
    const fell = (mark: keyof typeof marks, value: number, share: number): boolean => {
      if (!(value < share * marks[mark])) return false;
      marks[mark] = value;
      return true;
    };
    // At a solution τ settles, and at a certificate κ does. While both fall with μ, the point is moving far out
    // to something better than what it seemed to have reached, and its error rises on the way.
    const settling = Math.max(tau, kappa) / norm;
    const moving = fell('settling', settling, 0.5) && fell('mu', mu, 0.5);
    if (moving && error > 10 * marks.error) marks.error = error;
    const nearer = [
      fell('error', error, error <= looseTolerance ? 1 : NEARER),
      fell('checked', checkedError, 0.5),
      fell('ray', ray, NEARER),
    ];
    if (nearer[0] && !this.nearRay) marks.settling = Math.max(marks.settling, settling);
    this.idleSteps = moving || nearer.includes(true) ? 0 : this.idleSteps + 1;
    if (mu < LEAST_MU) this.idleSteps = Infinity;
    this.nearSolution ||= error <= looseTolerance;
    this.nearRay = ray <= NEAR_RAY;
  }
}
